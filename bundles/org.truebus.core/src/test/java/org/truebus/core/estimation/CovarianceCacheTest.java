package org.truebus.core.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;

class CovarianceCacheTest {
  private static final Metering METERING = new Metering(Networks.transmission(1100, 1)).full();
  private static final Problem EXACT =
      Problem.of(METERING.truth().topology().grid(), METERING.exact());
  private static final double THRESHOLD = Significance.residualThreshold(EXACT.meterCount());

  private final CovarianceCache cache = new CovarianceCache();
  private final LeastSquares solver = new LeastSquares();
  private final Random random = new Random(1);

  private int estimates;

  private Estimate estimate(Scan scan) {
    Estimate estimate = solver.solve(EXACT.withScan(scan), Cancellation.NEVER);
    // Every other one comes as from a plug-in, which is not known to have found the optimum.
    return (estimates++ % 2 == 1
            ? estimate
            : estimate.withFactorizations(estimate.factorizations()))
        .withCache(cache);
  }

  /** With every angle scaled, as when all loads move together. */
  private Scan scanAt(double level) {
    State truth = METERING.truth();
    State moved = State.of(truth.topology(), truth::vm, bus -> level * truth.va(bus));
    return Metering.withNoise(EXACT.scan().withValues(EXACT.equations().readings(moved)), random);
  }

  private static int[] suspects(Residuals residuals, double threshold) {
    return residuals.above(threshold).toArray();
  }

  @Test
  void aCleanScanNeedsNoFactorOfItsOwnAndStillReportsItsOwnNumbers() {
    suspects(estimate(scanAt(1)).residuals(), THRESHOLD);
    Estimate next = estimate(scanAt(0.999));
    Residuals own = Residuals.of(next.problem(), next.state());

    assertThat(suspects(next.residuals(), THRESHOLD)).isEmpty();
    assertThat(next.residuals().objective()).isCloseTo(own.objective(), within(1e-6));
    assertThat(next.residuals().degreesOfFreedom()).isEqualTo(own.degreesOfFreedom());
    Estimate later = next.deferred().orElseThrow().get();
    for (int k = 0; k < EXACT.stateCount(); k++) {
      assertThat(later.variance(k)).isEqualTo(own.stateVariance(k));
    }
    assertThat(next.residuals().normalized(7)).isCloseTo(own.normalized(7), within(1e-6));
    assertThat(next.deferred()).isEmpty();
  }

  @Test
  void noSuspectIsMissedHoweverCloseToTheThreshold() {
    for (int k = 0; k < 30; k++) {
      Scan scan = scanAt(1 - 0.006 * k);
      double[] sigmas = scan.sigmas();
      Arrays.setAll(sigmas, i -> sigmas[i] * (1 + 0.003 * random.nextDouble()));
      Estimate next = estimate(scan.withSigmas(sigmas));
      Residuals own = Residuals.of(next.problem(), next.state());
      double worst = own.above(0).mapToDouble(i -> Math.abs(own.normalized(i))).max().orElseThrow();
      // Asking for a suspect renews the cache, so most scans only let it age.
      double threshold = k % 5 == 4 ? worst - 1e-4 : 1.1 * worst;

      assertThat(suspects(next.residuals(), threshold)).isEqualTo(suspects(own, threshold));
    }
  }

  @Test
  void aNetworkThatHasMovedOrLostAReadingIsFactorizedAgain() {
    suspects(estimate(scanAt(1)).residuals(), THRESHOLD);
    for (Scan scan : List.of(scanAt(0.5), scanAt(0.5).withValue(3, Double.NaN))) {
      Estimate next = estimate(scan);
      next.residuals().objective();

      assertThat(next.deferred()).isEmpty();
    }
  }

  @Test
  void exactReadingsStayMetUnderAnEarlierFactor() {
    int[] injections =
        EXACT
            .metersInUse()
            .filter(i -> EXACT.meter(i).isInjection() && EXACT.meter(i).bus() % 9 == 0)
            .toArray();
    Estimate next = null;
    for (int k = 0; k < 3; k++) {
      Scan scan = scanAt(1);
      double[] values = scan.values();
      double[] sigmas = scan.sigmas();
      for (int i : injections) {
        values[i] = EXACT.value(i);
        sigmas[i] = 0;
      }
      next = estimate(scan.withValues(values).withSigmas(sigmas));
      next.residuals().objective();
    }

    assertThat(next.deferred()).isPresent();
    for (int i : injections) {
      assertThat(next.residuals().residual(i)).isCloseTo(0, within(1e-9));
    }
    assertThat(next.residuals().objective())
        .isCloseTo(Residuals.of(next.problem(), next.state()).objective(), within(1e-4));
  }

  @Test
  void aColdStartOwesNothingToTheScanBefore() {
    estimate(scanAt(1));
    Scan scan = scanAt(0.9);
    Estimate again = estimate(scan);
    Estimate alone = new LeastSquares().solve(EXACT.withScan(scan), Cancellation.NEVER);

    assertThat(again.state().vector()).isEqualTo(alone.state().vector());
    assertThat(again.factorizations()).isEqualTo(alone.factorizations());
  }

  @Test
  void aSeriesKeepsOneFactorWithItsBadMeterAndOneWithout() {
    State state = estimate(scanAt(1)).state();
    int factorizations = 0;
    for (int k = 0; k < 3; k++) {
      Problem all = EXACT.withScan(scanAt(1));
      factorizations = 0;
      for (Problem problem : List.of(all, all.without(4))) {
        Estimate estimate = solver.solve(problem, state, Cancellation.NEVER);
        factorizations += estimate.factorizations();
        state = estimate.state();
      }
    }

    assertThat(factorizations).isZero();
  }
}
