package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.plugin.Option;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entries;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Groups;
import org.truebus.io.importer.Importer;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.support.Elements;

/**
 * The nodes and switches of substations. Among the nodes that closed switches join, one is the bus
 * by which meter files know them all, and the others are added beside it.
 */
final class Nodes {
  static final Option<String> DETAIL =
      Option.choice(
          "substations",
          List.of("switches", "bays", "buses"),
          "How much of RAW's substations is kept: their switches, with the loads and generators of"
              + " a bus together; each of those in its own bay as well; or only the buses.");

  /** The types of terminal at which no power is injected: branches and shunts. */
  private static final Set<String> PASSIVE = Set.of("B", "2", "3", "F", "S");

  private final Importer importer;
  private final Entries devices;
  private final boolean inBays;
  private final Map<String, Entry> records = new LinkedHashMap<>();
  private final Groups<String> joined = new Groups<>();
  private final Map<String, List<Entry>> groups = new HashMap<>();
  private final Map<String, Integer> degrees = new HashMap<>();
  private final Map<String, Bus> buses = new HashMap<>();
  private final Set<Bus> seated = new HashSet<>();
  private final Ids ids = new Ids();

  Nodes(Importer importer, Sections sections, boolean inBays) throws InputException {
    this.importer = importer;
    this.devices = sections.of(Section.SUBSWD);
    this.inBays = inBays;
    for (Entry node : sections.of(Section.SUBNODE)) {
      records.put(key(node), node);
    }
    for (Entry device : devices) {
      degrees.merge(key(device), 1, Integer::sum);
      degrees.merge(key(device, "jnode"), 1, Integer::sum);
      if (isLive(device, "inode") && isLive(device, "jnode") && device.flag("stat", true)) {
        joined.join(key(device), key(device, "jnode"));
      }
    }
    for (Entry node : records.values()) {
      groups.computeIfAbsent(group(node), unused -> new ArrayList<>()).add(node);
    }
  }

  private static String key(Entry entry) {
    return key(entry, "inode");
  }

  private static String key(Entry entry, String field) {
    return entry.text("isub") + "/" + entry.text(field);
  }

  /** The same for all nodes, and terminals at nodes, that closed switches join. */
  String group(Entry entry) {
    return joined.find(key(entry));
  }

  boolean isLive(Entry entry, String field) throws InputException {
    Entry node = records.get(key(entry, field));
    if (node == null) {
      entry.error("unknown node " + ProblemLog.quote(entry.text(field)));
    }
    return node != null && node.flag("stat", true);
  }

  static boolean isMachine(Entry terminal) {
    return "M".equalsIgnoreCase(terminal.text("type"));
  }

  private static boolean injects(Entry terminal) {
    return !PASSIVE.contains(terminal.text("type").toUpperCase(Locale.ROOT));
  }

  /**
   * Makes a bus one of the nodes that join some terminals, and adds the other nodes.
   *
   * @param whole the bus that the terminals name; another than {@code bus} if that was split off
   * @return false if those nodes already belong to other buses
   */
  boolean seat(Bus bus, Bus whole, List<Entry> terminals) throws InputException {
    Entry first = terminals.get(0);
    if (buses.containsKey(key(first)) || !records.containsKey(key(first))) {
      return false;
    }
    List<Entry> own = new ArrayList<>();
    for (Entry node : groups.get(group(first))) {
      if (!buses.containsKey(key(node))
          && importer.findBus(node, "ibus").equals(Optional.of(whole))) {
        own.add(node);
      }
    }
    // The id of a part that was split off names the node of its first terminal.
    String seat = bus.equals(whole) ? seatAmong(own, terminals) : key(first);
    buses.putIfAbsent(seat, bus);
    seated.add(bus);
    for (Entry node : own) {
      if (!buses.containsKey(key(node))) {
        add(node, whole, bus);
      }
    }
    return true;
  }

  /** A meter of a bus's injection reads all its units, so the bus is their node, or a busbar. */
  private String seatAmong(List<Entry> own, List<Entry> terminals) {
    List<String> units =
        terminals.stream()
            .filter(inBays ? Nodes::isMachine : Nodes::injects)
            .map(Nodes::key)
            .distinct()
            .toList();
    if (units.size() == 1 || inBays && !units.isEmpty()) {
      return units.get(0);
    }
    return own.stream()
        .map(Nodes::key)
        .max(Comparator.comparing(this::degree))
        .orElse(key(terminals.get(0)));
  }

  private int degree(String node) {
    return degrees.getOrDefault(node, 0);
  }

  private void add(Entry node, Bus whole, Bus like) throws InputException {
    Bus bus =
        importer.addInnerBus(node, ids.next(node, whole.getId() + "n" + node.text("inode")), like);
    bus.setName(
        node.text("name").isEmpty() ? "" : (whole.getName() + " " + node.text("name")).strip());
    bus.setInService(whole.isInService() && node.flag("stat", true));
    bus.setBusbar(degree(key(node)) > 2);
    // The numbered bus reports a voltage that is out of its limits, for all its nodes.
    bus.setVmMin(0);
    bus.setVmMax(0);
    buses.put(key(node), bus);
  }

  /** Adds the nodes to which no equipment is switched. */
  void addIdle() throws InputException {
    List<Entry> idle =
        records.values().stream()
            .filter(node -> !buses.containsKey(key(node)))
            .sorted(Comparator.comparing(node -> -degree(key(node))))
            .toList();
    for (Entry node : idle) {
      Bus whole = importer.bus(node, "ibus");
      if (node.flag("stat", true) && seated.add(whole)) {
        buses.put(key(node), whole);
      } else {
        add(node, whole, whole);
      }
    }
  }

  /** Where a terminal is, given the bus that stands for its node's group. */
  Bus place(Entry terminal, Bus bus) {
    Bus node = buses.getOrDefault(key(terminal), bus);
    if (node.equals(bus) || !injects(terminal)) {
      return node;
    }
    if (!inBays) {
      importer
          .losses()
          .add(
              "loads and generators are at the bus, so the switches of their bays carry nothing;"
                  + " --format-option substations=bays moves them",
              bus);
      return bus;
    }
    node.setStarPoint(false);
    if (isMachine(terminal) && bus.getType() != BusType.PQ && node.getType() == BusType.PQ) {
      node.setType(BusType.PV);
    }
    return node;
  }

  void addSwitches() throws InputException {
    for (Entry device : devices) {
      Bus from = buses.get(key(device));
      Bus to = buses.get(key(device, "jnode"));
      if (from != null && to != null && !from.equals(to)) {
        String circuit = Ids.identifier(device, "swdid");
        String id = "s" + ids.next(device, circuit, "isub", "inode", "jnode");
        Switch added = device.locate(Elements.addSwitch(importer.network(), id, from, to));
        added.setName(device.text("name"));
        added.setCircuit(circuit);
        added.setRating(device.remark("rate1", 0));
        Elements.setClosed(added, device.flag("stat", true));
        describe(added, device, "type");
      }
    }
  }

  /** Gives a switch its kind and its normal status. */
  static void describe(Switch device, Entry entry, String typeField) {
    device.setSwitchType(
        switch ((int) entry.remark(typeField, 1)) {
          case 2 -> SwitchType.BREAKER;
          case 3 -> SwitchType.DISCONNECTOR;
          default -> SwitchType.UNSPECIFIED;
        });
    device.setNormallyOpen(entry.remark("nstat", 1) == 0);
  }
}
