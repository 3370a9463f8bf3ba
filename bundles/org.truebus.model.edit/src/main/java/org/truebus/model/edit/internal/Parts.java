package org.truebus.model.edit.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EReference;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Indication;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.support.Elements;

/** What belongs to what in a network. */
public final class Parts {
  /** The lists of a network whose elements are on the diagram. */
  public static final List<EReference> DRAWN =
      List.of(
          Literals.NETWORK__BUSES,
          Literals.NETWORK__BRANCHES,
          Literals.NETWORK__LOADS,
          Literals.NETWORK__GENERATORS,
          Literals.NETWORK__SHUNTS,
          Literals.NETWORK__METERS);

  private Parts() {}

  public static Stream<Equipment> equipment(Network network) {
    return Stream.of(network.getGenerators(), network.getLoads(), network.getShunts())
        .flatMap(List::stream);
  }

  /** Every element of the diagram, each after those to which it refers. */
  public static Stream<Element> all(Network network) {
    return Stream.of(
            network.getBuses(),
            network.getBranches(),
            equipment(network).toList(),
            network.getMeters())
        .flatMap(List::stream);
  }

  /** The points and groups, which stand on elements of the diagram but are not drawn. */
  static Stream<Element> attached(Network network) {
    return Stream.concat(
        network.getIndications().stream(), network.getThreeWindingTransformers().stream());
  }

  /** The buses, branches and equipment without which an element cannot exist. */
  public static List<Element> supports(Element element) {
    Stream<Element> supports = Stream.empty();
    if (element instanceof Branch branch) {
      supports = Stream.of(branch.getFrom(), branch.getTo());
    } else if (element instanceof Equipment equipment) {
      supports = Stream.of(equipment.getBus());
    } else if (element instanceof Meter meter) {
      supports = Stream.of(meter.getBus(), meter.getBranch(), meter.getEquipment());
    } else if (element instanceof Indication point) {
      supports = Stream.of(point.getBus(), point.getBranch(), point.getEquipment());
    } else if (element instanceof ThreeWindingTransformer group) {
      supports = Stream.of(group.getFirst(), group.getSecond(), group.getThird());
    }
    return supports.filter(Objects::nonNull).toList();
  }

  /** The given elements and all that stands on them, in the order of the network. */
  public static Set<Element> withDependents(Network network, Collection<? extends Element> given) {
    Set<Element> roots = new HashSet<>(given);
    Set<Element> found = new LinkedHashSet<>();
    for (Element element : all(network).toList()) {
      if (roots.contains(element) || supports(element).stream().anyMatch(found::contains)) {
        found.add(element);
      }
    }
    return found;
  }

  /** The list of the network that holds elements of a class, and within which ids are unique. */
  public static EReference listOf(EClass type) {
    return Literals.NETWORK.getEAllContainments().stream()
        .filter(list -> list.getEReferenceType().isSuperTypeOf(type))
        .findFirst()
        .orElseThrow();
  }

  /** What the diagram calls an element: its name if it has one, otherwise its id. */
  public static String caption(Element element) {
    return Objects.toString(element.eGet(captionFeature(element)), "");
  }

  public static EAttribute captionFeature(Element element) {
    String name = element.getName();
    return name == null || name.isBlank() ? Literals.ELEMENT__ID : Literals.ELEMENT__NAME;
  }

  /** The elements whose title has every word of a query, the best match first. */
  public static List<Element> search(Network network, String query, int most) {
    Query wanted = new Query(query);
    return wanted.best(all(network), wanted::rank, most);
  }

  /** The label of an element as it starts a sentence, such as "Line 7 (North)". */
  public static String title(Element element) {
    String label = Elements.label(element);
    return Character.toUpperCase(label.charAt(0)) + label.substring(1);
  }
}
