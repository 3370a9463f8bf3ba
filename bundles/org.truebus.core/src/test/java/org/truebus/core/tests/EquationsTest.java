package org.truebus.core.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/** The equations of the network and of its meters. */
class EquationsTest {
  private static Sketch square() {
    return Sketch.of("AB BC CD AD BD").loads("BCD");
  }

  @Test
  void theLoadFlowAvoidsTheLowVoltageSolution() {
    for (int degrees = -180; degrees < 180; degrees += 30) {
      Grid grid =
          square().transformer("DE", 1, degrees).line("EF", 0.01, 0.05, 0).loads("EF").grid();
      assertThat(LoadFlow.solve(grid).state().vm(5)).as("%d degrees", degrees).isGreaterThan(0.85);
    }
  }

  @Test
  void derivativesAgreeWithFiniteDifferences() {
    Grid grid =
        square()
            .line("AB2", 0.02, 0.09, 0.05)
            .transformer("CE", 1.05, 30)
            .transformer("DE", 0.95, -10)
            .breaker("EF", true)
            .change("BD", b -> b.withStatus(true, false))
            .capacitor('F', 0.3)
            .grid();
    Topology topology = Topology.of(grid);
    List<Meter> meters = new ArrayList<>();
    for (MeterType type : MeterType.values()) {
      IntStream.range(0, grid.busCount())
          .forEach(bus -> meters.add(Meter.of("", type, bus, Meter.AT_BUS)));
      for (int k = 0; k < grid.branchCount() && !type.isVoltage(); k++) {
        meters.add(Meter.of("", type, grid.branch(k).from(), k));
        meters.add(Meter.of("", type, grid.branch(k).to(), k));
      }
    }
    MeterEquations equations = MeterEquations.of(topology, meters);
    Random random = new Random(5);
    for (int trial = 0; trial < 20; trial++) {
      State state = State.of(topology, random.doubles(topology.stateCount(), 0.8, 1.2).toArray());
      double[] step = random.doubles(topology.stateCount(), -1e-7, 1e-7).toArray();
      double[] up = equations.readings(state.plus(step));
      double[] down = equations.readings(state.plus(Arrays.stream(step).map(d -> -d).toArray()));
      double[] predicted = equations.jacobian(state).times(step);
      for (int i = 0; i < meters.size(); i++) {
        assertThat(equations.residual(i, up[i], down[i]) / 2)
            .as("%s", meters.get(i))
            .isCloseTo(predicted[i], within(1e-13));
      }
    }
  }
}
