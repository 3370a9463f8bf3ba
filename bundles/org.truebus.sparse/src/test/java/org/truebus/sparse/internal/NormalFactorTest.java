package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.sparse.internal.HalfSolver.Half;

/** The factor, the selected inverse and the half solves, against a dense inverse. */
class NormalFactorTest {
  private static final double CLOSE = 1e-8;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithTheDenseInverse(int seed) {
    Random random = new Random(seed);
    int columns = seed == 0 ? 1 : 3 + 2 * seed;
    BlockMatrix a = Dense.randomRows(random, columns);
    double[] weight = random.doubles(6 * columns, 0.5, 2).toArray();
    double[] slack = new double[weight.length];
    Arrays.fill(slack, Double.POSITIVE_INFINITY);
    BitSet bordered = new BitSet();
    for (int k = 0; seed % 2 == 1 && k < columns / 4; k++) {
      int row = 2 * (columns + 4 * k + 1) + random.nextInt(2);
      slack[row] = random.nextBoolean() ? 0 : 0.1;
      bordered.set(row / 2);
    }
    BitSet fixed = new BitSet();
    fixed.set(0);
    NormalFactor factor = new NormalFactor(new NormalPattern(a.pattern(), bordered));
    factor.factorize(a, weight, slack, fixed);
    double[][] rows = Dense.of(a);
    double[][] covariance = Dense.inverse(saddle(rows, weight, slack));
    covariance[0][0] = 0;

    double[] x = random.doubles(2 * columns).toArray();
    double[] expected = Arrays.copyOf(Dense.times(covariance, x), x.length);
    factor.solve(x, new double[weight.length]);
    assertThat(x).containsExactly(expected, within(CLOSE));

    NormalInverse inverse = new NormalInverse(factor);
    for (int k = 0; k < x.length; k++) {
      assertThat(inverse.variance(k)).isCloseTo(covariance[k][k], within(CLOSE));
    }
    double[] variances = inverse.rowVariances(a, slack);
    HalfSolver solver = new HalfSolver(factor);
    for (int row = 0; row < rows.length; row++) {
      double[] response = Dense.times(covariance, rows[row]);
      int other = random.nextInt(rows.length);
      assertThat(variances[row]).isCloseTo(Dense.dot(rows[row], response), within(CLOSE));
      Half u = solver.solve(a, row);
      Half v = solver.solve(a, other);
      double expectedDot = Dense.dot(rows[other], response);
      assertThat(solver.dot(u, v)).isCloseTo(expectedDot, within(CLOSE));
      assertThat(Math.sqrt(HalfSolver.squaredBound(u, v)))
          .isGreaterThan(Math.abs(expectedDot) - CLOSE);
    }
  }

  /** The gain, bordered by its constraints, with the first unknown cut loose. */
  static double[][] saddle(double[][] rows, double[] weight, double[] slack) {
    int n = rows[0].length;
    int[] held = IntStream.range(0, slack.length).filter(r -> Double.isFinite(slack[r])).toArray();
    double[][] matrix = new double[n + held.length][n + held.length];
    for (int i = 1; i < n; i++) {
      for (int r = 0; r < rows.length; r++) {
        for (int j = 1; j < n && rows[r][i] != 0; j++) {
          matrix[i][j] += rows[r][i] * weight[r] * rows[r][j];
        }
      }
      for (int k = 0; k < held.length; k++) {
        matrix[i][n + k] = rows[held[k]][i];
        matrix[n + k][i] = rows[held[k]][i];
        matrix[n + k][n + k] = -slack[held[k]];
      }
    }
    matrix[0][0] = 1;
    return matrix;
  }

  @Test
  void ordersALatticeWithFarLessFillThanABand() {
    int side = 60;
    RowPattern.Builder edges = new RowPattern.Builder(side * side);
    for (int v = 0; v < side * side; v++) {
      for (int next : new int[] {v % side == side - 1 ? v : v + 1, v + side}) {
        edges.add(v);
        edges.add(next < side * side ? next : v);
        edges.endRow();
      }
    }
    assertThat(new NormalPattern(edges.build(), new BitSet()).factorBlocks())
        .isLessThan(side * side * side / 3);
  }
}
