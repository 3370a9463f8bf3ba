package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;

class SequentialTest {
  private static final double PRIOR = 0.01;

  private final Sample mesh = Sample.of(SampleGrids.mesh());

  @Test
  void aRestartOnASteadyStateAsksForLessProcessNoise() {
    Series series = Setups.series("sequential", "process-sigma=0.1");
    series.next(mesh);

    Estimate estimate = series.next(mesh.noisy(1));

    assertThat(estimate.findings()).anyMatch(f -> f.message().contains("lower process-sigma"));
  }

  /** Van Overbeek's recursion on dense vectors, linearized anew for each meter. */
  @Test
  void takesOneMeterAtATimeWithADiagonalCovariance() {
    Series series =
        Setups.series(
            "sequential",
            "covariance=reset",
            "reset-sigma=" + PRIOR,
            "order=file",
            "restart=false");
    State state = series.next(mesh).state();
    // Little noise keeps the network's equations linear.
    Random random = new Random(1974);
    double[] values = mesh.scan().values();
    Arrays.setAll(values, i -> values[i] + 1e-5 * random.nextGaussian());
    Problem problem = series.problem(new Sample(mesh.truth(), mesh.scan().withValues(values)));
    double[] p = new double[problem.stateCount()];
    Arrays.setAll(p, k -> problem.isFixed(k) ? 0 : PRIOR * PRIOR);
    for (int meter = 0; meter < values.length; meter++) {
      double[] unit = new double[values.length];
      unit[meter] = 1;
      double[] g = problem.equations().jacobian(state).transposeTimes(unit);
      double spread =
          IntStream.range(0, p.length).mapToDouble(k -> g[k] * p[k] * g[k]).sum()
              + Math.pow(problem.sigma(meter), 2);
      double[] gain = IntStream.range(0, p.length).mapToDouble(k -> p[k] * g[k] / spread).toArray();
      double residual = problem.residualsAt(state)[meter];
      state = state.plus(Arrays.stream(gain).map(k -> k * residual).toArray());
      Arrays.setAll(p, k -> p[k] * (1 - gain[k] * g[k]));
    }

    Estimate estimate = series.next(problem);

    assertThat(state.distanceTo(mesh.truth())).isGreaterThan(1e-6);
    assertThat(estimate.state().distanceTo(state)).isLessThan(1e-9);
    assertThat(estimate.factorizations()).isZero();
  }

  private State secondScan(String option) {
    Series series = Setups.series("sequential", option);
    series.next(mesh);
    return series.next(mesh.noisy(1)).state();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "order=voltages-first",
        "order=flows-first",
        "order=file",
        "covariance=reset",
        "process-sigma=0.001"
      })
  void eachOptionHasItsEffect(String option) {
    assertThat(secondScan(option).distanceTo(secondScan("order=stiffest-last")))
        .isGreaterThan(1e-6);
  }
}
