package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;

/** In a large network a clean scan takes short cuts, which must not show in its result. */
class LargeSeriesTest {
  private static final Grid GRID = Networks.transmission(1100, 2);

  private static Pipeline pipeline() {
    return new TrueBus().pipeline(GRID, "wls").build();
  }

  @Test
  void resultsThatAreReadLaterOnOtherThreadsAreThoseOfEachScanAlone() {
    Scan exact = new Metering(GRID).full().exact();
    Random random = new Random(3);
    Pipeline series = pipeline();
    List<ScanResult> results = new ArrayList<>();
    for (int k = 0; k < 6; k++) {
      Scan scan = Metering.withNoise(exact, random);
      results.add(series.estimate(k == 3 ? Metering.withError(scan, 0, 30) : scan));
    }

    assertThat(results.get(3).badMeters()).extracting(BadMeter::meter).containsExactly(0);
    results.parallelStream()
        .forEach(result -> assertSame(result, pipeline().estimate(result.scan())));
  }

  private static void assertSame(ScanResult result, ScanResult alone) {
    assertThat(result.objective()).isCloseTo(alone.objective(), within(1e-5));
    assertThat(result.degreesOfFreedom()).isEqualTo(alone.degreesOfFreedom());
    assertThat(result.violations()).hasSameSizeAs(alone.violations());
    for (int bus = 0; bus < GRID.busCount(); bus++) {
      BusResult expected = alone.buses().get(bus);
      assertThat(result.buses().get(bus).vmSigma())
          .isCloseTo(expected.vmSigma(), within(1e-6 * expected.vmSigma()));
    }
    List<MeterResult> meters = result.meters();
    for (int i = 0; i < meters.size(); i++) {
      MeterResult expected = alone.meters().get(i);
      assertThat(meters.get(i).status()).isEqualTo(expected.status());
      assertThat(meters.get(i).normalizedResidual())
          .isCloseTo(expected.normalizedResidual(), within(1e-5));
    }
  }
}
