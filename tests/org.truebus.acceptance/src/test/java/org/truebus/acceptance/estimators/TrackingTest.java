package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;

class TrackingTest {
  private final Sample mesh = Sample.of(SampleGrids.mesh());

  private Problem loaded(Problem first, double factor) {
    return first.withScan(Sample.of(SampleGrids.loaded(mesh.grid(), factor)).scan());
  }

  private int factorizationsOnARamp(String distance) {
    Series series = Setups.series("tracking", "linearize-distance=" + distance);
    Problem first = series.next(mesh).problem();
    return IntStream.rangeClosed(1, 20)
        .map(scan -> series.next(loaded(first, 1 + 0.02 * scan)).factorizations())
        .sum();
  }

  @Test
  void factorizesAgainOnlyWhenTheStateHasMovedPastTheSetDistance() {
    assertThat(factorizationsOnARamp("0")).isEqualTo(20);
    assertThat(factorizationsOnARamp("0.01")).isBetween(2, 5);
    assertThat(factorizationsOnARamp("1")).isOne();
  }

  private Estimate afterAStep(String... options) {
    Series series = Setups.series("tracking", options);
    return series.next(loaded(series.next(mesh).problem(), 1.01));
  }

  @Test
  void stopsOnceTheLossIsBelowItsCriticalValue() {
    assertThat(afterAStep("min-iterations=0").iterations()).isZero();
    assertThat(afterAStep().iterations()).isOne();
    assertThat(afterAStep("critical-loss=1e-12").iterations()).isGreaterThan(1);
  }

  @Test
  void goesBackToTheLastGoodStateWhenAScanDiverges() {
    Series series = Setups.series("tracking", "on-divergence=stop");
    Estimate good = series.next(mesh);
    Scan wild = mesh.withError(Setups.meter(mesh.scan(), "q at 9"), 1e4).scan();

    Estimate lost = series.trial(good.problem().withScan(wild), Cancellation.NEVER);

    assertThat(lost.converged()).isFalse();
    assertThat(lost.state().distanceTo(good.state())).isZero();
    assertThat(series.next(good.problem()).state().distanceTo(mesh.truth())).isLessThan(1e-8);
  }
}
