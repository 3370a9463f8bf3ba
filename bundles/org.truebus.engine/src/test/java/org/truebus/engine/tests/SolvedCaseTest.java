package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;

class SolvedCaseTest {
  private static final Grid GRID = Networks.transmission(60, 3);

  /** Checks that a load flow from a flat start returns the estimate, with and without limits. */
  private static SolvedCase reproduced(ScanResult result) {
    SolvedCase solved = result.solvedCase();
    Grid grid = solved.grid();
    List<Integer> slacks = Controls.of(solved.state().topology()).slackBuses().boxed().toList();
    Grid flat =
        grid.withBuses(
            IntStream.range(0, grid.busCount())
                .mapToObj(
                    bus -> slacks.contains(bus) ? grid.bus(bus) : grid.bus(bus).withVoltage(1, 0))
                .toList());
    for (LoadFlow flow : List.of(LoadFlow.solve(flat), LoadFlow.solve(grid, true))) {
      assertThat(flow.converged()).isTrue();
      assertThat(Estimates.voltageError(result, flow.state())).isLessThan(1e-7);
      assertThat(flow.state().distanceTo(solved.state())).isLessThan(1e-7);
    }
    return solved;
  }

  private static Grid scaled(Grid grid, double level) {
    return grid.withSchedule(
        grid.loads().stream().map(it -> it.withPower(level * it.p(), level * it.q())).toList(),
        grid.generators().stream().map(it -> it.withOutput(level * it.p(), it.q())).toList());
  }

  private static double load(Grid grid) {
    return grid.loads().stream().mapToDouble(Load::p).sum();
  }

  @Test
  void holdsTheTrueLoadAndNotTheCases() {
    Grid truth = scaled(GRID, 0.8);
    SolvedCase solved = reproduced(Estimates.estimate(GRID, new Metering(truth).full().exact()));
    assertThat(load(solved.grid())).isCloseTo(load(truth), within(1e-5));
    assertThat(solved.filledBuses()).isEmpty();
  }

  @Test
  void returnsANoisyEstimateOfAnUncertainModel() {
    Scan scan = Metering.withNoise(new Metering(scaled(GRID, 0.8)).full().exact(), new Random(1));
    reproduced(Estimates.estimate(GRID, scan));
    Grid fitted = reproduced(Estimates.byDefault(GRID).modelError(3).build().estimate(scan)).grid();
    assertThat(fitted.branches()).isNotEqualTo(GRID.branches());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.4, 0.6, 0.7})
  void returnsWhatThinMeteringSees(double kept) {
    Grid grid = Networks.withCouplers(GRID, 5, 17, 30);
    Scan full = Metering.withNoise(new Metering(scaled(grid, 0.8)).full().exact(), new Random(2));
    Random random = new Random(3);
    for (int trial = 0; trial < 5; trial++) {
      double[] values = full.values();
      Arrays.setAll(values, i -> i == 0 || random.nextDouble() < kept ? values[i] : Double.NaN);
      ScanResult result = Estimates.fit(grid, full.withValues(values));
      if (result.state().isPresent()) {
        assertThat(reproduced(result).filledBuses())
            .containsExactlyElementsOf(
                result.buses().stream()
                    .filter(bus -> bus.state() == BusResult.State.UNOBSERVABLE)
                    .map(BusResult::id)
                    .toList());
      }
    }
  }

  @Test
  void fillsAnUnobservableAreaSoThatItTakesTheMeteredFlow() {
    Grid grid = Sketch.of("AB BC CD").loads("CD").grid();
    Scan scan = new Metering(scaled(grid, 0.5)).add("v:A pq:A/AB").exact();
    SolvedCase solved = reproduced(Estimates.estimate(grid, scan));
    assertThat(solved.filledBuses()).containsExactly("C", "D");
    assertThat(solved.notes()).singleElement().asString().contains("unobservable buses C and D");
    assertThat(solved.grid().loads())
        .hasSize(2)
        .allSatisfy(load -> assertThat(load.p()).isCloseTo(0.15, within(0.002)));
  }

  @Test
  void balancesAnIslandThatOnlyItsMetersShowToBeLive() {
    Grid truth = Sketch.of("AB CD").loads("BD").generator('C').grid();
    Grid grid = truth.withSchedule(truth.loads(), truth.generators().subList(0, 1));
    SolvedCase solved = reproduced(Estimates.fit(grid, new Metering(truth).full().exact()));
    assertThat(solved.grid().generators().get(1).id()).isEqualTo("source-C");
    assertThat(solved.grid().generators().get(1).p()).isCloseTo(0.3, within(0.002));
  }
}
