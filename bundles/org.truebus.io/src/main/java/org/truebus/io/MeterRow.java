package org.truebus.io;

import java.util.Optional;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Unit;

/**
 * A meter and its reading as a file states them, in the meter's own unit. The accuracy, the bias
 * and the limits are those of the reading used, which is the value after its {@link Channel}'s
 * multiplier and correction.
 *
 * @param bus index of its bus in the grid
 * @param branch index of its branch, or {@link Meter#AT_BUS}
 * @param value as it was delivered; NaN if there is no reading
 * @param equipment the one generator, load or bank at its bus whose P or Q it measures
 * @param quality that of the value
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
    double max,
    Optional<EquipmentId> equipment,
    Quality quality,
    Channel channel) {

  /** A meter on no single unit, whose value is good and is used as it stands. */
  public MeterRow(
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
    this(
        id,
        type,
        bus,
        branch,
        unit,
        value,
        accuracy,
        biasSigma,
        min,
        max,
        Optional.empty(),
        Quality.GOOD,
        Channel.DIRECT);
  }

  /** This meter in per unit. */
  public Meter toMeter(Grid grid) {
    double scale = unit.scale(grid.baseMva(), grid.bus(bus).baseKv());
    return new Meter(
        id,
        type,
        bus,
        branch,
        unit,
        biasSigma / scale,
        min / scale,
        max / scale,
        equipment,
        channel.device());
  }

  /** This meter under another id. */
  public MeterRow withId(String other) {
    return new MeterRow(
        other, type, bus, branch, unit, value, accuracy, biasSigma, min, max, equipment, quality,
        channel);
  }

  /** This meter with another value. */
  public MeterRow withValue(double other, Quality itsQuality) {
    return new MeterRow(
        id,
        type,
        bus,
        branch,
        unit,
        other,
        accuracy,
        biasSigma,
        min,
        max,
        equipment,
        itsQuality,
        channel);
  }

  /** This P or Q meter on one generator, load or bank at its bus. */
  public MeterRow on(EquipmentId target) {
    return new MeterRow(
        id,
        type,
        bus,
        branch,
        unit,
        value,
        accuracy,
        biasSigma,
        min,
        max,
        Optional.of(target),
        quality,
        channel);
  }

  /** This meter, delivered in another way. */
  public MeterRow withChannel(Channel other) {
    return new MeterRow(
        id, type, bus, branch, unit, value, accuracy, biasSigma, min, max, equipment, quality,
        other);
  }
}
