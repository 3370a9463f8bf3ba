package org.truebus.acceptance.estimators;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.PmuPlan;
import org.truebus.engine.tests.Estimates;

/** Frames from the PMUs that a check proposes. Each is turned further, as off nominal frequency. */
final class PmuSeries {
  private static final double TURN = 0.7;
  private static final double SIGMA_PU = 0.002;
  private static final double SIGMA_RADIANS = 0.0005;

  final List<Meter> meters;
  private final Random random = new Random(1);
  private int count;

  /** The readings of a state, which is on the frame's clock. */
  record Frame(State truth, Scan scan) {
    Scan losing(Predicate<Meter> lost) {
      double[] values = scan.values();
      Arrays.setAll(values, i -> lost.test(scan.meter(i)) ? Double.NaN : values[i]);
      return scan.withValues(values);
    }
  }

  PmuSeries(List<Meter> meters) {
    this.meters = List.copyOf(meters);
  }

  static PmuSeries least(Grid grid, boolean zeroInjection) {
    return of(check(grid, zeroInjection).suggestedPmus());
  }

  static PmuSeries redundant(Grid grid) {
    return of(check(grid, false).redundantPmus());
  }

  private static PmuSeries of(PmuPlan plan) {
    return new PmuSeries(plan.meters());
  }

  private static CheckResult check(Grid grid, boolean zeroInjection) {
    Scan none = new Scan("", List.of(), new double[0], new double[0]);
    return Estimates.TRUEBUS.check(grid, none, zeroInjection);
  }

  static Grid loaded(Grid grid, double factor) {
    return grid.withSchedule(
        grid.loads().stream()
            .map(it -> new Load(it.bus(), factor * it.p(), factor * it.q()))
            .toList(),
        grid.generators().stream().map(it -> it.withOutput(factor * it.p(), it.q())).toList());
  }

  Frame next(Grid grid) {
    return next(grid, 1);
  }

  Frame next(Grid grid, double noise) {
    State flow = LoadFlow.solve(grid).state();
    double[] turn = new double[flow.topology().stateCount()];
    for (int node = 0; node < flow.topology().nodeCount(); node++) {
      turn[2 * node] = TURN * count * (1 + flow.topology().island(node));
    }
    State truth = flow.plus(turn);
    double[] values = MeterEquations.of(truth.topology(), meters).readings(truth);
    double[] sigmas = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      boolean isAngle = meters.get(i).type().isAngle();
      sigmas[i] = isAngle ? SIGMA_RADIANS : SIGMA_PU;
      values[i] += noise * sigmas[i] * random.nextGaussian();
      values[i] = isAngle ? Angles.wrap(values[i]) : values[i];
    }
    return new Frame(truth, new Scan(Integer.toString(count++), meters, values, sigmas));
  }
}
