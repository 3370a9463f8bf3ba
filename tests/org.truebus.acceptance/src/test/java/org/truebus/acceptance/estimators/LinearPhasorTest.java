package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.estimators.PmuSeries.Frame;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.engine.tests.Estimates;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;

class LinearPhasorTest {
  private static final String ID = "linear-phasor";

  private final Grid grid = Networks.transmission(60, 1);
  private final PmuSeries pmus = PmuSeries.redundant(grid);
  private final Pipeline pipeline = Setups.pipeline(grid, ID);

  /** The largest gap between a result and that of wls on the same scan, in the sigmas of wls. */
  private static double gapToWls(ScanResult result, Pipeline wls, Scan scan) {
    // Left to itself, wls would also use the magnitudes of currents that are too faint for an
    // angle.
    double[] used = scan.values();
    Arrays.setAll(
        used,
        i -> result.meters().get(i).status() == MeterResult.State.UNUSED ? Double.NaN : used[i]);
    List<BusResult> expected = wls.estimate(scan.withValues(used)).buses();
    double worst = 0;
    for (int bus = 0; bus < expected.size(); bus++) {
      BusResult own = result.buses().get(bus);
      BusResult other = expected.get(bus);
      assertThat(own.state()).isEqualTo(other.state());
      if (own.state() == BusResult.State.ESTIMATED) {
        double angle = Math.toDegrees(Angles.wrap(Math.toRadians(own.va() - other.va())));
        worst = Math.max(worst, Math.abs(own.vm() - other.vm()) / other.vmSigma());
        worst = Math.max(worst, Math.abs(angle) / other.vaSigma());
      }
    }
    return worst;
  }

  @Test
  void oneFactorizationAndNoIterationFollowPhasorsThatTurnAndALoadThatFalls() {
    Pipeline wls = Setups.pipeline(grid, "wls");
    for (int k = 0; k < 30; k++) {
      Scan scan = pmus.next(PmuSeries.loaded(grid, 1 - 0.005 * k)).scan();
      ScanResult result = pipeline.estimate(scan);

      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(result.iterations()).isOne();
      assertThat(result.factorizations()).isEqualTo(k == 0 ? 1 : 0);
      assertThat(gapToWls(result, wls, scan)).isLessThan(k == 0 ? 0.05 : 1);
    }
  }

  @Test
  void turningAloneLeavesTheWeightsRightInEachIsland() {
    Grid islands = Sketch.of("AB BC CA DE EF FD").generator('D').loads("BCEF").grid();
    PmuSeries series = PmuSeries.redundant(islands);
    Pipeline linear = Setups.pipeline(islands, ID);
    Pipeline wls = Setups.pipeline(islands, "wls");
    for (int k = 0; k < 20; k++) {
      Scan scan = series.next(islands).scan();
      ScanResult result = linear.estimate(scan);

      assertThat(result.state().orElseThrow().topology().islandCount()).isEqualTo(2);
      assertThat(result.factorizations()).isEqualTo(k == 0 ? 1 : 0);
      assertThat(gapToWls(result, wls, scan)).isLessThan(0.1);
    }
  }

  @Test
  void weightsThatNoLongerSuitAreFactorizedAgain() {
    Grid large = Networks.transmission(150, 1);
    PmuSeries series = PmuSeries.redundant(large);
    Pipeline linear = Setups.pipeline(large, ID);
    linear.estimate(series.next(large).scan());
    Scan night = series.next(PmuSeries.loaded(large, 0.2)).scan();
    ScanResult result = linear.estimate(night);

    assertThat(result.factorizations()).isOne();
    assertThat(gapToWls(result, Setups.pipeline(large, "wls"), night)).isLessThan(0.05);
  }

  @Test
  void freshWeightsMakeEachScanStandAlone() {
    Pipeline fresh = Setups.pipeline(grid, ID, "weights=fresh");
    fresh.estimate(pmus.next(grid).scan());
    Scan scan = pmus.next(PmuSeries.loaded(grid, 0.9)).scan();
    ScanResult result = fresh.estimate(scan);

    assertThat(result.factorizations()).isOne();
    assertThat(result.buses()).isEqualTo(pipeline.estimate(scan).buses());
  }

  @Test
  void eachTopologyIsFactorizedOnce() {
    Grid open = grid.withBranch(3, grid.branch(3).withStatus(false, false));
    List<Integer> counts = new ArrayList<>();
    for (int closed : new int[] {1, 1, 0, 0, 1, 0}) {
      Frame frame = pmus.next(closed == 1 ? grid : open);
      Indication status = Indication.ofBranch("s", Indication.Kind.STATUS, 3, closed);
      ScanResult result = pipeline.estimate(frame.scan().withIndications(List.of(status)));

      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(Estimates.voltageError(result, frame.truth())).isLessThan(0.003);
      counts.add(result.factorizations());
    }
    assertThat(counts).containsExactly(1, 0, 1, 0, 0, 0);
  }

  @Test
  void anyOnePmuMayBeLostAndComeBackWithoutAFactorization() {
    Pipeline wls = Setups.pipeline(grid, "wls");
    int factorizations = 0;
    for (String device : pmus.meters.stream().map(Meter::device).distinct().toList()) {
      Scan scan = pmus.next(grid).losing(meter -> meter.device().equals(device));
      ScanResult result = pipeline.estimate(scan);

      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(gapToWls(result, wls, scan)).isLessThan(0.3);
      factorizations += result.factorizations();
    }
    assertThat(factorizations).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatOnlyALostPmuSawIsLeftOut(boolean zeroInjection) {
    PmuSeries least = PmuSeries.least(grid, zeroInjection);
    Pipeline linear = Estimates.TRUEBUS.pipeline(grid, ID).zeroInjection(zeroInjection).build();
    for (String device : least.meters.stream().map(Meter::device).distinct().toList()) {
      Frame whole = least.next(grid, 0);
      ScanResult all = linear.estimate(whole.scan());
      ScanResult rest = linear.estimate(whole.losing(meter -> meter.device().equals(device)));

      assertThat(List.of(all.status(), rest.status()))
          .containsExactly(Status.SOLVED, Status.PARTIAL);
      assertThat(rest.iterations()).isOne();
      assertThat(Estimates.voltageError(all, whole.truth())).isLessThan(1e-8);
      assertThat(Estimates.voltageError(rest, whole.truth())).isLessThan(1e-8);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"V", "VA", "I", "IA"})
  void theOtherHalfOfARejectedPhasorStillCounts(MeterType type) {
    Series series = Setups.series(ID);
    Problem all = series.next(Problem.of(grid, pmus.next(grid).scan())).problem();
    int[] rejected = all.metersInUse().filter(i -> all.meter(i).type() == type).limit(3).toArray();
    Problem rest = all.withScan(Metering.withError(all.scan(), rejected[0], 500)).without(rejected);
    Estimate estimate = series.trial(rest, Cancellation.NEVER);

    assertThat(estimate.factorizations()).isZero();
    assertThat(rest.objective(estimate.state()))
        .isCloseTo(
            rest.objective(new LeastSquares().solve(rest, Cancellation.NEVER).state()),
            within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"largest-residual", "hypothesis-test", "reweighting", "non-quadratic"})
  void aSchemeNamesABadMagnitudeOrAngle(String scheme) {
    Pipeline screened = Estimates.TRUEBUS.pipeline(grid, ID, scheme).build();
    ScanResult clean = screened.estimate(pmus.next(grid).scan());
    Problem problem = clean.problem().orElseThrow();
    Estimate fit = Estimate.converged(problem, clean.state().orElseThrow(), 1);
    for (MeterType type : List.of(MeterType.V, MeterType.VA, MeterType.I, MeterType.IA)) {
      int meter =
          problem
              .metersInUse()
              .filter(i -> problem.meter(i).type() == type && fit.residuals().redundancy(i) > 0.6)
              .findFirst()
              .orElseThrow();
      Frame frame = pmus.next(grid);
      ScanResult result = screened.estimate(Metering.withError(frame.scan(), meter, 30));

      assertThat(Estimates.badMeters(result)).containsExactly(problem.meter(meter).id());
      assertThat(Estimates.voltageError(result, frame.truth())).isLessThan(0.002);
    }
  }

  @Test
  void aPmuWhoseClockIsOffIsNamed() {
    pipeline.estimate(pmus.next(grid).scan());
    Frame frame = pmus.next(grid);
    String device = pmus.meters.get(0).device();
    double[] values = frame.scan().values();
    IntStream.range(0, values.length)
        .filter(
            i -> pmus.meters.get(i).type().isAngle() && pmus.meters.get(i).device().equals(device))
        .forEach(i -> values[i] += 0.1);
    ScanResult result = pipeline.estimate(frame.scan().withValues(values));

    assertThat(result.findings()).extracting(Finding::element).contains(device);
    assertThat(Estimates.voltageError(result, frame.truth())).isLessThan(0.003);
  }

  @Test
  void healthyPmusAreNotBlamedForAModelThatIsAFewPercentOff() {
    Random random = new Random(1);
    DoubleSupplier off = () -> 1 + (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.01, 0.03);
    Grid recorded =
        grid.withBranches(
            grid.branches().stream()
                .map(
                    branch ->
                        branch.withSection(
                            PiSection.of(
                                off.getAsDouble() * branch.section().r(),
                                off.getAsDouble() * branch.section().x(),
                                off.getAsDouble() * 2 * branch.section().bFrom())))
                .toList());
    Pipeline linear = Setups.pipeline(recorded, ID);
    for (int k = 0; k < 6; k++) {
      Frame frame = pmus.next(grid);
      ScanResult result = linear.estimate(frame.scan());

      assertThat(result.badMeters()).isEmpty();
      assertThat(result.modelError()).isBetween(1.2, 3.2);
      assertThat(result.factorizations()).isEqualTo(k == 0 ? 1 : 0);
      assertThat(Estimates.voltageError(result, frame.truth())).isLessThan(0.003);
    }
  }

  @Test
  void currentsThroughSwitchesAndInjectedCurrentsAreUsed() {
    Grid switched = SampleGrids.switched();
    Metering metering = new Metering(switched);
    for (int bus = 0; bus < switched.busCount(); bus++) {
      for (MeterType type : List.of(MeterType.V, MeterType.VA, MeterType.I, MeterType.IA)) {
        metering.add(type, bus, Meter.AT_BUS);
      }
    }
    Frame frame = new PmuSeries(metering.exact().meters()).next(switched, 0);
    ScanResult result = Setups.pipeline(switched, ID).estimate(frame.scan());

    assertThat(result.iterations()).isOne();
    assertThat(result.objective()).isLessThan(1e-6);
    assertThat(result.state().orElseThrow().topology().tieCount()).isPositive();
    assertThat(Estimates.voltageError(result, frame.truth())).isLessThan(1e-8);
  }

  @Test
  void aRestoredSeriesGoesOnToTheSameAnswer() {
    pipeline.estimate(pmus.next(grid).scan());
    Pipeline restored = Setups.pipeline(grid, ID);
    restored.restore(pipeline.memory(), pmus.meters);
    Scan scan = pmus.next(PmuSeries.loaded(grid, 0.9)).scan();

    assertThat(restored.estimate(scan).buses()).isEqualTo(pipeline.estimate(scan).buses());
  }

  @Test
  void itSaysWhichMetersItCannotUse() {
    Grid line = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(line).add("v:B va:B i:B/AB ia:B/AB i:B/BC v:A pq:B/BC").exact();
    ScanResult result = Setups.pipeline(line, ID).estimate(scan);

    assertThat(result.status()).isEqualTo(Status.PARTIAL);
    assertThat(result.meters())
        .filteredOn(meter -> meter.status() == MeterResult.State.UNUSED)
        .extracting(MeterResult::id)
        .containsExactly("i:B/BC", "v:A", "p:B/BC", "q:B/BC");
    assertThat(result.findings().toString())
        .contains("p:B/BC and q:B/BC: it takes P and Q only", "i:B/BC and v:A: a phasor needs both")
        .contains("cannot use would determine bus C");
  }

  @Test
  void scadaAloneIsRefused() {
    assertThatThrownBy(() -> pipeline.estimate(new Metering(grid).full().exact()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContainingAll("voltage angle", "wls");
  }

  /**
   * With a low threshold many residuals are marginal, where a linear step and an estimate can
   * disagree.
   */
  @Test
  void aMarginalResidualDoesNotExhaustTheSearchForBadMeters() {
    Grid other = Networks.transmission(60, 5);
    PmuSeries series = PmuSeries.least(other, false);
    Pipeline touchy = new TrueBus().pipeline(other, ID).threshold(3).modelErrors(false).build();
    for (int k = 0; k < 50; k++) {
      assertThat(touchy.estimate(series.next(other).scan()).findings())
          .noneMatch(finding -> finding.message().contains("cut short"));
    }
  }
}
