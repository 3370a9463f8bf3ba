package org.truebus.format.cgmes.internal.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.io.InputException;
import org.truebus.io.importer.Groups;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.Substation;
import org.truebus.model.VoltageLevel;
import org.truebus.model.support.Elements;

/** Makes the buses, and the voltage levels and substations that hold them. */
public final class Nodes {
  private final Model model;
  private final Network network;
  private final boolean heedsService;
  private final Map<Resource, Resource> nodeOfTerminal = new HashMap<>();
  private final Map<Resource, Resource> topological = new HashMap<>();
  private final Map<Resource, Bus> buses = new LinkedHashMap<>();
  private final Map<Resource, Substation> substations = new HashMap<>();
  private final Map<Resource, VoltageLevel> levels = new HashMap<>();
  private final Map<Resource, Bus> representatives = new HashMap<>();
  private final Set<Bus> solved = new HashSet<>();

  /** The topological nodes to which a bus-branch area connects. */
  private final Set<Resource> direct = new HashSet<>();

  Nodes(Model model, Network network) throws InputException {
    this.model = model;
    this.network = network;
    List<Resource> terminals = model.all("Terminal").stream().filter(it -> !isLoose(it)).toList();
    List<Resource> branches = model.all("ACLineSegment", "PowerTransformer");
    heedsService =
        branches.size() < 2
            || model.all("SvVoltage").isEmpty()
            || branches.stream().anyMatch(it -> it.flag("inService", true));
    model.each(model.all("Substation"), this::addSubstation);
    model.each(model.all("VoltageLevel"), this::addLevel);
    model.each(terminals, this::survey);
    model.each(terminals, terminal -> nodeOfTerminal.put(terminal, findNode(terminal)));
    Set<Resource> used = new HashSet<>(nodeOfTerminal.values());
    String kind =
        topological.isEmpty() && !direct.isEmpty() ? "TopologicalNode" : "ConnectivityNode";
    model.each(
        model.all("ConnectivityNode", "TopologicalNode", "Terminal"),
        node -> {
          if (used.contains(node) || node.is(kind) && !node.isBoundary()) {
            addBus(node);
          }
        });
    model.each(terminals, this::adopt);
    shareBaseVoltages();
    findBusbars();
    model.each(List.copyOf(buses.keySet()), this::readVoltage);
  }

  /** Boundary sets have junctions that only a node-breaker model would connect. */
  private static boolean isLoose(Resource terminal) {
    return !terminal.has("ConnectivityNode")
        && !terminal.has("TopologicalNode")
        && terminal
            .known("ConductingEquipment")
            .filter(it -> Conversion.PASSIVE.contains(it.type()))
            .isPresent();
  }

  private void addSubstation(Resource object) {
    Substation substation = Elements.addSubstation(network, object.id());
    substation.setName(object.name());
    object.known("Region").ifPresent(region -> substation.setRegion(region.name()));
    substations.put(object, substation);
  }

  private void addLevel(Resource object) {
    Substation site = object.optional("Substation").map(substations::get).orElse(null);
    VoltageLevel level = Elements.addVoltageLevel(network, object.id(), site, baseKv(object));
    level.setName(object.name());
    levels.put(object, level);
  }

  private static double baseKv(Resource object) {
    return object.optional("BaseVoltage").map(base -> base.positive("nominalVoltage")).orElse(0.0);
  }

  private void survey(Resource terminal) {
    terminal.link("ConductingEquipment");
    Optional<Resource> node = terminal.optional("ConnectivityNode");
    if (node.isEmpty()) {
      terminal.optional("TopologicalNode").ifPresent(direct::add);
    } else {
      node.get()
          .known("TopologicalNode")
          .or(() -> terminal.known("TopologicalNode"))
          .ifPresent(group -> topological.putIfAbsent(node.get(), group));
    }
  }

  /** A disconnected terminal without a node stands for a node of its own. */
  private Resource findNode(Resource terminal) {
    Optional<Resource> node =
        terminal
            .optional("ConnectivityNode")
            // Where a node-breaker area meets a bus-branch one, both must use the same bus.
            .map(it -> direct.contains(topological.get(it)) ? topological.get(it) : it)
            .or(() -> terminal.optional("TopologicalNode"));
    if (node.isPresent()
        && !node.get().is("ConnectivityNode")
        && !node.get().is("TopologicalNode")) {
      throw terminal.fault("its node is " + node.get().label() + "; correct the reference");
    }
    if (node.isEmpty() && terminal.flag("connected", true)) {
      throw terminal.fault(
          "it has no ConnectivityNode or TopologicalNode; add the TP profile of this area");
    }
    return node.orElse(terminal);
  }

  private void addBus(Resource node) {
    Optional<Resource> level =
        node.optional("ConnectivityNodeContainer")
            .map(it -> it.is("Bay") ? it.link("VoltageLevel") : it)
            .filter(levels::containsKey);
    double kv = baseKv(node);
    kv = kv > 0 ? kv : level.map(Nodes::baseKv).orElse(0.0);
    kv = kv > 0 ? kv : topologicalNode(node).map(Nodes::baseKv).orElse(0.0);
    Bus bus = Elements.addBus(network, node.id(), kv);
    bus.setName(node.name());
    bus.setBusbar(node.is("TopologicalNode"));
    bus.setVoltageLevel(level.map(levels::get).orElse(null));
    buses.put(node, bus);
  }

  /** Takes from a terminal's equipment what its node does not say. */
  private void adopt(Resource terminal) {
    Bus bus = bus(terminal);
    Resource equipment = terminal.link("ConductingEquipment");
    if (equipment.is("BusbarSection")) {
      bus.setBusbar(true);
      bus.setName(equipment.name().isEmpty() ? bus.getName() : equipment.name());
    }
    if (bus.getBaseKv() == 0) {
      Optional<Resource> winding = model.referrer("PowerTransformerEnd", "Terminal", terminal);
      bus.setBaseKv(baseKv(winding.orElse(equipment)));
      if (bus.getBaseKv() == 0) {
        bus.setBaseKv(
            winding
                .map(it -> it.positive("ratedU"))
                .or(() -> equipment.known("EquipmentContainer").map(Nodes::baseKv))
                .orElse(0.0));
      }
    }
  }

  /** A switch makes two voltages equal in per unit, so its ends need one base. */
  private void shareBaseVoltages() {
    Groups<Bus> yards = new Groups<>();
    for (Resource device : model.all(Branches.SWITCHES)) {
      List<Resource> ends = terminals(device);
      ends.forEach(end -> yards.join(bus(end), bus(ends.get(0))));
    }
    Map<Bus, Double> bases = new HashMap<>();
    buses.values().stream()
        .filter(bus -> bus.getBaseKv() > 0)
        .sorted(Comparator.comparing(bus -> bus.getVoltageLevel() == null))
        .forEach(bus -> bases.putIfAbsent(yards.find(bus), bus.getBaseKv()));
    buses.values().forEach(bus -> bus.setBaseKv(bases.getOrDefault(yards.find(bus), 0.0)));
  }

  /** Not every model has busbar sections. Without them, only a node within a bay is a junction. */
  private void findBusbars() {
    Set<VoltageLevel> withSections = new HashSet<>();
    buses.values().stream()
        .filter(Bus::isBusbar)
        .forEach(bus -> withSections.add(bus.getVoltageLevel()));
    Set<Bus> switched = new HashSet<>();
    model
        .all(Branches.SWITCHES)
        .forEach(it -> terminals(it).forEach(end -> switched.add(bus(end))));
    Map<Bus, Integer> degrees = new HashMap<>();
    nodeOfTerminal.keySet().forEach(terminal -> degrees.merge(bus(terminal), 1, Integer::sum));
    degrees.forEach(
        (bus, degree) -> {
          if (!switched.contains(bus)
              || degree > 2 && !withSections.contains(bus.getVoltageLevel())) {
            bus.setBusbar(true);
          }
        });
  }

  private void readVoltage(Resource node) {
    Bus bus = buses.get(node);
    topologicalNode(node)
        .ifPresent(
            it -> representatives.merge(it, bus, (old, next) -> old.isBusbar() ? old : next));
    if (bus.getBaseKv() == 0) {
      return;
    }
    topologicalNode(node)
        .flatMap(it -> model.referrer("SvVoltage", "TopologicalNode", it))
        .filter(state -> state.number("v", 0) > 0)
        .ifPresent(
            state -> {
              bus.setVm(state.number("v") / bus.getBaseKv());
              bus.setVa(Math.IEEEremainder(state.number("angle", 0), 360));
              solved.add(bus);
            });
  }

  /**
   * SV may lack some nodes, such as the boundary's. A load flow starts them at a neighbour's
   * voltage.
   */
  void guessVoltages() {
    Map<Bus, List<Bus>> neighbours = new HashMap<>();
    for (Branch branch : network.getBranches()) {
      if (branch.isFromClosed() && branch.isToClosed()) {
        neighbours.computeIfAbsent(branch.getFrom(), bus -> new ArrayList<>()).add(branch.getTo());
        neighbours.computeIfAbsent(branch.getTo(), bus -> new ArrayList<>()).add(branch.getFrom());
      }
    }
    List<Bus> reached = new ArrayList<>(buses.values().stream().filter(solved::contains).toList());
    Set<Bus> seen = new HashSet<>(solved);
    for (int next = 0; next < reached.size(); next++) {
      Bus known = reached.get(next);
      for (Bus bus : neighbours.getOrDefault(known, List.of())) {
        if (seen.add(bus)) {
          reached.add(bus);
          if (!bus.isStarPoint()) {
            bus.setVm(known.getVm());
            bus.setVa(known.getVa());
          }
        }
      }
    }
  }

  /** The topological node that a node is, or is part of. */
  public Optional<Resource> topologicalNode(Resource node) {
    return node.is("TopologicalNode")
        ? Optional.of(node)
        : Optional.ofNullable(topological.get(node)).or(() -> node.known("TopologicalNode"));
  }

  /** A bus of a topological node, a busbar if it has one. */
  Optional<Bus> busIn(Resource topologicalNode) {
    return Optional.ofNullable(representatives.get(topologicalNode));
  }

  /** The buses by their nodes. */
  public Map<Resource, Bus> buses() {
    return buses;
  }

  public boolean hasNode(Resource terminal) {
    return nodeOfTerminal.containsKey(terminal);
  }

  public Resource node(Resource terminal) {
    Resource node = nodeOfTerminal.get(terminal);
    if (node == null) {
      throw terminal.fault("it is used as a Terminal that has a node; correct the reference to it");
    }
    return node;
  }

  public Bus bus(Resource terminal) {
    return buses.get(node(terminal));
  }

  /** The base voltage at a terminal whose equipment needs one. */
  double kv(Resource terminal) {
    double kv = bus(terminal).getBaseKv();
    if (kv == 0) {
      throw node(terminal).fault("it has no base voltage; put it in a VoltageLevel that has one");
    }
    return kv;
  }

  /** Whether SV gives the voltage of a bus. */
  boolean isSolved(Bus bus) {
    return solved.contains(bus);
  }

  /** The terminals of a piece of equipment, in their sequence. */
  public List<Resource> terminals(Resource equipment) {
    return model.referring("Terminal", "ConductingEquipment", equipment).stream()
        .filter(this::hasNode)
        .sorted(Comparator.comparingDouble(terminal -> terminal.number("sequenceNumber", 0)))
        .toList();
  }

  /** The same, for equipment that must have this many. */
  List<Resource> terminals(Resource equipment, int count) {
    List<Resource> terminals = terminals(equipment);
    if (terminals.size() != count) {
      throw equipment.fault("it has " + terminals.size() + " terminals; give it " + count);
    }
    return terminals;
  }

  /** Whether a terminal is connected, and its equipment in service. */
  public boolean isConnected(Resource terminal) {
    Resource equipment = terminal.link("ConductingEquipment");
    return terminal.flag("connected", true)
        && (!heedsService
            || equipment.flag("inService", equipment.flag("normallyInService", true)));
  }

  /** False for a solved network whose every branch is marked as out of service. */
  public boolean heedsService() {
    return heedsService;
  }
}
