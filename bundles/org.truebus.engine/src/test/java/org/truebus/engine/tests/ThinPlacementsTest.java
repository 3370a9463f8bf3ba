package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.tests.ThinScan.Kind;

/** Clean readings of few meters hardly ever diverge, or are wrong in silence. */
class ThinPlacementsTest {
  private static final int FIRST_SEED = 10_000;
  private static final int TRIALS = Integer.getInteger("truebus.trials", 200);

  private static boolean warns(ScanResult result) {
    return !result.chiSquare().map(ChiSquare::passed).orElse(true)
        || result.findings().stream().anyMatch(f -> f.kind() != Finding.Kind.OBSERVABILITY);
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void noScanDivergesOrIsSilentlyWrong(Kind kind) {
    int diverged = 0;
    int silent = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      ThinScan thin = ThinScan.of(kind, FIRST_SEED + seed);
      ScanResult result = Estimates.estimate(thin.grid(), thin.scan());
      diverged += result.status() == Status.DIVERGED ? 1 : 0;
      silent += thin.worstError(result) > 6 && !warns(result) ? 1 : 0;
    }
    System.out.printf(
        "%s: %d diverged and %d silently wrong of %d%n", kind, diverged, silent, TRIALS);
    assertThat(List.of(diverged, silent)).allMatch(count -> count <= TRIALS / 1000);
  }

  @ParameterizedTest
  @CsvSource({"FEEDER, 21", "FEEDER, 1215", "FEEDER, 2415", "FEEDER, 3605", "SHORT_LINES, 99"})
  void aScanThatCannotSettleLeavesOutItsVagueFlows(Kind kind, int seed) {
    ThinScan thin = ThinScan.of(kind, seed);
    ScanResult result = Estimates.estimate(thin.grid(), thin.scan());

    assertThat(result.status()).isEqualTo(Status.PARTIAL);
    assertThat(result.badMeters()).isEmpty();
    assertThat(result.findings()).anyMatch(f -> f.message().contains("settled only without"));
    assertThat(thin.worstError(result)).isLessThan(4);
  }

  @Test
  void aVagueVoltmeterMayReadAnything() {
    for (int seed = 0; seed < 30; seed++) {
      Grid grid = Networks.transmission(20, seed);
      Scan scan = new Metering(grid).full().exact();
      String id = "v:" + (1 + seed % 20);
      double reading = new double[] {0, 0.05, -0.4, 3}[seed % 4];
      scan = Metering.withSigma(scan, 1 + seed, id).withValue(Metering.index(scan, id), reading);
      ScanResult result = Estimates.estimate(grid, scan);

      assertThat(result.badMeters()).as("seed %d", seed).isEmpty();
      assertThat(result.findings()).as("seed %d", seed).isEmpty();
      assertThat(MeterCheck.run(grid, scan, false).findings()).as("seed %d", seed).isEmpty();
    }
  }

  @Test
  void tooFewIterationsCostNoMeters() {
    ThinScan thin = ThinScan.of(Kind.MESH, 1);
    Settings hasty = Settings.of("max-iterations", "1");

    assertThat(
            Estimates.byDefault(thin.grid()).settings(hasty).build().estimate(thin.scan()).status())
        .isEqualTo(Status.DIVERGED);
  }

  @ParameterizedTest
  @CsvSource({"NEAR_COLLAPSE, 147", "NEAR_COLLAPSE, 266", "NEAR_COLLAPSE, 3209"})
  void ofTwoSolutionsTheOneWithSmallerAnglesIsGiven(Kind kind, int seed) {
    ThinScan thin = ThinScan.of(kind, seed);
    ScanResult result = Estimates.estimate(thin.grid(), thin.scan());

    assertThat(thin.worstError(result)).isLessThan(4);
    assertThat(Estimates.findings(result, Finding.Kind.AMBIGUOUS))
        .anyMatch(f -> f.message().startsWith("A second state fits"));
  }
}
