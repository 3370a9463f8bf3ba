package org.truebus.model.edit.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.Point;

/** A copied piece of a network, which can be pasted any number of times into any network. */
public final class Fragment {
  private final List<Element> elements;

  private final double baseMva;

  private Fragment(List<Element> elements, double baseMva) {
    this.baseMva = baseMva;
    this.elements = elements;
  }

  /** Copies the selection, with the branches between its buses and what sits on either. */
  public static Fragment of(Network network, Collection<? extends Element> selection) {
    Set<Element> selected = new HashSet<>(selection);
    Set<Element> taken = new LinkedHashSet<>();
    for (Element element : Stream.concat(Parts.all(network), Parts.attached(network)).toList()) {
      // What is on a branch or on equipment goes with that, whether or not its bus does.
      List<Element> supports = Parts.supports(element);
      List<Element> hosts = supports.stream().filter(part -> !(part instanceof Bus)).toList();
      boolean carried =
          !supports.isEmpty() && taken.containsAll(hosts.isEmpty() ? supports : hosts);
      if (carried || selected.contains(element)) {
        taken.add(element);
      }
    }
    return new Fragment(copy(taken), network.getBaseMva());
  }

  /** The position of its first bus; empty if it has none. */
  public Optional<Point> origin() {
    return elements.stream()
        .filter(Bus.class::isInstance)
        .map(bus -> ((Bus) bus).getPosition())
        .filter(Objects::nonNull)
        .findFirst();
  }

  /**
   * Adds a shifted copy to an edit, leaving out what would hang from a bus of another network.
   *
   * @param target where equipment and bus meters go that were copied without their bus
   * @return the new elements of the diagram
   */
  public List<Element> paste(Edit edit, double dx, double dy, Optional<Bus> target) {
    Network network = edit.network();
    boolean referenced =
        network.getBuses().stream().anyMatch(b -> b.getType() == BusType.REFERENCE);
    Ids ids = new Ids(network);
    Set<Element> pasted = new LinkedHashSet<>();
    Predicate<Element> present = part -> pasted.contains(part) || part.eContainer() == network;
    for (Element element : copy(elements)) {
      if (!pasted.containsAll(Parts.supports(element))) {
        target.ifPresent(bus -> rehome(element, bus));
      }
      if (Parts.supports(element).stream().allMatch(present)) {
        shift(element, dx, dy);
        if (element instanceof Bus bus && referenced && bus.getType() == BusType.REFERENCE) {
          bus.setType(BusType.PV);
        }
        for (EReference reference : element.eClass().getEAllReferences()) {
          // Only optional references are left, such as a regulated bus or a voltage level.
          if (element.eGet(reference) instanceof Element other && !present.test(other)) {
            element.eUnset(reference);
          }
        }
        pasted.add(ids.name(element));
      }
    }
    edit.add(pasted);
    Consequences.rebasePower(edit, pasted, network.getBaseMva() / baseMva);
    return pasted.stream().filter(Fragment::isDrawn).toList();
  }

  private static boolean isDrawn(Element element) {
    return Parts.DRAWN.contains(Parts.listOf(element.eClass()));
  }

  private static void rehome(Element element, Bus bus) {
    if (element instanceof Equipment equipment) {
      equipment.setBus(bus);
      equipment.setOffset(null);
    } else if (element instanceof Meter meter && meter.getBranch() == null) {
      meter.setBus(meter.getEquipment() == null ? bus : meter.getEquipment().getBus());
      meter.setOffset(null);
    }
  }

  private static void shift(Element element, double dx, double dy) {
    if (element instanceof Branch branch
        && Parts.supports(branch).stream().anyMatch(bus -> bus.eContainer() != null)) {
      branch.getBendPoints().clear(); // It runs beside its original, and needs a way of its own.
      branch.setCircuit("");
    }
    if (element instanceof Bus || element instanceof Branch) {
      for (EObject child : element.eContents()) {
        if (child instanceof Point point) {
          point.setX(point.getX() + dx);
          point.setY(point.getY() + dy);
        }
      }
    }
  }

  private static List<Element> copy(Collection<Element> originals) {
    return List.copyOf(EcoreUtil.copyAll(originals));
  }
}
