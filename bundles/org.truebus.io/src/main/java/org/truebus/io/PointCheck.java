package org.truebus.io;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;

/** Finds the statuses, taps and section counts that cannot be true of a grid. */
public final class PointCheck {
  private final Grid grid;
  private final Map<EquipmentId, Equipment> equipment = new HashMap<>();

  public PointCheck(Grid grid) {
    this.grid = grid;
  }

  /** Why an indication cannot be true, as a clause; empty if it can. */
  public Optional<String> faultOf(Indication said) {
    if (said.equipment().isEmpty()) {
      return said.faultOn(grid.branch(said.branch()));
    }
    if (equipment.isEmpty()) {
      grid.equipment().forEach(unit -> equipment.put(unit.key(), unit));
    }
    Equipment target = equipment.get(said.equipment().get());
    return target == null
        ? Optional.of("the network has no " + said.equipment().get())
        : said.faultOn(target);
  }
}
