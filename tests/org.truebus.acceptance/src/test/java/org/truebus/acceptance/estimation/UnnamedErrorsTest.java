package org.truebus.acceptance.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.engine.result.ScanResult;

/** An error that a scheme cannot name stays in the state, and must not be put down to others. */
class UnnamedErrorsTest {

  @ParameterizedTest
  @ValueSource(strings = {"injection-correction", "independent-equations"})
  void aBadFlowIsBlamedOnNoInjectionAndNoTap(String scheme) {
    Grid grid = Runs.grid("case60nordic.m");
    Scan clean = Metering.withNoise(new Metering(grid).full().exact(), new Random(1));
    for (int i = 0; i < clean.size(); i += 3) {
      Meter meter = clean.meter(i);
      if (meter.isFlow()) {
        Scan scan = Metering.withError(clean, i, 100);

        ScanResult result = Runs.TRUEBUS.pipeline(grid, "wls", scheme).build().estimate(scan);

        assertThat(Runs.badMeters(result)).as(meter.id()).isEmpty();
        assertThat(Runs.findings(result, Kind.PARAMETER)).as(meter.id()).isEmpty();
        assertThat(result.findings()).anyMatch(finding -> finding.meters().contains(meter.id()));
      }
    }
  }
}
