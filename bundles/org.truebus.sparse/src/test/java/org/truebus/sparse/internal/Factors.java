package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.truebus.sparse.internal.HalfSolver.Half;

/** Factorizes as the product does, and compares all that a factor gives with dense arithmetic. */
final class Factors {
  private static final double CLOSE = 1e-7;

  private Factors() {}

  static NormalFactor factorize(WeightedRows problem, Optional<NormalPattern> known) {
    return NormalPattern.factorize(
        problem,
        known,
        pattern -> {
          NormalFactor factor = new NormalFactor(pattern);
          factor.factorize(problem.a(), problem.weight(), problem.slack(), problem.fixed());
          return factor;
        });
  }

  static void assertExact(NormalFactor factor, WeightedRows problem) {
    double[][] rows = Dense.of(problem.a());
    double[][] saddle = NormalFactorTest.saddle(rows, problem.weight(), problem.slack());
    double[][] covariance = Dense.inverse(saddle);
    covariance[0][0] = 0;
    assertThat(factor.logDeterminant()).isCloseTo(logDeterminant(saddle), within(CLOSE));

    double[] x = new Random(0).doubles(rows[0].length).toArray();
    double[] expected = Arrays.copyOf(Dense.times(covariance, x), x.length);
    factor.solve(x, new double[rows.length]);
    assertThat(x).containsExactly(expected, within(CLOSE));

    NormalInverse inverse = new NormalInverse(factor);
    for (int k = 0; k < x.length; k++) {
      assertThat(inverse.variance(k)).isCloseTo(covariance[k][k], within(CLOSE));
    }
    double[] variances = inverse.rowVariances(problem.a(), problem.slack());
    HalfSolver solver = new HalfSolver(factor);
    for (int row = 0; row < rows.length; row++) {
      double[] response = Dense.times(covariance, rows[row]);
      double variance = Dense.dot(rows[row], response);
      assertThat(variances[row]).isCloseTo(variance, within(CLOSE * Math.max(1, variance)));
      assertThat(solver.dot(solver.solve(problem.a(), row), solver.solve(problem.a(), row % 2)))
          .isCloseTo(Dense.dot(rows[row % 2], response), within(CLOSE));
      for (int other : new int[] {row, row ^ 1, (row + 2) % rows.length}) {
        Half u = solver.solve(problem.a(), row);
        Half v = solver.solve(problem.a(), other);
        double expectedDot = Dense.dot(rows[other], response);
        double close = CLOSE * Math.max(1, Math.abs(expectedDot));
        assertThat(solver.dot(u, v)).isCloseTo(expectedDot, within(close));
        assertThat(Math.sqrt(HalfSolver.squaredBound(u, v)))
            .isGreaterThan(Math.abs(expectedDot) - close);
      }
    }
  }

  /** The gain comes first and is definite, so no pivoting is needed. */
  private static double logDeterminant(double[][] saddle) {
    double sum = 0;
    for (int j = 0; j < saddle.length; j++) {
      sum += Math.log(Math.abs(saddle[j][j]));
      for (int i = j + 1; i < saddle.length; i++) {
        double times = saddle[i][j] / saddle[j][j];
        for (int k = j; k < saddle.length; k++) {
          saddle[i][k] -= times * saddle[j][k];
        }
      }
    }
    return sum;
  }
}
