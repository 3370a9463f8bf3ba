package org.truebus.core.grid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * How the injection of each live bus divides among its generators and loads, its <em>units</em>. A
 * metered unit's P and Q are two more numbers of the state. What those leave of the injection goes
 * to the bus's other units; if all are metered, the first takes it and needs no state. Immutable.
 */
public final class Units {
  private final Grid grid;
  private final IntPredicate isLive;
  private final Set<EquipmentId> metered;
  private final List<Equipment> stated = new ArrayList<>();
  private final Map<EquipmentId, Integer> stateIndex = new HashMap<>();
  private volatile List<List<Equipment>> byBus;

  Units(Grid grid, IntPredicate isLive, Set<EquipmentId> metered, int firstState) {
    this.grid = grid;
    this.isLive = isLive;
    this.metered = Set.copyOf(metered);
    for (int bus = 0; !metered.isEmpty() && bus < grid.busCount(); bus++) {
      List<Equipment> units = unitsAt(bus);
      List<Equipment> read = units.stream().filter(unit -> metered.contains(unit.key())).toList();
      read.stream().skip(read.size() == units.size() ? 1 : 0).forEach(stated::add);
    }
    stated.forEach(unit -> stateIndex.put(unit.key(), firstState + 2 * stateIndex.size()));
  }

  /** The generators, loads and shunts that are in service at a bus; none if it is dead. */
  public List<Equipment> equipmentAt(int bus) {
    if (byBus == null) {
      List<List<Equipment>> all = new ArrayList<>(Collections.nCopies(grid.busCount(), List.of()));
      grid.inService().stream()
          .collect(Collectors.groupingBy(Equipment::bus, Collectors.toUnmodifiableList()))
          .forEach(all::set);
      byBus = all;
    }
    return isLive.test(bus) ? byBus.get(bus) : List.of();
  }

  /** One of those. */
  public Optional<Equipment> find(int bus, EquipmentId key) {
    for (Equipment each : equipmentAt(bus)) {
      if (each.key().equals(key)) {
        return Optional.of(each);
      }
    }
    return Optional.empty();
  }

  private List<Equipment> unitsAt(int bus) {
    List<Equipment> units = new ArrayList<>(equipmentAt(bus));
    units.removeIf(Shunt.class::isInstance);
    return units;
  }

  /**
   * Where a state vector holds the P that a unit injects, followed by its Q; or {@link
   * Topology#NONE}.
   */
  public int stateIndex(Equipment unit) {
    return stated.isEmpty() ? Topology.NONE : stateIndex.getOrDefault(unit.key(), Topology.NONE);
  }

  /** The {@link #stateIndex} of each unit at a bus that has one. */
  public int[] stateIndicesAt(int bus) {
    if (stated.isEmpty()) {
      return new int[0];
    }
    return unitsAt(bus).stream()
        .mapToInt(this::stateIndex)
        .filter(index -> index != Topology.NONE)
        .toArray();
  }

  /** Whether a unit alone takes what the others at its bus leave of the injection. */
  public boolean takesTheRest(Equipment unit) {
    return !(unit instanceof Shunt)
        && stateIndex(unit) == Topology.NONE
        && unitsAt(unit.bus()).size() == stateIndicesAt(unit.bus()).length + 1;
  }

  /** From the power that a unit injects to the power that its meter reads. */
  public static int sign(Equipment unit) {
    return unit instanceof Load ? -1 : 1;
  }

  /** The units that have a state, in its order. */
  List<Equipment> stated() {
    return stated;
  }

  boolean areMetered(Set<EquipmentId> keys) {
    return metered.equals(keys);
  }

  boolean hasSameStates(Units other) {
    return stateIndex.equals(other.stateIndex);
  }
}
