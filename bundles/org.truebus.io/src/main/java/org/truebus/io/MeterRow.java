package org.truebus.io;

import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Unit;

/**
 * A meter and its reading as a file states them, in the meter's own unit.
 *
 * @param bus index of its bus in the grid
 * @param branch index of its branch, or {@link Meter#AT_BUS}
 * @param value NaN if there is no reading
 */
public record MeterRow(
    String id,
    MeterType type,
    int bus,
    int branch,
    Unit unit,
    double value,
    Accuracy accuracy,
    double biasSigma,
    double min,
    double max) {

  /** This meter in per unit. */
  public Meter toMeter(Grid grid) {
    double scale = unit.scale(grid.baseMva(), grid.bus(bus).baseKv());
    return new Meter(id, type, bus, branch, unit, biasSigma / scale, min / scale, max / scale);
  }

  /** This meter under another id. */
  public MeterRow withId(String other) {
    return new MeterRow(other, type, bus, branch, unit, value, accuracy, biasSigma, min, max);
  }
}
