package org.truebus.acceptance.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.tests.Estimates;

class OpenLinesTest {
  /** With these meters lost, the first area that is cut out around line 314 does not settle. */
  @Test
  void areNamedOnAThinlyMeteredNetwork() {
    Grid recorded = Runs.grid("case300.m");
    List<String> open = List.of("160", "202", "314");
    Grid real =
        recorded.withBranches(
            recorded.branches().stream()
                .map(line -> open.contains(line.id()) ? line.withStatus(false, false) : line)
                .toList());
    Random random = new Random(12);
    Scan scan = Metering.withNoise(new Metering(real).full().exact(), random);
    double[] values = scan.values();
    Arrays.setAll(values, i -> random.nextDouble() < 0.5 ? Double.NaN : values[i]);

    ScanResult result =
        Estimates.byDefault(recorded).zeroInjection(true).build().estimate(scan.withValues(values));

    assertThat(Estimates.findings(result, Finding.Kind.TOPOLOGY))
        .extracting(Finding::element)
        .containsExactlyInAnyOrderElementsOf(open);
    assertThat(result.badMeters()).isEmpty();
  }
}
