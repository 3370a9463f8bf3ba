package org.truebus.core.internal.observability;

import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/** Makes the meters that are proposed to the user, with ids that say where they are. */
final class NewMeters {
  private NewMeters() {}

  static Meter atBus(Grid grid, MeterType type, int bus) {
    return Meter.of(type + "-bus-" + grid.bus(bus).id(), type, bus, Meter.AT_BUS);
  }

  static Meter flow(Grid grid, MeterType type, int index, boolean atFrom) {
    Branch branch = grid.branch(index);
    String id = type + "-branch-" + branch.id() + (atFrom ? "-from" : "-to");
    return Meter.of(id, type, atFrom ? branch.from() : branch.to(), index);
  }
}
