package org.truebus.contingency;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Topology;

/**
 * How errors in the powers before a change become errors after it. If a lost unit gave more than
 * was thought, for example, those that replace it must give more too.
 */
final class Transfer {
  private record Kept(Equipment equipment, double factor) {}

  /** An island whose deficit is also {@code sign} times what some buses injected before. */
  private record Inflow(int island, int[] buses, double sign) {}

  private final Map<EquipmentId, Kept> kept = new LinkedHashMap<>();
  private final Map<Equipment, Double> takers = new LinkedHashMap<>();
  private final List<Inflow> inflows = new ArrayList<>();
  private final Topology after;

  Transfer(Topology after) {
    this.after = after;
  }

  /** Only so much of a unit's error stays with it. The rest adds to its island's deficit. */
  void keep(Equipment equipment, double factor) {
    kept.merge(
        equipment.key(),
        new Kept(equipment, factor),
        (first, second) -> new Kept(equipment, first.factor * second.factor));
  }

  /** A unit takes a share of the error in its island's deficit. */
  void take(Equipment equipment, double share) {
    takers.put(equipment, share);
  }

  void inflow(int island, int[] buses, double sign) {
    inflows.add(new Inflow(island, buses, sign));
  }

  /** Turns weights on the powers after the change into weights on those before it. */
  void pullBack(Weights weights) {
    Map<Integer, Double> ofDeficit = new HashMap<>();
    takers.forEach(
        (unit, share) -> ofDeficit.merge(island(unit), share * weights.of(unit, 0), Double::sum));
    for (Kept each : kept.values()) {
      Equipment unit = each.equipment();
      double passed = (1 - each.factor) * ofDeficit.getOrDefault(island(unit), 0.0);
      weights.set(
          unit, each.factor * weights.of(unit, 0) + passed, each.factor * weights.of(unit, 1));
    }
    for (Inflow inflow : inflows) {
      double weight = inflow.sign * ofDeficit.getOrDefault(inflow.island, 0.0);
      for (int bus : inflow.buses) {
        weights.byBus[2 * bus] += weight;
      }
    }
  }

  private int island(Equipment equipment) {
    return Balancing.island(after, equipment.bus());
  }
}
