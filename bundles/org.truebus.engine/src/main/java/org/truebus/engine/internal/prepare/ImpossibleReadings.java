package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;

/** Finds the readings that are bad without further test. */
public final class ImpossibleReadings {
  /** No bus of a working network is above this, in pu. */
  private static final double HIGHEST_VOLTAGE = 2;

  /** A reading must be beyond what is possible by this many sigmas. */
  private static final double CERTAIN = 6;

  /** For each meter, a range of readings that needs no closer look. Nearly all are within it. */
  private static final class Harmless {
    private final double[] bounds;

    Harmless(MeterEquations equations) {
      bounds = new double[2 * equations.meters().size()];
      for (int i = 0; i < bounds.length / 2; i++) {
        Meter meter = equations.meters().get(i);
        double most =
            meter.type().isAngle() ? Double.POSITIVE_INFINITY : most(equations.topology(), meter);
        double least =
            meter.type() == MeterType.V
                ? MeterAnalysis.LIVE_VOLTAGE
                : meter.type() == MeterType.I ? 0 : -most;
        bounds[2 * i] = Math.max(meter.min(), least);
        bounds[2 * i + 1] = Math.min(meter.max(), most);
      }
    }

    int[] others(Scan scan) {
      IntStream.Builder found = IntStream.builder();
      for (int i = 0; i < scan.size(); i++) {
        if (scan.value(i) < bounds[2 * i] || scan.value(i) > bounds[2 * i + 1]) {
          found.add(i);
        }
      }
      return found.build().toArray();
    }
  }

  private ImpossibleReadings() {}

  private static int[] doubtful(MeterEquations equations, Scan scan) {
    return equations.derived(Harmless.class, Harmless::new).others(scan);
  }

  /**
   * The readings outside their meter's own limits.
   *
   * @param physical whether to add those that no state of the network could give
   */
  public static List<BadMeter> violations(MeterEquations equations, Scan scan, boolean physical) {
    Grid grid = equations.topology().grid();
    List<BadMeter> bad = new ArrayList<>();
    for (int i : doubtful(equations, scan)) {
      Meter meter = scan.meter(i);
      double value = scan.value(i);
      if (value < meter.min()) {
        bad.add(named(scan, i, meter.min(), "below its limit of", grid));
      } else if (value > meter.max()) {
        bad.add(named(scan, i, meter.max(), "above its limit of", grid));
      } else if (physical && scan.sigma(i) > 0 && equations.isEnergized(i)) {
        double least = Math.abs(value) - CERTAIN * scan.sigma(i);
        if (least > 0 && !meter.type().isAngle()) {
          checkPhysics(equations.topology(), scan, i, least, bad);
        }
      }
    }
    return bad;
  }

  private static void checkPhysics(
      Topology topology, Scan scan, int index, double size, List<BadMeter> bad) {
    Meter meter = scan.meter(index);
    if (scan.value(index) < 0 && !meter.type().isPower()) {
      bad.add(named(scan, index, 0, "below the least possible,", topology.grid()));
      return;
    }
    double most = most(topology, meter);
    if (size > most) {
      double limit = Math.copySign(most, scan.value(index));
      bad.add(
          named(scan, index, limit, "beyond the most that is possible there,", topology.grid()));
    }
  }

  /** A bound on the voltage, power or current at a meter. */
  private static double most(Topology topology, Meter meter) {
    if (meter.type() == MeterType.V) {
      return HIGHEST_VOLTAGE;
    }
    if (meter.equipment().isPresent()) {
      return Double.POSITIVE_INFINITY;
    }
    if (meter.isFlow()) {
      return capacity(topology, meter.branch());
    }
    double most = Double.POSITIVE_INFINITY;
    for (int k = 0; k < topology.degree(meter.bus()); k++) {
      most = (k == 0 ? 0 : most) + capacity(topology, topology.branchAt(meter.bus(), k));
    }
    double shunt = Math.abs(topology.shuntG(meter.bus())) + Math.abs(topology.shuntB(meter.bus()));
    return most + HIGHEST_VOLTAGE * shunt;
  }

  /** About the short-circuit power of a branch. Other tests judge the rest. */
  private static double capacity(Topology topology, int branch) {
    if (!topology.isSeries(branch)) {
      return Double.POSITIVE_INFINITY;
    }
    TwoPort y = topology.twoPort(branch);
    return HIGHEST_VOLTAGE * (Math.abs(y.gFt()) + Math.abs(y.bFt()));
  }

  private static BadMeter named(Scan scan, int index, double limit, String where, Grid grid) {
    double sigmas = Math.abs(scan.value(index) - limit) / scan.sigma(index);
    String evidence = where + " " + Names.reading(grid, scan.meter(index), limit);
    return new BadMeter(index, sigmas, evidence, Double.NaN);
  }

  /**
   * Those, and the voltmeters that show nothing at a live bus: one alone would drag its island
   * down, and no residual would show it.
   */
  public static List<BadMeter> in(MeterEquations equations, Scan scan, boolean physical) {
    List<BadMeter> bad = violations(equations, scan, physical);
    int[] off =
        IntStream.of(doubtful(equations, scan))
            .filter(i -> physical && scan.showsNoVoltage(i) && equations.isEnergized(i))
            .toArray();
    if (off.length > 0 && !isBlackout(scan)) {
      IntStream.of(off)
          .forEach(
              i ->
                  bad.add(
                      new BadMeter(
                          i, Double.POSITIVE_INFINITY, "no voltage at a live bus", Double.NaN)));
    }
    return bad;
  }

  /**
   * Whether a scan has voltmeters, and none of them shows any voltage. That has one cause, and a
   * finding of its own.
   */
  public static boolean isBlackout(Scan scan) {
    int[] voltmeters =
        IntStream.range(0, scan.size())
            .filter(i -> scan.meter(i).type() == MeterType.V && !scan.isLost(i))
            .toArray();
    return voltmeters.length > 0 && IntStream.of(voltmeters).allMatch(scan::showsNoVoltage);
  }
}
