package org.truebus.studies.internal.sensitivity;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;

/**
 * Least-squares variances of the probes, which are the last meters of a scan and have no readings.
 */
final class Variances {
  /** The largest relative change of any weight in a difference quotient. */
  private static final double STEP = 0.02;

  private final Problem problem;
  private final State state;
  private final int firstProbe;

  /** The variances of fitting the given readings, linearized at a state. */
  Variances(Scan scan, List<Meter> probes, State state) {
    this.state = state;
    firstProbe = scan.size();
    List<Meter> meters = Stream.concat(scan.meters().stream(), probes.stream()).toList();
    double[] values = Arrays.copyOf(scan.values(), meters.size());
    double[] sigmas = Arrays.copyOf(scan.sigmas(), meters.size());
    Arrays.fill(values, firstProbe, values.length, Double.NaN);
    Arrays.fill(sigmas, firstProbe, sigmas.length, 1);
    Scan probed = new Scan("", meters, values, sigmas);
    problem = Observability.of(MeterEquations.of(state.topology(), meters), probed).problem(probed);
  }

  Problem problem() {
    return problem;
  }

  /** What the estimator believes: (HᵀWH)⁻¹, carried to each probe. NaN where it is undetermined. */
  double[] calculated() {
    return of(problem);
  }

  private double[] of(Problem weighted) {
    Residuals residuals = Residuals.of(weighted, state);
    return IntStream.range(firstProbe, problem.meterCount())
        .mapToDouble(
            i -> problem.observability().knows(i) ? residuals.estimateVariance(i) : Double.NaN)
        .toArray();
  }

  /**
   * What the noise really does: G⁻¹BG⁻¹, with G = HᵀWH and B = HᵀWRWH. That product is dense. But
   * it is minus the derivative of (G + tB)⁻¹ at t = 0, and G + tB is only a gain with other
   * weights, so four selected inversions give it by central differences, to a relative 1e-6.
   */
  double[] actual(double[] trueSigmas) {
    double[] ratio = new double[problem.meterCount()];
    int[] noisy = problem.metersInUse().filter(i -> !problem.isExact(i)).toArray();
    for (int i : noisy) {
      ratio[i] = Math.pow(trueSigmas[i] / problem.sigma(i), 2);
    }
    DoubleSummaryStatistics range =
        Arrays.stream(noisy).mapToDouble(i -> ratio[i]).summaryStatistics();
    if (range.getMax() - range.getMin() <= 1e-12 * range.getMax()) {
      return Arrays.stream(calculated())
          .map(variance -> Math.max(0, range.getMax()) * variance)
          .toArray();
    }
    double t = STEP / range.getMax();
    double[][] at =
        DoubleStream.of(-2, -1, 1, 2)
            .mapToObj(k -> of(reweighted(ratio, k * t)))
            .toArray(double[][]::new);
    double[] actual = new double[at[0].length];
    Arrays.setAll(
        actual, k -> Math.max(0, (8 * (at[1][k] - at[2][k]) - (at[0][k] - at[3][k])) / (12 * t)));
    return actual;
  }

  private Problem reweighted(double[] ratio, double t) {
    double[] sigmas = problem.scan().sigmas();
    Arrays.setAll(sigmas, i -> sigmas[i] / Math.sqrt(1 + t * ratio[i]));
    return problem.withScan(problem.scan().withSigmas(sigmas));
  }
}
