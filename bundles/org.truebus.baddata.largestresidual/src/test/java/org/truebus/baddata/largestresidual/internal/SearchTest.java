package org.truebus.baddata.largestresidual.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.Settings;

/** The scheme by itself, on least squares. The engine's tests take it through the pipeline. */
class SearchTest {
  private static final double THRESHOLD = 4.5;

  private static int[] named(Grid grid, Scan scan, boolean search) {
    LeastSquares fit = new LeastSquares();
    Estimate first = fit.solve(Problem.of(grid, scan), Cancellation.NEVER);
    Identification verdict =
        new LargestResidual()
            .open(Settings.of("search", "" + search))
            .identify(new Inquiry("wls", fit::solve, first, THRESHOLD, Cancellation.NEVER));
    return verdict.badMeters().stream().mapToInt(BadMeter::meter).sorted().toArray();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void namesErrorsThatAreScatteredOverALargeNetwork(boolean search) {
    Grid grid = Networks.transmission(600, 2);
    Scan scan = Metering.withNoise(new Metering(grid).full().exact(), new Random(1));
    int[] planted = IntStream.iterate(7, i -> i < 3000, i -> i + 151).toArray();
    for (int meter : planted) {
      scan = Metering.withError(scan, meter, meter % 2 == 0 ? 25 : -25);
    }

    assertThat(named(grid, scan, search)).containsExactly(planted);
  }

  @Test
  void theSearchSeesThroughAFlowAndAnInjectionThatAgree() {
    Grid grid = Networks.transmission(30, 2);
    Scan exact = new Metering(grid).full().exact();
    int[] missed = new int[2];
    for (Branch branch : grid.branches()) {
      String place = "p:" + grid.bus(branch.from()).id();
      int[] pair = {Metering.index(exact, place), Metering.index(exact, place + "/" + branch.id())};
      Scan scan = exact;
      for (int meter : pair) {
        scan = scan.withValue(meter, scan.value(meter) + 0.2);
      }
      missed[0] += Arrays.equals(named(grid, scan, false), pair) ? 0 : 1;
      missed[1] += Arrays.equals(named(grid, scan, true), pair) ? 0 : 1;
    }

    assertThat(missed[1]).isLessThan(missed[0] / 2);
  }

  /** An error next door makes it look bad again, and taking it back would cost an estimate. */
  @Test
  void aMeterThatHasJumpedBackIsNotSetAsideFirst() {
    Grid grid = Networks.transmission(30, 2);
    Scan exact = new Metering(grid).full().exact();
    String place = "p:" + grid.bus(grid.branch(0).from()).id();
    int injection = Metering.index(exact, place);
    int flow = Metering.index(exact, place + "/" + grid.branch(0).id());
    Random random = new Random(1);
    BadDataScheme.Session series = new LargestResidual().open(Settings.DEFAULTS);
    LeastSquares fit = new LeastSquares();
    List<Integer> setAside = new ArrayList<>();
    Estimator.Session noting =
        (problem, cancellation) -> {
          problem.metersNotInUse().forEach(setAside::add);
          return fit.solve(problem, cancellation);
        };

    for (Scan scan :
        List.of(
            exact, Metering.withError(exact, injection, 40), Metering.withError(exact, flow, 40))) {
      Problem problem = Problem.of(grid, Metering.withNoise(scan, random));
      Estimate first = fit.solve(problem, Cancellation.NEVER);
      series.identify(new Inquiry("wls", noting, first, THRESHOLD, Cancellation.NEVER));
    }

    assertThat(setAside).containsExactly(injection, flow);
  }
}
