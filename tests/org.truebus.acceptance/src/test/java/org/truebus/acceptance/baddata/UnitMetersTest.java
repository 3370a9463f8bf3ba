package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.acceptance.estimators.Setups;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.Plugins;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.tests.Estimates;

/** Every estimator and scheme, with P and Q meters on each generator, load and bank. */
class UnitMetersTest {
  private final Grid grid = withTwoLoadsAtABus(Networks.transmission(20, 1));
  private final Metering metering = new Metering(grid).full();
  private final Scan exact = withUnits(metering.exact());

  private static Grid withTwoLoadsAtABus(Grid grid) {
    List<Load> loads = new ArrayList<>(grid.loads());
    loads.add(new Load(loads.get(0).bus(), 0.1, 0.02, "second"));
    return grid.withSchedule(loads, grid.generators());
  }

  private Scan withUnits(Scan scan) {
    List<Meter> meters = new ArrayList<>(scan.meters());
    for (Equipment unit : grid.inService()) {
      for (MeterType type : List.of(MeterType.P, MeterType.Q)) {
        meters.add(
            Meter.of(type.code() + ":" + unit.key(), type, unit.bus(), Meter.AT_BUS)
                .on(unit.key()));
      }
    }
    return new Metering(grid, metering.truth()).add(meters).exact();
  }

  static Stream<String> estimators() {
    return Setups.acEstimators();
  }

  static Stream<String> schemes() {
    return PairingsTest.schemes();
  }

  private Scan noisy(int seed) {
    return Metering.withNoise(exact, new Random(new SplittableRandom(seed).nextLong()));
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void anEstimatorFollowsASeriesAndUsesThemOrLeavesThemOut(String estimator) {
    Pipeline pipeline = Estimates.TRUEBUS.pipeline(grid, estimator).build();
    int meter = Metering.index(exact, "p:load:second");
    for (int scan = 0; scan < 10; scan++) {
      ScanResult result =
          pipeline.estimate(Metering.withError(noisy(scan), meter, scan == 5 ? 30 : 0));

      boolean uses = !estimator.equals("line-flow");
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(Estimates.voltageError(result, metering.truth())).isLessThan(0.02);
      assertThat(result.findings()).noneMatch(ScanFit::isRestart);
      if (scan == 5 && uses) {
        // The two loads at that bus can only be told from their sum.
        assertThat(result.findings())
            .anyMatch(finding -> finding.meters().contains("p:load:second"));
      } else {
        assertThat(result.badMeters()).isEmpty();
      }
      if (scan != 5 && uses) {
        assertThat(result.meters().get(meter).estimate()).isCloseTo(10, within(4.0));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void aSchemeNamesABadOneOrReportsIt(String scheme) {
    Pipeline pipeline = Estimates.TRUEBUS.pipeline(grid, "wls", scheme).modelErrors(false).build();
    String injection = "p:" + grid.bus(grid.loads().get(0).bus()).id();
    for (String id : List.of("p:load:4", "q:generator:4", "q:shunt:1", injection)) {
      int meter = Metering.index(exact, id);

      ScanResult result = pipeline.estimate(Metering.withError(noisy(1), meter, 30));

      if (Plugins.installed().badDataScheme(scheme).create().canName(exact.meter(meter))) {
        assertThat(Estimates.badMeters(result)).as("%s", result.findings()).containsExactly(id);
      } else {
        assertThat(result.badMeters()).as(id).isEmpty();
        assertThat(result.findings()).anyMatch(finding -> finding.meters().contains(id));
      }
    }
  }
}
