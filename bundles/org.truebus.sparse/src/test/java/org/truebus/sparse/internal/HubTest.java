package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.sparse.internal.Factors.assertExact;
import static org.truebus.sparse.internal.Factors.factorize;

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
}
