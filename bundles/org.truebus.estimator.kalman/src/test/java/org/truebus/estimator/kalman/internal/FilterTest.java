package org.truebus.estimator.kalman.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;

class FilterTest {
  private final Estimator.Session filter = new Kalman().open(Settings.DEFAULTS);

  @Test
  void refusesALargeNetworkAndNamesTheAlternatives() {
    Grid grid = Networks.transmission(510, 1);
    Problem problem = Problem.of(grid, new Metering(grid).full().exact());

    assertThatThrownBy(() -> filter.estimate(problem, Cancellation.NEVER))
        .isInstanceOf(RefusalException.class)
        .hasMessageContainingAll("500 buses", "510", "tracking", "sequential", "wls");
  }

  private Estimate next(Grid grid, Scan scan) {
    Estimate estimate = filter.estimate(Problem.of(grid, scan), Cancellation.NEVER);
    filter.accept(estimate);
    return estimate;
  }

  @Test
  void averagesAStillStateAndFollowsAJumpAtOnce() {
    Grid grid = Networks.transmission(10, 1);
    Metering still = new Metering(grid).full();
    Random random = new Random(1);
    double filtered = 0;
    double alone = 0;
    for (int scan = 0; scan < 200; scan++) {
      Estimate estimate = next(grid, Metering.withNoise(still.exact(), random));
      State fit = new LeastSquares().solve(estimate.problem(), Cancellation.NEVER).state();
      filtered += Math.pow(estimate.state().distanceTo(still.truth()), 2);
      alone += Math.pow(fit.distanceTo(still.truth()), 2);
    }
    List<Load> heavy =
        grid.loads().stream().map(load -> new Load(load.bus(), 1.3 * load.p(), load.q())).toList();
    Metering jumped = new Metering(grid.withSchedule(heavy, grid.generators())).full();

    Estimate estimate = next(grid, jumped.exact());

    assertThat(filtered).isLessThan(alone / 2);
    assertThat(estimate.findings()).isEmpty();
    assertThat(estimate.state().distanceTo(jumped.truth())).isLessThan(2e-4);
  }
}
