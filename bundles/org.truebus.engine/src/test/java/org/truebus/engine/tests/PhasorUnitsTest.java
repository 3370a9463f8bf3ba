package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;

/** Networks that are metered by phasor units alone, whose equations are the least linear. */
public class PhasorUnitsTest implements Cases {

  /** A unit at a share of the buses. */
  private static Metering units(Grid grid, double share, Random random) {
    Metering metering = new Metering(grid);
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (random.nextDouble() < share) {
        metering.add(MeterType.V, bus, Meter.AT_BUS).add(MeterType.VA, bus, Meter.AT_BUS);
        for (int k = 0; k < grid.branchCount(); k++) {
          if (grid.branch(k).from() == bus || grid.branch(k).to() == bus) {
            metering.add(MeterType.I, bus, k).add(MeterType.IA, bus, k);
          }
        }
      }
    }
    return metering;
  }

  private static Scan readings(Metering metering, Random random) {
    Scan exact = metering.exact();
    double[] sigmas = exact.sigmas();
    Arrays.setAll(sigmas, i -> exact.meter(i).type() == MeterType.VA ? 1e-3 : sigmas[i]);
    Scan noisy = Metering.withNoise(exact.withSigmas(sigmas), random);
    double[] values = noisy.values();
    Arrays.setAll(
        values, i -> exact.meter(i).type() == MeterType.I ? Math.abs(values[i]) : values[i]);
    return noisy.withValues(values);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wls", "lav"})
  void currentsThatAreLostInNoiseDoNotStallTheEstimate(String estimator) {
    Grid grid = feeder();
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      Metering metering = units(grid, 0.7, random);

      ScanResult result =
          Estimates.TRUEBUS
              .pipeline(grid, estimator, "none")
              .build()
              .estimate(readings(metering, random));

      assertThat(result.status()).as("seed %d", seed).isIn(Status.SOLVED, Status.PARTIAL);
      assertThat(Estimates.voltageError(result, metering.truth())).isLessThan(0.02);
    }
  }

  @Test
  void aVoltageAngleWithTheWrongSignDoesNotCostTheScan() {
    Grid grid = mesh(57);
    Random random = new Random(1);
    Scan scan = readings(units(grid, 1, random), random);
    for (int meter = 0; meter < scan.size(); meter++) {
      if (scan.meter(meter).type() == MeterType.VA && Math.abs(scan.value(meter)) > 0.05) {
        ScanResult result = Estimates.estimate(grid, scan.withValue(meter, -scan.value(meter)));

        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(
                Stream.concat(
                    Estimates.badMeters(result).stream(),
                    result.findings().stream().flatMap(f -> f.meters().stream())))
            .contains(scan.meter(meter).id());
      }
    }
  }
}
