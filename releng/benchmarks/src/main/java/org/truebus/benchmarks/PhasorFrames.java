package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.PmuPlan;

/**
 * The frames of the PMUs that {@code check} proposes for ACTIVSg2000. The system is 0.05 Hz off
 * nominal, so all phasors turn, and it swings at 0.4 Hz by 1% of each angle from the reference.
 */
final class PhasorFrames {
  static final int RATE = 60;
  private static final double OFF_NOMINAL = 0.05;
  private static final double SWING = 0.01;
  private static final int FRAMES_A_SWING = 150;
  private static final double SIGMA_PU = 0.002;
  private static final double SIGMA_RADIANS = Math.toRadians(0.1);

  final Path file;
  final Grid grid;
  final PmuPlan plan;
  private final List<Meter> meters;
  private final double[] sigmas;
  private final List<double[]> swing = new ArrayList<>();
  private final Random random = new Random(1);

  PhasorFrames(Path shared, boolean isRedundant) throws IOException {
    file = shared.resolve("public/matpower/case_ACTIVSg2000.m");
    grid = Workload.TRUEBUS.readGrid(file);
    CheckResult check =
        Workload.TRUEBUS.check(grid, new Scan("", List.of(), new double[0], new double[0]), false);
    plan = isRedundant ? check.redundantPmus() : check.suggestedPmus();
    meters = List.copyOf(plan.meters());
    sigmas =
        meters.stream().mapToDouble(m -> m.type().isAngle() ? SIGMA_RADIANS : SIGMA_PU).toArray();
    State steady = LoadFlow.solve(grid).state();
    MeterEquations equations = MeterEquations.of(steady.topology(), meters);
    for (int frame = 0; frame < FRAMES_A_SWING; frame++) {
      double stretch = 1 + SWING * Math.sin(2 * Math.PI * frame / FRAMES_A_SWING);
      swing.add(
          equations.readings(
              State.of(steady.topology(), steady::vm, bus -> stretch * steady.va(bus))));
    }
  }

  /** A frame with fresh noise. */
  Scan frame(int number, String time) {
    double[] exact = swing.get(number % FRAMES_A_SWING);
    double turn = 2 * Math.PI * OFF_NOMINAL * number / RATE;
    double[] values = new double[exact.length];
    for (int i = 0; i < values.length; i++) {
      double noisy = exact[i] + sigmas[i] * random.nextGaussian();
      values[i] = meters.get(i).type().isAngle() ? Angles.wrap(noisy + turn) : Math.abs(noisy);
    }
    return new Scan(time, meters, values, sigmas);
  }

  /** The median, the 99th percentile and the largest of some times. */
  static String percentiles(double[] milliseconds) {
    double[] sorted = Arrays.stream(milliseconds).sorted().toArray();
    return String.format(
        Locale.ROOT,
        "median %.1f ms, 99th percentile %.1f ms, largest %.1f ms",
        sorted[sorted.length / 2],
        sorted[(int) Math.ceil(0.99 * sorted.length) - 1],
        sorted[sorted.length - 1]);
  }
}
