package org.truebus.studies.internal.common;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;

/** What meters would read, from voltages and powers that are already known. All in per unit. */
public final class Readings {
  private Readings() {}

  /** The power into a branch at a bus or, for {@link Meter#AT_BUS}, the bus's injection. */
  public static Complex power(State state, int bus, int branch) {
    return branch == Meter.AT_BUS
        ? new Complex(state.p(bus), state.q(bus))
        : end(state.flow(branch), state.topology().grid().branch(branch).from() == bus);
  }

  /** The power into one end of a branch. */
  public static Complex end(BranchFlow flow, boolean from) {
    return from ? new Complex(flow.pFrom(), flow.qFrom()) : new Complex(flow.pTo(), flow.qTo());
  }

  /** The reading of a meter that sees the given voltage and power. */
  public static double of(MeterType type, double vm, double va, Complex power) {
    return switch (type) {
      case V -> vm;
      case VA -> va;
      case P -> power.getReal();
      case Q -> power.getImaginary();
      case I -> power.abs() / vm;
      case IA -> va - power.getArgument();
    };
  }

  /** What the meters would read at an estimator's own state; NaN where that is undetermined. */
  public static double[] of(ScanResult result, List<Meter> meters) {
    Grid grid = result.recordedGrid();
    List<BusResult> buses = List.copyOf(result.buses());
    List<BranchResult> branches = List.copyOf(result.branches());
    Map<EquipmentId, Complex> units = new HashMap<>();
    if (meters.stream().anyMatch(meter -> meter.equipment().isPresent())) {
      result
          .equipment()
          .forEach(
              unit ->
                  units.put(
                      new EquipmentId(unit.kind(), unit.id()), new Complex(unit.p(), unit.q())));
    }
    double[] readings = new double[meters.size()];
    for (int i = 0; i < readings.length; i++) {
      Meter meter = meters.get(i);
      BusResult bus = buses.get(meter.bus());
      Complex power =
          meter
              .equipment()
              .map(key -> units.getOrDefault(key, Complex.NaN))
              .orElse(new Complex(bus.p(), bus.q()));
      if (meter.isFlow()) {
        BranchResult at = branches.get(meter.branch());
        BranchFlow flow = new BranchFlow(at.pFrom(), at.qFrom(), at.pTo(), at.qTo());
        power = end(flow, grid.branch(meter.branch()).from() == meter.bus());
      }
      double reading = of(meter.type(), bus.vm(), Math.toRadians(bus.va()), power);
      boolean scaled = meter.type().isPower() || meter.type() == MeterType.I;
      readings[i] = scaled ? reading / grid.baseMva() : reading;
    }
    return readings;
  }

  /** One reading minus another; for an angle, the shorter way round. */
  public static double difference(MeterType type, double first, double second) {
    return type.isAngle() ? Angles.wrap(first - second) : first - second;
  }

  /**
   * Meters for every quantity that a study scores: the magnitude and angle at each bus, then the
   * active and reactive flow at the from end and at the to end of each branch.
   */
  public static List<Meter> probes(Grid grid) {
    List<Meter> probes = new ArrayList<>();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      probes.add(Meter.of("", MeterType.V, bus, Meter.AT_BUS));
      probes.add(Meter.of("", MeterType.VA, bus, Meter.AT_BUS));
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      for (int bus : new int[] {grid.branch(k).from(), grid.branch(k).to()}) {
        probes.add(Meter.of("", MeterType.P, bus, k));
        probes.add(Meter.of("", MeterType.Q, bus, k));
      }
    }
    return List.copyOf(probes);
  }

  /** Where a probe sits, in words. */
  public static String place(Meter probe, Grid grid) {
    String bus = "bus " + grid.bus(probe.bus()).id();
    return probe.isFlow()
        ? probe.type() + " of branch " + grid.branch(probe.branch()).id() + " at " + bus
        : bus;
  }
}
