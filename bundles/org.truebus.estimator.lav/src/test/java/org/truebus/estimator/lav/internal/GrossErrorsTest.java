package org.truebus.estimator.lav.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Settings;

class GrossErrorsTest {
  private final Grid grid = Networks.transmission(120, 1);
  private final Metering metering = new Metering(grid).full();

  private static Estimate solve(Problem problem) {
    return new LeastAbsoluteValue().open(Settings.DEFAULTS).estimate(problem, Cancellation.NEVER);
  }

  @ParameterizedTest
  @ValueSource(doubles = {25, 1e3, 1e5})
  void isUnmovedByGrossErrorsOfAnySize(double sigmas) {
    for (int k = 0; k < grid.branchCount(); k++) {
      metering.add(MeterType.P, grid.branch(k).to(), k).add(MeterType.Q, grid.branch(k).to(), k);
    }
    Scan scan = metering.exact();
    for (int meter : new Random(118).ints(5, 0, scan.size()).toArray()) {
      scan = Metering.withError(scan, meter, sigmas);
    }
    Problem problem = Problem.of(grid, scan);

    assertThat(solve(problem).state().distanceTo(metering.truth())).isLessThan(1e-6);
    assertThat(
            new LeastSquares()
                .solve(problem, Cancellation.NEVER)
                .state()
                .distanceTo(metering.truth()))
        .isGreaterThan(1e-3);
  }

  @Test
  void settlesBelowTheCostOfLeastSquares() {
    Problem problem = Problem.of(grid, Metering.withNoise(metering.exact(), new Random(1)));
    Cost cost = new Cost(problem);
    State fit = new LeastSquares().solve(problem, Cancellation.NEVER).state();

    assertThat(cost.of(problem.residualsAt(solve(problem).state())))
        .isLessThan(0.97 * cost.of(problem.residualsAt(fit)));
  }
}
