package org.truebus.core.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Gradient;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.loadflow.Reflow;

class ReflowTest {
  private static final double STEP = 1e-4;

  private final Grid grid = Networks.withCouplers(Networks.transmission(30, 4), 3, 11);

  private static Grid without(Grid grid, int branch) {
    return grid.withBranch(branch, grid.branch(branch).withStatus(false, false));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachOutageIsThatOfAFreshLoadFlow(boolean reactiveLimits) {
    for (Grid whole : List.of(grid, Networks.feeder(20, 1))) {
      Reflow reflow = new Reflow(LoadFlow.solve(whole, reactiveLimits), reactiveLimits);
      for (int k = 0; k < whole.branchCount(); k++) {
        LoadFlow fresh = LoadFlow.solve(without(whole, k), reactiveLimits);
        LoadFlow again = reflow.solve(Topology.of(without(whole, k)));
        assertEquals(fresh.converged(), again.converged());
        if (fresh.converged()) {
          assertArrayEquals(fresh.state().vector(), again.state().vector(), 1e-8);
        }
      }
    }
  }

  @Test
  void anAnswerDoesNotDependOnTheOneBefore() {
    LoadFlow base = LoadFlow.solve(grid);
    Reflow used = new Reflow(base, false);
    for (int k = 0; k < grid.branchCount(); k++) {
      Topology changed = Topology.of(without(grid, k));
      assertArrayEquals(
          new Reflow(base, false).solve(changed).state().vector(),
          used.solve(changed).state().vector());
    }
  }

  @Test
  void solvesWhatTheBaseHasNoPlaceFor() {
    for (int k = 0; k < grid.branchCount(); k++) {
      State closed =
          new Reflow(LoadFlow.solve(without(grid, k)), false).solve(Topology.of(grid)).state();
      assertArrayEquals(LoadFlow.solve(grid).state().vector(), closed.vector(), 1e-8);
    }
  }

  @Test
  void gradientsAreThoseOfFiniteDifferences() {
    LoadFlow base = LoadFlow.solve(grid);
    Reflow reflow = new Reflow(base, false);
    int bus = grid.loads().get(5).bus();
    assertGradient(reflow.ofVoltage(base, bus), state -> state.vm(bus));
    int tie = grid.branchCount() - 1;
    assertTrue(base.state().topology().tie(tie) != Topology.NONE);
    for (int k : new int[] {2, tie}) {
      assertGradient(
          reflow.ofFlow(base, k, grid.branch(k).to(), 0.6, -0.8),
          state -> 0.6 * state.flow(k).pTo() - 0.8 * state.flow(k).qTo());
    }
  }

  private void assertGradient(Gradient gradient, ToDoubleFunction<State> result) {
    for (int k = 0; k < 2 * grid.busCount(); k += 3) {
      int at = k;
      assertSlope(gradient.byPower()[k], result, step -> injecting(at / 2, at % 2, step));
    }
    for (int k = 0; k < 4 * grid.branchCount(); k += 3) {
      int at = k;
      assertSlope(gradient.byError()[k], result, step -> erring(at / 4, at % 4, step));
    }
    Topology topology = Topology.of(grid);
    for (Generator unit : grid.generators()) {
      int first = topology.bus(topology.node(unit.bus()));
      assertSlope(gradient.byVoltage()[2 * first + 1], result, step -> raising(unit.bus(), step));
    }
  }

  private static void assertSlope(
      double slope, ToDoubleFunction<State> result, DoubleFunction<Grid> moved) {
    double up = result.applyAsDouble(LoadFlow.solve(moved.apply(STEP)).state());
    double down = result.applyAsDouble(LoadFlow.solve(moved.apply(-STEP)).state());
    assertEquals((up - down) / (2 * STEP), slope, 1e-5);
  }

  private Grid injecting(int bus, int part, double step) {
    List<Load> loads = new ArrayList<>(grid.loads());
    loads.add(new Load(bus, part == 0 ? -step : 0, part == 1 ? -step : 0));
    return grid.withSchedule(loads, grid.generators());
  }

  private Grid erring(int index, int parameter, double step) {
    Branch branch = grid.branch(index);
    PiSection pi = branch.section();
    double[] values = {pi.r(), pi.x(), pi.bFrom(), pi.bTo()};
    values[parameter] *= 1 + step;
    return grid.withBranch(
        index,
        branch.withSection(
            new PiSection(values[0], values[1], pi.gFrom(), values[2], pi.gTo(), values[3])));
  }

  private Grid raising(int bus, double step) {
    return grid.withSchedule(
        grid.loads(),
        grid.generators().stream()
            .map(
                unit ->
                    unit.bus() == bus
                        ? unit.withControl(unit.voltage() + step, unit.minQ(), unit.maxQ())
                        : unit)
            .toList());
  }
}
