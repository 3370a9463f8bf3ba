package org.truebus.contingency;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.plugin.RefusalException;

/** Collects what an outage or some actions do to a grid, before any unit has answered it. */
final class Change {
  /**
   * A generator, load or shunt as it will be.
   *
   * @param kept the factor by which an error in its present power carries over
   */
  record Edit(Equipment equipment, boolean inService, double kept) {}

  private final Grid grid;
  private final Elements names;
  private final Map<Integer, Branch> branches = new TreeMap<>();
  private final Map<Integer, Bus> buses = new HashMap<>();
  private final Map<EquipmentId, Edit> edits = new LinkedHashMap<>();
  private final Set<EquipmentId> pinned = new HashSet<>();

  Change(Grid grid, Elements names) {
    this.grid = grid;
    this.names = names;
  }

  /** The active power that a generator or load injects; none for a shunt. */
  static double power(Equipment equipment) {
    if (equipment instanceof Load load) {
      return -load.p();
    }
    return equipment instanceof Generator unit ? unit.p() : 0;
  }

  /** A bus out of service. */
  static Bus dead(Bus bus) {
    return new Bus(
        bus.id(),
        bus.name(),
        bus.baseKv(),
        bus.role(),
        false,
        bus.vm(),
        bus.va(),
        bus.vmMin(),
        bus.vmMax(),
        bus.substation(),
        bus.junction());
  }

  Grid original() {
    return grid;
  }

  Elements names() {
    return names;
  }

  void open(String text) {
    String name = names.spelling(text);
    if (name.startsWith(Elements.BRANCH)) {
      openBranch(names.index(name));
    } else if (name.startsWith(Elements.BUS)) {
      int bus = names.index(name);
      buses.put(bus, dead(grid.bus(bus)));
      IntStream.range(0, grid.branchCount())
          .filter(k -> grid.branch(k).from() == bus || grid.branch(k).to() == bus)
          .forEach(this::openBranch);
    } else {
      edits.put(names.equipment(name).key(), new Edit(current(names.equipment(name)), false, 0));
    }
  }

  private void openBranch(int index) {
    put(index, branch(index).withStatus(false, false));
  }

  void close(String text) {
    String name = names.spelling(text);
    if (name.startsWith(Elements.BRANCH)) {
      put(names.index(name), branch(names.index(name)).withStatus(true, true));
    } else if (name.startsWith(Elements.BUS)) {
      throw new RefusalException("a bus cannot be closed; close its branches");
    } else {
      Equipment equipment = current(names.equipment(name));
      edits.put(equipment.key(), new Edit(equipment, true, 1));
      pinned.add(equipment.key());
    }
  }

  Branch branch(int index) {
    return branches.getOrDefault(index, grid.branch(index));
  }

  void put(int index, Branch branch) {
    branches.put(index, branch);
  }

  /** As the changes so far have left it. */
  Equipment current(Equipment equipment) {
    return edit(equipment).equipment();
  }

  boolean isInService(Equipment equipment) {
    return edit(equipment).inService();
  }

  private Edit edit(Equipment equipment) {
    Edit edit = edits.get(equipment.key());
    return edit != null ? edit : new Edit(equipment, names.isInService(equipment), 1);
  }

  void put(Equipment equipment, double kept) {
    Edit before = edit(equipment);
    edits.put(equipment.key(), new Edit(equipment, before.inService(), kept * before.kept()));
  }

  /** Gives a generator an output that the sharing must leave alone. */
  void pin(Generator unit, double kept) {
    put(unit, kept);
    pinned.add(unit.key());
  }

  boolean isPinned(Generator unit) {
    return !pinned.isEmpty() && pinned.contains(unit.key());
  }

  /** The units at a bus have one voltage to hold. */
  void regulate(int bus, double voltage) {
    for (Equipment each : grid.equipment()) {
      if (each.bus() == bus && current(each) instanceof Generator unit && unit.voltage() > 0) {
        put(unit.withControl(voltage, unit.minQ(), unit.maxQ()), 1);
      }
    }
  }

  Set<Integer> switchedBranches() {
    return branches.keySet();
  }

  List<Edit> edits() {
    return List.copyOf(edits.values());
  }

  /** The changed grid. */
  Grid grid() {
    Grid changed = branches.isEmpty() ? grid : grid.withBranches(with(grid.branches(), branches));
    Map<Integer, Bus> allBuses = new HashMap<>(buses);
    if (!edits.isEmpty()) {
      List<Equipment> all = grid.equipment().stream().map(this::current).toList();
      changed = changed.withEquipment(all, this::isInService);
      // A load flow would take a reference bus without a generator for an endless supply.
      for (Edit edit : edits.values()) {
        int at = edit.equipment().bus();
        Bus bus = allBuses.getOrDefault(at, grid.bus(at));
        if (bus.role() == Bus.Role.REFERENCE && regulates(grid, at) && !regulates(changed, at)) {
          allBuses.put(at, bus.withRole(Bus.Role.PV));
        }
      }
    }
    return allBuses.isEmpty() ? changed : changed.withBuses(with(grid.buses(), allBuses));
  }

  private static boolean regulates(Grid grid, int bus) {
    return grid.generators().stream().anyMatch(unit -> unit.bus() == bus && unit.voltage() > 0);
  }

  private static <T> List<T> with(List<T> all, Map<Integer, T> replaced) {
    List<T> copy = new ArrayList<>(all);
    replaced.forEach(copy::set);
    return copy;
  }
}
