package org.truebus.estimator.lineflow.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;

class DropFitterTest {
  private static Estimate solve(Grid grid, Scan scan) {
    Estimator.Session session = new LineFlow().open(Settings.DEFAULTS);
    MeterEquations equations = MeterEquations.of(grid, scan.meters());
    BitSet chosen = session.select(equations, scan, Observability.available(equations, scan));
    return session.estimate(Observability.of(equations, chosen).problem(scan), Cancellation.NEVER);
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 300})
  void recoversTheLoadFlowAcrossTapsAndAPhaseShifter(int buses) {
    Grid plain = Networks.transmission(buses, 1);
    Grid grid = plain.withBranch(0, plain.branch(0).withTap(0.98, Math.toRadians(3)));
    Metering metering = new Metering(grid).full();

    Estimate estimate = solve(grid, metering.exact());

    assertThat(estimate.problem().observability().isComplete()).isTrue();
    assertThat(estimate.state().distanceTo(metering.truth())).isLessThan(1e-7);
    assertThat(estimate.factorizations()).isOne();
  }

  @Test
  void anErrorInTheReferenceVoltageShiftsTheLevelAndSparesTheMegawatts() {
    Grid grid = Networks.transmission(120, 1);
    Metering metering = new Metering(grid).full();
    Scan scan = metering.exact();
    int reference = Metering.index(scan, "v:1");

    State state = solve(grid, scan.withValue(reference, scan.value(reference) + 0.01)).state();

    for (int bus = 0; bus < grid.busCount(); bus++) {
      assertThat(state.vm(bus) - metering.truth().vm(bus)).isCloseTo(0.01, within(0.002));
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      assertThat(state.flow(k).pFrom()).isCloseTo(metering.truth().flow(k).pFrom(), within(0.002));
    }
  }
}
