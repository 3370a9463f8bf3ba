package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.engine.result.ScanResult;

/** An error that a scheme cannot name stays in the state, and must not be put down to others. */
public class UnnamedErrorsTest implements Cases {

  @ParameterizedTest
  @ValueSource(strings = {"injection-correction", "independent-equations"})
  void aBadFlowIsBlamedOnNoInjectionAndNoTap(String scheme) {
    Grid grid = mesh(60);
    Scan clean = Metering.withNoise(new Metering(grid).full().exact(), new Random(1));
    for (int i = 0; i < clean.size(); i += 3) {
      Meter meter = clean.meter(i);
      if (meter.isFlow()) {
        Scan scan = Metering.withError(clean, i, 100);

        ScanResult result = Estimates.TRUEBUS.pipeline(grid, "wls", scheme).build().estimate(scan);

        assertThat(Estimates.badMeters(result)).as(meter.id()).isEmpty();
        assertThat(Estimates.findings(result, Kind.PARAMETER)).as(meter.id()).isEmpty();
        assertThat(result.findings()).anyMatch(finding -> finding.meters().contains(meter.id()));
      }
    }
  }
}
