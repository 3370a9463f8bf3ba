package org.truebus.core.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;

/** Removals on one factorization, against a new factorization after each. */
public class SuspectsTest implements Cases {
  private static final double THRESHOLD = 4.5;
  private static final int ERRORS = 25;

  @ParameterizedTest
  @ValueSource(ints = {57, 300, 1354})
  void eachRemovalLeavesTheResidualsOfAFreshFit(int buses) {
    Grid grid = mesh(buses);
    Random random = new Random(1);
    Scan scan = Metering.withNoise(new Metering(grid).full().exact(), random);
    for (int k = 0; k < ERRORS; k++) {
      scan = Metering.withError(scan, random.nextInt(scan.size()), 15 + random.nextInt(20));
    }
    Problem problem = Problem.of(grid, scan);
    State state = new LeastSquares().solve(problem, Cancellation.NEVER).state();
    Residuals first = Residuals.of(problem, state);
    int[] candidates = first.above(THRESHOLD).toArray();
    Suspects suspects = Suspects.above(first, THRESHOLD, candidates.length);

    while (suspects.hasNext()) {
      Residuals fresh = Residuals.of(problem, state);
      double largest =
          Arrays.stream(candidates)
              .filter(problem::isInUse)
              .mapToDouble(i -> Math.abs(fresh.normalized(i)))
              .filter(Double::isFinite)
              .max()
              .orElseThrow();
      assertThat(suspects.largest()).isCloseTo(largest, within(0.02));
      int removed = suspects.removeWorst();
      assertThat(Math.abs(fresh.normalized(removed))).isCloseTo(largest, within(0.02));
      problem = problem.without(removed);
    }
    assertThat(problem.metersNotInUse().count()).isGreaterThan(ERRORS / 2);
  }
}
