package org.truebus.contingency;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;

/** The derivatives of a value by the P and Q of each unit. Most are those of the unit's bus. */
final class Weights {
  /** What a unit has beyond the weights of its bus. */
  record Extra(Equipment equipment, double p, double q) {
    double of(int part) {
      return part == 0 ? p : q;
    }
  }

  /** Two for each bus. */
  final double[] byBus;

  private final Map<EquipmentId, Extra> extras = new LinkedHashMap<>();

  Weights(double[] byBus) {
    this.byBus = byBus;
  }

  /** That of the P (part 0) or the Q (part 1) that a unit injects. */
  double of(Equipment unit, int part) {
    Extra extra = extras.get(unit.key());
    return byBus[2 * unit.bus() + part] + (extra == null ? 0 : extra.of(part));
  }

  void set(Equipment unit, double ofP, double ofQ) {
    extras.put(
        unit.key(), new Extra(unit, ofP - byBus[2 * unit.bus()], ofQ - byBus[2 * unit.bus() + 1]));
  }

  Collection<Extra> extras() {
    return extras.values();
  }
}
