package org.truebus.replay.internal.programme;

import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.PointRow;

/** Turns readings back into the values from which a meter file would make them. */
final class Delivery {
  private Delivery() {}

  /** How many of a meter's unit make one per unit. */
  static double scale(MeterRow row, Grid grid) {
    return row.unit().scale(grid.baseMva(), grid.bus(row.bus()).baseKv());
  }

  /** From a reading in its meter's unit. */
  static double of(Channel channel, double reading) {
    return channel.multiplier() == 0
        ? reading
        : (reading - channel.correction()) / channel.multiplier();
  }

  static double of(PointRow point, Indication said) {
    double value = of(point.channel(), PointRow.of(said).value());
    // A multiplier such as 0.1 leaves a rounding error in a count.
    return Math.abs(value - Math.rint(value)) < 1e-9 ? Math.rint(value) + 0.0 : value;
  }
}
