package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;

/** Monte Carlo: the variances that estimators report are those of their actual errors. */
class VarianceTest {
  /** A ratio of variances from so many trials has a standard deviation of 5%. */
  private static final int TRIALS = 800;

  private static final double FOUR_DEVIATIONS = 0.2;
  private static final double PROCESS_SIGMA = 3e-4;
  private static final int SCANS = 8;

  private final Sample unbiased = Sample.of(SampleGrids.mesh());
  private final Random random = new Random(1972);

  /** Every fourth meter has a bias of three sigmas. */
  private Sample biased() {
    Scan scan = unbiased.scan();
    List<Meter> meters =
        IntStream.range(0, scan.size())
            .mapToObj(i -> scan.meter(i).withBiasSigma(i % 4 == 0 ? 3 * scan.sigma(i) : 0))
            .toList();
    return Sample.of(unbiased.truth(), meters);
  }

  /** For each free state, the mean squared error after some scans over the reported variance. */
  private double[] ratios(Sample start, int scans, String estimator, String... options) {
    Problem problem = Setups.series(estimator, options).problem(start);
    int[] free =
        IntStream.range(0, problem.stateCount()).filter(k -> !problem.isFixed(k)).toArray();
    double[] ratios = new double[free.length];
    for (int trial = 0; trial < TRIALS; trial++) {
      Series series = Setups.series(estimator, options);
      double[] biases =
          start.scan().meters().stream().mapToDouble(m -> draw(m.biasSigma())).toArray();
      State truth = start.truth();
      for (int scan = 1; scan < scans; scan++) {
        series.next(read(problem, truth, biases));
        double[] walk = new double[problem.stateCount()];
        IntStream.of(free).forEach(k -> walk[k] = draw(PROCESS_SIGMA));
        truth = truth.plus(walk);
      }
      Estimate last = series.next(read(problem, truth, biases));
      double[] error = last.state().minus(truth);
      Arrays.setAll(
          ratios, j -> ratios[j] + Math.pow(error[free[j]], 2) / last.variance(free[j]) / TRIALS);
    }
    return ratios;
  }

  private Problem read(Problem problem, State truth, double[] biases) {
    double[] values = problem.equations().readings(truth);
    Arrays.setAll(values, i -> values[i] + biases[i] + draw(problem.sigma(i)));
    return problem.withScan(problem.scan().withValues(values));
  }

  private double draw(double sigma) {
    return sigma * random.nextGaussian();
  }

  private static void assertHonest(double[] ratios) {
    assertThat(Arrays.stream(ratios))
        .hasSize(17)
        .allSatisfy(ratio -> assertThat(ratio).isCloseTo(1, within(FOUR_DEVIATIONS)));
  }

  @Test
  void leastSquares() {
    assertHonest(ratios(unbiased, 1, "wls"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bias=ignore", "bias=as-noise"})
  void leastSquaresWithBiasedMeters(String bias) {
    assertHonest(ratios(biased(), 1, "wls", bias));
  }

  @Test
  void leastAbsoluteValue() {
    assertHonest(ratios(unbiased, 1, "lav"));
  }

  @Test
  void kalmanOnARandomWalkWithBiasedMeters() {
    assertHonest(ratios(biased(), SCANS, "kalman", "process-sigma=" + PROCESS_SIGMA));
  }

  @Test
  void kalmanClaimsFarTooMuchIfItIgnoresTheBias() {
    double[] ratios =
        ratios(biased(), SCANS, "kalman", "process-sigma=" + PROCESS_SIGMA, "bias=ignore");
    assertThat(Arrays.stream(ratios).average().orElseThrow()).isGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"references=1", "references=7", "references=all"})
  void lineFlow(String references) {
    assertHonest(ratios(unbiased, 1, "line-flow", references));
  }
}
