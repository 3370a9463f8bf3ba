package org.truebus.sparse.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.truebus.sparse.internal.Factors.assertExact;
import static org.truebus.sparse.internal.Factors.factorize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A meshed network with an injection at each bus and a flow on each branch. */
class AugmentedRowsTest {
  private static final int BUSES = AugmentedRows.LEAST_COLUMNS;
  private static final int HUBS = 12;

  /** This bus has no injection, and hangs from hub 0 by the first branch. */
  private static final int LEAF = BUSES - 1;

  private static final int LEAF_FLOW = BUSES - 1;

  /** Row k is the injection at bus k, and the flows follow. Each other bus joins two hubs. */
  private static WeightedRows network(Random random) {
    List<int[]> branches = new ArrayList<>(List.of(new int[] {0, LEAF}));
    for (int bus = HUBS; bus < LEAF; bus++) {
      branches.add(new int[] {bus, bus % HUBS});
      branches.add(new int[] {(bus + 1 + random.nextInt(3)) % HUBS, bus});
    }
    RowPattern.Builder rows = new RowPattern.Builder(BUSES);
    for (int bus = 0; bus < LEAF; bus++) {
      rows.add(bus);
      for (int[] ends : branches) {
        if (ends[0] == bus || ends[1] == bus) {
          rows.add(ends[0] + ends[1] - bus);
        }
      }
      rows.endRow();
    }
    for (int[] ends : branches) {
      IntStream.of(ends).forEach(rows::add);
      rows.endRow();
    }
    BlockMatrix a = Dense.filled(rows.build(), random);
    double[] slack = new double[2 * a.pattern.rows()];
    Arrays.fill(slack, Double.POSITIVE_INFINITY);
    BitSet fixed = new BitSet();
    fixed.set(0);
    return new WeightedRows(a, random.doubles(slack.length, 0.5, 2).toArray(), slack, fixed);
  }

  @Test
  void theInjectionsAtHubsGiveTheSameAnswersFromASmallerFactor() {
    WeightedRows problem = network(new Random(1));
    NormalFactor factor = factorize(problem, Optional.empty());
    assertThat(factor.pattern.augmented.chosen).containsExactly(IntStream.range(0, HUBS).toArray());
    assertThat(factor.pattern.factorBlocks())
        .isLessThan(new NormalPattern(problem.a().pattern, new BitSet()).factorBlocks() / 2);
    assertExact(factor, problem);
  }

  @Test
  void aRowThatIsSetAsideKeepsItsCovariancesAndTheAnalysis() {
    WeightedRows problem = network(new Random(2));
    NormalPattern first = factorize(problem, Optional.empty()).pattern;
    IntStream.of(0, 3, 4, 5).forEach(row -> problem.weight()[row] = 0);
    problem.weight()[6] = 1e-9;
    problem.weight()[9] = 1e4;
    NormalFactor factor = factorize(problem, Optional.of(first));
    assertThat(factor.pattern).isSameAs(first);
    assertExact(factor, problem);
  }

  @Test
  void constraintsGoTogetherWithAugmentedRows() {
    WeightedRows problem = network(new Random(3));
    IntStream.of(2, 3, 4, 40, 41, 2 * LEAF_FLOW + 7).forEach(row -> problem.slack()[row] = 0);
    problem.slack()[60] = 0.1;
    NormalFactor factor = factorize(problem, Optional.empty());
    assertThat(factor.pattern.augmented.chosen).hasSize(HUBS - 2).doesNotContain(1, 2);
    assertExact(factor, problem);
  }

  @Test
  void aRowReturnsToTheGainWhenItAloneDeterminesAnUnknown() {
    WeightedRows problem = network(new Random(4));
    NormalPattern first = factorize(problem, Optional.empty()).pattern;
    problem.weight()[2 * LEAF_FLOW] = 0;
    NormalFactor factor = factorize(problem, Optional.of(first));
    assertThat(factor.pattern.augmented.chosen).hasSize(HUBS - 1).doesNotContain(0);
    assertExact(factor, problem);
  }

  @Test
  void soDoAllWhenATieIsTooWeak() {
    WeightedRows problem = network(new Random(5));
    problem.weight()[2 * LEAF_FLOW] = 1e-12;
    NormalFactor factor = factorize(problem, Optional.empty());
    assertThat(factor.pattern.augmented.chosen).isEmpty();
    assertExact(factor, problem);
  }
}
