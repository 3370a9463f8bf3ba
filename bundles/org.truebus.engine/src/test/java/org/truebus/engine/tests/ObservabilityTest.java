package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.truebus.engine.result.BusResult.State.ESTIMATED;
import static org.truebus.engine.result.BusResult.State.UNOBSERVABLE;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.run.Pipeline;

/** What thin metering determines, and what it does not. */
class ObservabilityTest {
  private static List<BusResult.State> states(ScanResult result) {
    return result.buses().stream().map(BusResult::state).toList();
  }

  @Test
  void countingReadingsDoesNotMakeABusObservable() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Metering meters = new Metering(grid).add("v:A pq:A/AB pq:B/AB");
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.PARTIAL);
    assertThat(states(result)).containsExactly(ESTIMATED, ESTIMATED, UNOBSERVABLE);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
    assertThat(result.buses().get(1).p()).isNaN();
    assertThat(result.buses().get(2).vm()).isNaN();
    assertThat(result.branches().get(1).pFrom()).isNaN();
    assertThat(result.degreesOfFreedom()).isEqualTo(2);
  }

  @Test
  void nothingUndeterminedGetsAValue() {
    Grid grid = Sketch.of("AB BC AC").loads("BC").grid();
    ScanResult result = Estimates.estimate(grid, new Metering(grid).add("v:A p:A/AB").exact());

    assertThat(states(result)).containsExactly(ESTIMATED, UNOBSERVABLE, UNOBSERVABLE);
    assertThat(result.buses().subList(1, 3))
        .allMatch(b -> Double.isNaN(b.vm()) && Double.isNaN(b.va()));
    assertThat(result.branches()).allMatch(branch -> Double.isNaN(branch.qFrom()));
  }

  @Test
  void aGapMakesTwoIslandsAndOnePairClosesIt() {
    Grid grid = Sketch.of("AB BC CD").loads("BCD").grid();
    Metering meters = new Metering(grid).add("v:A pq:A/AB v:C pq:C/CD");
    CheckResult check = MeterCheck.run(grid, meters.exact(), false);
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(check.observable()).isFalse();
    assertThat(check.islands()).containsExactly(List.of("A", "B"), List.of("C", "D"));
    assertThat(check.suggestedMeters())
        .extracting(Meter::type)
        .containsExactly(MeterType.P, MeterType.Q);
    assertThat(check.suggestedMeters()).allMatch(meter -> meter.branch() == 1);
    assertThat(result.status()).isEqualTo(Status.PARTIAL);
    assertThat(result.buses().get(3).va()).isNaN();
    assertThat(result.buses().get(3).vm()).isCloseTo(meters.truth().vm(3), within(1e-9));
    assertThat(result.branches().get(2).pFrom())
        .isCloseTo(100 * meters.truth().flow(2).pFrom(), within(1e-6));
  }

  @Test
  void theSourcesOwnMetersSolveTwoBuses() {
    Grid grid = Sketch.of("AB").loads("B").grid();
    Metering meters = new Metering(grid).add("v:A pq:A");
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
    assertThat(result.chiSquare()).as("as many meters as states").isEmpty();
    assertThat(result.meters()).allMatch(meter -> meter.status() == MeterResult.State.CRITICAL);
  }

  @Test
  void withoutAVoltmeterNothingIsKnown() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(grid).add("pq:A pq:B pq:C pq:A/AB").exact();

    assertThat(Estimates.estimate(grid, scan).status()).isEqualTo(Status.UNOBSERVABLE);
    assertThat(MeterCheck.run(grid, scan, false).suggestedMeters())
        .extracting(Meter::type)
        .containsExactly(MeterType.V);
  }

  @Test
  void activePowerAndVoltmetersSuffice() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Metering meters = new Metering(grid).add("v:A v:B v:C p:A/AB p:C");
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
  }

  @Test
  void phasorsAloneSolveTheirNeighbours() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Metering meters = new Metering(grid).add("v:B va:B i:B/AB ia:B/AB i:B/BC ia:B/BC");
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
  }

  @Test
  void aVoltmeterBesideAPhasorUnitKeepsItsOwnResidual() {
    Grid grid = Sketch.of("AB").loads("B").grid();
    Scan scan = new Metering(grid).add("v:A va:A i:A/AB ia:A/AB v:A'").exact();
    ScanResult result = Estimates.estimate(grid, Metering.withError(scan, 4, 1));

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.meter(result, "v:A").residual()).isCloseTo(-0.002, within(1e-9));
    assertThat(Estimates.meter(result, "v:A'").residual()).isCloseTo(0.002, within(1e-9));
  }

  @Test
  void ammetersOnAnIdleSpurGiveNoNaN() {
    Grid grid = Sketch.of("AB").line("BC", 0.01, 0.05, 0).loads("B").grid();
    Scan scan = new Metering(grid).full().add("i:B/BC i:C/BC ia:B/BC").exact();
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      ScanResult result =
          Estimates.estimate(grid, trial == 0 ? scan : Metering.withNoise(scan, random));
      assertThat(result.status())
          .as("trial %d: %s", trial, result.findings())
          .isEqualTo(Status.SOLVED);
      assertThat(result.buses()).allMatch(bus -> Double.isFinite(bus.va() + bus.vmSigma()));
      assertThat(result.objective()).isLessThan(40);
    }
  }

  @Test
  void thePhasorOfASmallCurrentStillShowsTheFarBus() {
    Grid grid = Sketch.of("AB").line("BC", 0.01, 0.05, 0).loads("B").load('C', 0.015, 0).grid();
    Metering metering = new Metering(grid).add("v:B va:B i:B/AB ia:B/AB i:B/BC ia:B/BC");

    ScanResult result = Estimates.estimate(grid, metering.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.voltageError(result, metering.truth())).isLessThan(1e-7);
  }

  @Test
  void anAmmeterLeavesTheDirectionAmbiguous() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    ScanResult result =
        Estimates.estimate(grid, new Metering(grid).add("v:A pq:A/AB v:C i:B/BC").exact());

    assertThat(result.branches().get(1).pFrom()).isNaN();
    assertThat(Estimates.findings(result, Finding.Kind.AMBIGUOUS))
        .singleElement()
        .matches(f -> f.element().equals("BC") && f.message().contains("direction"));
  }

  @Test
  void aLostReadingBlindsOnlyItsOwnScan() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(grid).add("v:A pq:A/AB pq:B/BC").exact();
    Pipeline pipeline = Estimates.byDefault(grid).build();

    assertThat(Stream.of(scan, scan.withValue(3, Double.NaN), scan).map(pipeline::estimate))
        .extracting(ScanResult::status)
        .containsExactly(Status.SOLVED, Status.PARTIAL, Status.SOLVED);
  }

  @Test
  void aListOfMetersWithoutReadingsIsJudgedByItsPlaces() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(grid).add("v:A v:B pq:A/AB pq:B/AB pq:C").exact();
    CheckResult check =
        MeterCheck.run(grid, Metering.scaled(scan, meter -> true, Double.NaN), false);

    assertThat(check.observable()).isTrue();
    assertThat(check.criticalMeters()).containsExactly("p:C", "q:C");
  }

  @Test
  void pseudoMetersFillOnlyTheGapsAndAreListed() {
    Grid grid = Sketch.of("AB BC CD").loads("BCD").grid();
    Metering meters = new Metering(grid).add("v:A pq:A/AB pq:B/BC");
    ScanResult result =
        Estimates.byDefault(grid).pseudoMeters(true).build().estimate(meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.pseudoMeters()).hasSize(2);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
    assertThat(Estimates.findings(result, Finding.Kind.OBSERVABILITY))
        .singleElement()
        .extracting(Finding::meters)
        .isEqualTo(result.pseudoMeters());
  }

  @Test
  void namesCriticalMetersAndSetsAndWhatWouldCheckThem() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Metering meters = new Metering(grid).add("v:A v:B pq:A/AB pq:B/AB pq:C");
    CheckResult check = MeterCheck.run(grid, meters.exact(), false);

    assertThat(check.criticalMeters()).containsExactly("p:C", "q:C");
    assertThat(check.criticalSets()).contains(List.of("p:A/AB", "p:B/AB"), List.of("v:A", "v:B"));
    assertThat(check.reinforcingMeters()).hasSize(2);
    Scan more = meters.add(check.reinforcingMeters()).exact();
    assertThat(MeterCheck.run(grid, more, false).criticalMeters()).isEmpty();
  }
}
