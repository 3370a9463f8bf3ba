package org.truebus.core.meter;

import java.util.Optional;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;

/**
 * What a meter measures and where: all that stays the same from scan to scan. A flow is positive
 * from the meter's bus into the branch. An injection is generation minus load. The power of a load
 * is positive when it consumes, and that of a generator or bank when it injects.
 *
 * @param id unique within a scan
 * @param bus index of the bus at which it sits
 * @param branch index of the branch whose flow it measures, or {@link #AT_BUS}
 * @param unit the unit in which its readings are shown; inside a {@link Scan} they are per unit
 * @param biasSigma standard deviation of a constant unknown bias, in per unit or radians
 * @param min a reading below this is bad without further test; negative infinity for no limit
 * @param max the upper limit, likewise
 * @param equipment the one generator, load or bank at its bus whose P or Q it measures
 * @param device the RTU or PMU that delivers it; empty for that of its bus or substation
 */
public record Meter(
    String id,
    MeterType type,
    int bus,
    int branch,
    Unit unit,
    double biasSigma,
    double min,
    double max,
    Optional<EquipmentId> equipment,
    String device) {

  /** The branch of a meter that measures a voltage or an injection. */
  public static final int AT_BUS = -1;

  /** Refuses a meter on equipment that is not a power meter at a bus. */
  public Meter {
    if (equipment.isPresent() && (!type.isPower() || branch != AT_BUS)) {
      throw new IllegalArgumentException(
          "meter " + id + " is on equipment, so it must be a P or Q meter without a branch");
    }
  }

  /** A meter that is on no single unit, and names no device. */
  public Meter(
      String id,
      MeterType type,
      int bus,
      int branch,
      Unit unit,
      double biasSigma,
      double min,
      double max) {
    this(id, type, bus, branch, unit, biasSigma, min, max, Optional.empty(), "");
  }

  /** A meter without bias or limits, in its type's default unit, or in pu if it is an ammeter. */
  public static Meter of(String id, MeterType type, int bus, int branch) {
    Unit unit = type == MeterType.I ? Unit.PU : type.defaultUnit();
    double none = Double.POSITIVE_INFINITY;
    return new Meter(id, type, bus, branch, unit, 0, -none, none);
  }

  /** Whether it measures a power or current at a branch end. */
  public boolean isFlow() {
    return branch != AT_BUS && !type.isVoltage();
  }

  /** Whether it measures all the power or current that enters the network at a bus. */
  public boolean isInjection() {
    return branch == AT_BUS && !type.isVoltage() && equipment.isEmpty();
  }

  /** The factor from per unit or radians to this meter's own unit. */
  public double scale(Grid grid) {
    return unit.scale(grid.baseMva(), unit.needsBaseKv() ? grid.bus(bus).baseKv() : 0);
  }

  /** This meter with another bias. */
  public Meter withBiasSigma(double sigma) {
    return new Meter(id, type, bus, branch, unit, sigma, min, max, equipment, device);
  }

  /** This P or Q meter on one generator, load or bank at its bus. */
  public Meter on(EquipmentId target) {
    return new Meter(id, type, bus, branch, unit, biasSigma, min, max, Optional.of(target), device);
  }

  /** This meter as one of those that an RTU or PMU delivers. */
  public Meter withDevice(String name) {
    return new Meter(id, type, bus, branch, unit, biasSigma, min, max, equipment, name);
  }

  /** This meter in another numbering of the buses and branches. */
  public Meter at(int otherBus, int otherBranch) {
    return new Meter(id, type, otherBus, otherBranch, unit, biasSigma, min, max, equipment, device);
  }

  /** What it measures and where, such as "p at bus 4 to 7". */
  public String place(Grid grid) {
    String of = equipment().map(key -> " of " + key.kind().code() + " " + key.id()).orElse("");
    String at = type().code() + of + " at bus " + grid.bus(bus()).id();
    return isFlow() ? at + " to " + grid.bus(grid.branch(branch()).farBus(bus())).id() : at;
  }
}
