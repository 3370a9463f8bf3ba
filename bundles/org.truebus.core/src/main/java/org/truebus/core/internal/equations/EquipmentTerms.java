package org.truebus.core.internal.equations;

import java.util.Optional;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.Units;

/**
 * The power of one generator, load or bank as its meter reads it:
 *
 * <pre>S = injectionSign · S(bus) + stateSign · Σ x(states) + conj(g + jb) · |V|²</pre>
 *
 * @param states indices of active powers in the state vector
 */
public record EquipmentTerms(
    int injectionSign, int stateSign, int[] states, double g, double b, boolean isBank) {
  /** The terms of equipment in service; none for one of several unmetered units at a bus. */
  public static Optional<EquipmentTerms> of(Units units, Equipment equipment) {
    if (equipment instanceof Shunt bank) {
      return Optional.of(new EquipmentTerms(0, 0, new int[0], -bank.g(), -bank.b(), true));
    }
    int sign = Units.sign(equipment);
    if (units.stateIndex(equipment) != Topology.NONE) {
      return Optional.of(
          new EquipmentTerms(0, sign, new int[] {units.stateIndex(equipment)}, 0, 0, false));
    }
    return units.takesTheRest(equipment)
        ? Optional.of(
            new EquipmentTerms(sign, -sign, units.stateIndicesAt(equipment.bus()), 0, 0, false))
        : Optional.empty();
  }
}
