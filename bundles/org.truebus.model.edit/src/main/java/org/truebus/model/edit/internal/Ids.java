package org.truebus.model.edit.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EReference;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Indication;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.support.Elements;

/** Finds elements by id, and gives new ones ids that are free. Good for the span of one edit. */
public final class Ids {
  private final Network network;
  private final Map<EReference, Map<String, Element>> lists = new HashMap<>();

  public Ids(Network network) {
    this.network = network;
  }

  public Optional<Element> find(EClass type, String id) {
    return holder(type, id)
        .filter(found -> Parts.listOf(type).getEReferenceType().isInstance(found));
  }

  /** The element of a class that has a name, if only one has. */
  Optional<Element> named(EClass type, String name) {
    List<Element> found =
        Parts.all(network)
            .filter(each -> type.isInstance(each) && name.equalsIgnoreCase(each.getName()))
            .limit(2)
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** The element that keeps one of this class from having an id. Meters and points share theirs. */
  Optional<Element> holder(EClass type, String id) {
    return Optional.ofNullable(taken(type).get(id));
  }

  /** Equipment as a meter file names it, such as {@code load:5}. */
  Optional<Element> findEquipment(String name) {
    String[] parts = name.split(":", 2);
    return Stream.of(Literals.GENERATOR, Literals.LOAD, Literals.SHUNT)
        .filter(kind -> parts.length == 2 && kind.getName().equalsIgnoreCase(parts[0].strip()))
        .findFirst()
        .flatMap(kind -> find(kind, parts[1].strip()));
  }

  /** Notes that an element is to have an id. */
  public void claim(Element element, String id) {
    taken(element.eClass()).put(id, element);
  }

  /** Gives an element that is not yet in the network an id, keeping its own if that is free. */
  public <E extends Element> E name(E element) {
    Map<String, Element> taken = taken(element.eClass());
    String id = element.getId();
    if (id.isEmpty() || taken.containsKey(id)) {
      id =
          element instanceof Meter meter
              ? free(meterId(meter), taken)
              : element instanceof Indication point ? free(pointId(point), taken) : number(taken);
    }
    element.setId(id);
    taken.put(id, element);
    return element;
  }

  private static String number(Map<String, Element> taken) {
    int number = taken.size() + 1;
    while (taken.containsKey(Integer.toString(number))) {
      number++;
    }
    return Integer.toString(number);
  }

  /** Says what and where: v3, p1-2, and p1-2.2 for a second meter in that place. */
  private static String meterId(Meter meter) {
    String place = meter.getBus() == null ? "" : meter.getBus().getId();
    Branch branch = meter.getBranch();
    if (branch != null) {
      Bus far = branch.getFrom() == meter.getBus() ? branch.getTo() : branch.getFrom();
      place += far == null ? "" : "-" + far.getId();
    }
    if (meter.getEquipment() != null) {
      place = "-" + Elements.kind(meter.getEquipment().eClass()) + meter.getEquipment().getId();
    }
    return meter.getType().getLiteral() + place;
  }

  private static String pointId(Indication point) {
    Element host = point.getBranch() == null ? point.getEquipment() : point.getBranch();
    return point.getType().getLiteral() + (host == null ? "" : host.getId());
  }

  private static String free(String stem, Map<String, Element> taken) {
    String id = stem;
    for (int n = 2; taken.containsKey(id); n++) {
      id = stem + "." + n;
    }
    return id;
  }

  private Map<String, Element> taken(EClass type) {
    return lists.computeIfAbsent(
        Parts.listOf(type == Literals.INDICATION ? Literals.METER : type), this::index);
  }

  private Map<String, Element> index(EReference list) {
    Map<String, Element> byId = new HashMap<>();
    for (Object member : (List<?>) network.eGet(list)) {
      byId.putIfAbsent(((Element) member).getId(), (Element) member);
    }
    if (list == Literals.NETWORK__METERS) {
      network.getIndications().forEach(point -> byId.putIfAbsent(point.getId(), point));
    }
    return byId;
  }
}
