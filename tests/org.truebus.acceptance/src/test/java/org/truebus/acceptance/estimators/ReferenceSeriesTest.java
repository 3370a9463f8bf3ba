package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.ScanSource;

/** The estimators on 100 scans of the IEEE 30, against the errors of reference implementations. */
class ReferenceSeriesTest {
  private static final int BUSES = 30;

  private static List<ScanResult> run(String estimator, String... options) throws IOException {
    Grid grid = Runs.grid("case_ieee30.m");
    Pipeline pipeline = Setups.pipeline(grid, estimator, options);
    List<ScanResult> results = scans(grid).stream().map(pipeline::estimate).toList();
    assertThat(results).hasSize(100).allMatch(result -> result.status() == Status.SOLVED);
    assertThat(results).noneMatch(Setups::restarted);
    return results;
  }

  private static List<Scan> scans(Grid grid) throws IOException {
    try (ScanSource source = Runs.TRUEBUS.openScans(Shared.path("cases/series/meters.csv"), grid)) {
      return source.toList();
    }
  }

  /** The root-mean-square error of the complex voltage over the last 50 scans. */
  private static double error(List<ScanResult> results) throws IOException {
    List<String> truth = Files.readAllLines(Shared.path("cases/series/truth.csv"));
    double sum = 0;
    for (int row = 50 * BUSES; row < 100 * BUSES; row++) {
      String[] cells = truth.get(row + 1).split(",");
      BusResult bus = results.get(row / BUSES).buses().get(row % BUSES);
      assertThat(bus.id()).isEqualTo(cells[1]);
      double vm = Double.parseDouble(cells[2]);
      double apart = Math.toRadians(bus.va() - Double.parseDouble(cells[3]));
      sum += vm * vm + bus.vm() * bus.vm() - 2 * vm * bus.vm() * Math.cos(apart);
    }
    return Math.sqrt(sum / (50 * BUSES));
  }

  private static long factorizingScans(List<ScanResult> results) {
    return results.stream().filter(result -> result.factorizations() > 0).count();
  }

  @Test
  void kalmanMatchesItsReferenceAndGainsFromAllowingForBias() throws IOException {
    double allowing = error(run("kalman", "process-noise=fixed"));
    double ignoring = error(run("kalman", "process-noise=fixed", "bias=ignore"));
    assertThat(allowing).isCloseTo(0.00172, withinPercentage(10)).isLessThan(ignoring);
    assertThat(error(run("kalman"))).as("adapting").isLessThan(allowing);
    assertThat(ignoring).isCloseTo(0.00225, withinPercentage(10));
  }

  @Test
  void trackingMatchesLeastSquaresAndSeldomFactorizes() throws IOException {
    double leastSquares = error(run("wls"));
    List<ScanResult> tracked = run("tracking");
    assertThat(leastSquares).isCloseTo(0.00250, withinPercentage(1));
    assertThat(error(tracked)).isCloseTo(leastSquares, withinPercentage(10));
    assertThat(factorizingScans(tracked)).isBetween(1L, 20L);
  }

  @Test
  void sequentialMatchesItsReferenceAndFactorizesOnlyToStart() throws IOException {
    List<ScanResult> results = run("sequential");
    assertThat(error(results)).isCloseTo(0.00280, withinPercentage(25));
    assertThat(factorizingScans(results.subList(1, 100))).isZero();
  }

  @Test
  void lineFlowFactorizesOnce() throws IOException {
    assertThat(run("line-flow").stream().mapToInt(ScanResult::factorizations).sum()).isOne();
  }

  @Test
  void leastAbsoluteValueLosesLittleOnCleanReadings() throws IOException {
    // On Gaussian noise its error is √(π/2) times that of least squares.
    assertThat(error(run("lav"))).isLessThan(Math.sqrt(Math.PI / 2) * 0.00250);
  }
}
