package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long rows, and many constraints on one unknown: exact answers from a sparse factor. */
class HubTest {
  private static final double CLOSE = 1e-7;
  private static final double NO_MULTIPLIER = Double.POSITIVE_INFINITY;

  static IntStream seeds() {
    return IntStream.range(0, 16);
  }

  /** Column 0 is the hub. Row 0 has every column, and each other row its own and the hub. */
  private static RowPattern star(int columns) {
    RowPattern.Builder rows = new RowPattern.Builder(columns);
    IntStream.range(0, columns).forEach(rows::add);
    rows.endRow();
    for (int leaf = 1; leaf < columns; leaf++) {
      rows.add(0);
      rows.add(leaf);
      rows.endRow();
    }
    rows.add(0);
    rows.endRow();
    return rows.build();
  }

  private static WeightedRows problem(int columns, Random random) {
    BlockMatrix a = Dense.filled(star(columns), random);
    for (int row = 1; row <= columns; row++) {
      a.add(a.pattern.end(row) - 1, 8, 0, 0, 8);
    }
    double[] slack = new double[2 * a.pattern.rows()];
    Arrays.fill(slack, NO_MULTIPLIER);
    BitSet fixed = new BitSet();
    fixed.set(0);
    return new WeightedRows(a, random.doubles(slack.length, 0.5, 2).toArray(), slack, fixed);
  }

  private static NormalFactor factorize(WeightedRows problem, Optional<NormalPattern> known) {
    return NormalPattern.factorize(
        problem,
        known,
        pattern -> {
          NormalFactor factor = new NormalFactor(pattern);
          factor.factorize(problem.a(), problem.weight(), problem.slack(), problem.fixed());
          return factor;
        });
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithTheDenseInverse(int seed) {
    Random random = new Random(seed);
    WeightedRows problem = problem(SplitRows.LONGEST + 1 + seed, random);
    switch (seed % 4) {
      case 0 -> problem.weight()[0] = 0;
      case 1 -> problem.weight()[1] = 1e-12;
      case 2 -> Arrays.fill(problem.weight(), 6, 8, 0); // Only the long row determines column 3.
      default -> problem.weight()[0] = 1e3;
    }
    if (seed / 4 % 2 == 1) {
      problem.slack()[seed % 4 == 0 ? 1 : 0] = seed < 8 ? 0 : 0.1;
    }
    if (seed >= 8) {
      Arrays.fill(problem.slack(), 11, 60, 0);
    }
    assertExact(factorize(problem, Optional.empty()), problem);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-7})
  void analysesAgainWhenAMultiplierLosesItsEarlyPivot(double pivot) {
    WeightedRows problem = problem(20, new Random(1));
    problem.slack()[11] = 0;
    NormalPattern first = factorize(problem, Optional.empty()).pattern();
    assertThat(factorize(problem, Optional.of(first)).pattern()).isSameAs(first);

    problem.a().set(problem.a().pattern.end(5) - 1, 1, 1, pivot, pivot);
    assertExact(factorize(problem, Optional.of(first)), problem);
  }

  @Test
  void ignoresALongConstraintThatFollowsFromOthers() {
    WeightedRows problem = problem(100, new Random(2));
    Arrays.fill(problem.slack(), 0, 200, 0);
    problem.fixed().set(1);
    NormalFactor factor = factorize(problem, Optional.empty());
    assertThat(factor.dependentConstraints()).isEqualTo(2);
    assertThat(factor.lostUnknowns()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, NO_MULTIPLIER})
  void theFactorGrowsInProportionToTheLeaves(double slack) {
    int columns = 10_000;
    WeightedRows problem = problem(columns, new Random(3));
    Arrays.fill(problem.slack(), 0, columns, slack);
    assertThat(factorize(problem, Optional.empty()).pattern().factorBlocks())
        .isLessThan(15 * columns);
  }

  @Test
  void aLongRowLeavesOnlyGivenColumnsFree() {
    int columns = 5_000;
    RowPattern rows = star(columns);
    long[] coefficients = new Random(4).longs(rows.entries(), 1, 1_000_000).toArray();
    BitSet inUse = new BitSet();
    inUse.set(0, rows.rows());
    assertThat(new RowSpace(rows, coefficients, inUse).dependency()).doesNotContain(0);

    inUse.clear(7);
    RowSpace critical = new RowSpace(rows, coefficients, inUse);
    assertThat(critical.nullVector()).containsOnly(0);
    assertThat(critical.dependency()).containsOnly(0);

    inUse.clear(2_000);
    inUse.clear(4_000);
    RowSpace open = new RowSpace(rows, coefficients, inUse);
    assertThat(IntStream.range(0, columns).filter(open::isFree))
        .hasSize(2)
        .isSubsetOf(7, 2_000, 4_000);
    assertThat(open.evaluate(0, open.nullVector())).isZero();
    assertThat(IntStream.of(0, 7, 2_000, 4_000).mapToObj(open::add))
        .containsExactly(false, true, true, false);
  }

  private static void assertExact(NormalFactor factor, WeightedRows problem) {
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
