package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.text.Decimals;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Substation;
import org.truebus.model.VoltageLevel;
import org.truebus.model.support.Elements;

/**
 * Finds the place of each terminal in node-breaker detail. The nodes that closed switches join go
 * by one bus, so a bus whose substation is split becomes several.
 */
final class Substations {
  private final Importer importer;
  private final Nodes nodes;
  private final boolean detailed;
  private final Map<String, Substation> stations = new HashMap<>();
  private final Map<String, VoltageLevel> levels = new HashMap<>();
  private final Map<Terminal, Bus> moved = new HashMap<>();

  /** One end of a piece of equipment, as both its own record and a substation's name it. */
  private record Terminal(Bus bus, String type, Set<Integer> far, String id) {}

  private record Part(Bus bus, String group) {}

  Substations(Importer importer, Sections sections, String detail) throws InputException {
    this.importer = importer;
    this.nodes = new Nodes(importer, sections, "bays".equals(detail));
    this.detailed = !"buses".equals(detail);
    for (Entry station : sections.of(Section.SUB)) {
      stations.computeIfAbsent(station.text("isub"), unused -> addStation(station));
    }
    for (Entry node : sections.of(Section.SUBNODE)) {
      importer.findBus(node, "ibus").ifPresent(bus -> house(bus, node.text("isub")));
    }
    place(sections.of(Section.SUBTERM).list());
    if (detailed) {
      nodes.addIdle();
    }
  }

  /** These come last, so that the other branches keep their places. */
  void addSwitches() throws InputException {
    if (detailed) {
      nodes.addSwitches();
    }
  }

  private Substation addStation(Entry entry) {
    String id = Ids.identifier(entry, "isub");
    Substation station = entry.locate(Elements.addSubstation(importer.network(), id));
    station.setName(entry.text("name"));
    double latitude = entry.remark("lati", 0);
    double longitude = entry.remark("long", 0);
    // Zeros are what a file has when the place is not known.
    if (latitude != 0 || longitude != 0) {
      station.setLatitude(latitude);
      station.setLongitude(longitude);
    }
    return station;
  }

  /** The buses of a substation that have one base voltage are a voltage level. */
  private void house(Bus bus, String number) {
    Substation station = stations.get(number);
    if (station != null) {
      bus.setVoltageLevel(
          levels.computeIfAbsent(
              station.getId() + "_" + Decimals.format(bus.getBaseKv()),
              id -> Elements.addVoltageLevel(importer.network(), id, station, bus.getBaseKv())));
    }
  }

  /**
   * Of the parts of a bus, one with a machine keeps its number, or else the one with most on it.
   */
  private void place(List<Entry> terminals) throws InputException {
    Map<Part, List<Entry>> parts = new LinkedHashMap<>();
    for (Entry terminal : terminals) {
      Part part = new Part(importer.bus(terminal, "ibus"), nodes.group(terminal));
      parts.computeIfAbsent(part, unused -> new ArrayList<>()).add(terminal);
    }
    List<Part> ranked = new ArrayList<>(parts.keySet());
    ranked.sort(
        Comparator.comparing((Part part) -> !hasMachine(parts.get(part)))
            .thenComparing(part -> -parts.get(part).size()));
    Set<Bus> taken = new HashSet<>();
    Map<String, Bus> busOfGroup = new HashMap<>();
    for (Part part : ranked) {
      List<Entry> members = parts.get(part);
      Entry first = members.get(0);
      boolean live = nodes.isLive(first, "inode");
      Bus bus = live && taken.add(part.bus()) ? part.bus() : splitOff(part.bus(), members, live);
      boolean seated = detailed && nodes.seat(bus, part.bus(), members);
      for (Entry terminal : members) {
        moved.put(
            terminal(
                terminal, part.bus(), terminal.text("type"), terminal.text("eqid"), "jbus", "kbus"),
            seated ? nodes.place(terminal, bus) : bus);
      }
      Bus other = busOfGroup.putIfAbsent(part.group(), bus);
      if (other != null && !seated) {
        first.locate(
            Elements.addSwitch(
                importer.network(), other.getId() + "_" + bus.getId() + "_tie", other, bus));
      }
    }
  }

  private static boolean hasMachine(List<Entry> terminals) {
    return terminals.stream().anyMatch(Nodes::isMachine);
  }

  private Bus splitOff(Bus whole, List<Entry> terminals, boolean live) {
    Entry first = terminals.get(0);
    Bus part = importer.addInnerBus(first, whole.getId() + "n" + first.text("inode"), whole);
    part.setStarPoint(false);
    part.setInService(live && whole.isInService());
    part.setType(hasMachine(terminals) && whole.getType() != BusType.PQ ? BusType.PV : BusType.PQ);
    importer.losses().add("open switches split a bus; added", part);
    return part;
  }

  private static Terminal terminal(
      Entry entry, Bus bus, String type, String id, String... farFields) throws InputException {
    Set<Integer> far = new HashSet<>();
    for (String field : farFields) {
      far.add(Math.abs(entry.integer(field, 0)));
    }
    far.remove(0);
    return new Terminal(bus, type.toUpperCase(Locale.ROOT), far, id.isEmpty() ? "1" : id);
  }

  /**
   * The bus at which one end of a piece of equipment is.
   *
   * @param type the letter or digit by which a substation's terminal names that kind of equipment
   */
  Bus bus(Entry entry, String field, String type, String id, String... farFields)
      throws InputException {
    Bus bus = importer.bus(entry, field);
    return moved.isEmpty()
        ? bus
        : moved.getOrDefault(terminal(entry, bus, type, id, farFields), bus);
  }
}
