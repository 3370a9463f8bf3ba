package org.truebus.audit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.Diagnosis;
import org.truebus.audit.internal.diagnosis.Timeline;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.meter.Quality;

class ModelAndSeriesTest {
  private static final Grid GRID = Networks.transmission(20, 11);

  private static int heavyLine(int rank) {
    Day day = new Day(GRID, 1, 1, 0, (scan, grid) -> grid);
    return day.meter(day.heavyFlows(rank + 1).get(rank)).branch();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void changesNothingOnACleanDay(long seed) {
    Audit audit = new Day(seed).audit();

    assertThat(Day.changes(audit)).isEmpty();
    assertThat(audit.workList()).isEmpty();
    assertThat(audit.solved()).isEqualTo(1);
  }

  @Test
  void mendsAWrongReactanceAndATapOffsetAndNothingElse() {
    int line = heavyLine(0);
    int tap = MeterFaultsTest.firstTransformer(GRID);
    PiSection pi = GRID.branch(line).section();
    Grid actual =
        GRID.withBranch(line, GRID.branch(line).withSection(pi.withImpedance(pi.r(), 1.3 * pi.x())))
            .withBranch(tap, GRID.branch(tap).withTapMovedTo(GRID.branch(tap).ratio() + 0.0125, 0));
    Audit audit = new Day(GRID, 1, 96, 0.25, (scan, grid) -> actual).audit();

    assertThat(audit.tuning().error(Quantity.REACTANCE, line)).isCloseTo(0.3, within(0.02));
    assertThat(audit.tuning().error(Quantity.TAP, tap)).isCloseTo(0.0125, within(0.001));
    assertThat(Day.changes(audit)).hasSize(2);
  }

  @Test
  void fitsGuessedSigmas() {
    Day day = new Day(GRID, 2, 192, 0.25, (scan, grid) -> grid);
    double[] truth = day.scans.get(0).sigmas();
    Audit audit = day.withGuessedSigmas().audit();

    double error =
        audit.meters().stream()
            .mapToDouble(
                verdict ->
                    Math.abs(
                        Math.log(
                            audit.tuning().givenSigma(verdict.index())
                                * verdict.adjustment().sigmaFactor()
                                / truth[verdict.index()])))
            .average()
            .orElseThrow();
    assertThat(error).as("the guesses are off by 0.2 on average").isLessThan(0.11);
  }

  @Test
  void anUnreportedOutageAndALostDeviceAreEventsAndNoFaults() {
    int line = heavyLine(1);
    Day day =
        new Day(
            GRID,
            3,
            96,
            0.25,
            (scan, grid) ->
                scan < 40 || scan >= 64
                    ? grid
                    : grid.withBranch(line, grid.branch(line).withStatus(false, false)));
    day.scans.get(0).meters().stream()
        .filter(meter -> meter.bus() == 18)
        .forEach(
            meter ->
                day.distort(meter.id(), (scan, reading, sigma) -> scan < 8 ? Double.NaN : reading));
    Audit audit = day.audit();

    assertThat(audit.rerun().timeline().events())
        .filteredOn(event -> event.happening().kind() != Timeline.Kind.VIOLATION)
        .extracting(
            event -> event.happening().kind(),
            event -> event.happening().element(),
            event -> event.first().number(),
            Timeline.Event::scans)
        .containsExactly(
            tuple(Timeline.Kind.LOST_DEVICE, "19", 0, 8),
            tuple(Timeline.Kind.WRONG_STATUS, GRID.branch(line).id(), 40, 24));
    assertThat(Day.faults(audit)).isEmpty();
    assertThat(Day.changes(audit)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void aShortSeriesIsDiagnosedButNotTuned(int scans) {
    Day day = new Day(GRID, 4, scans, 0.1, (scan, grid) -> grid);
    String id = day.heavyFlows(1).get(0);
    Audit audit = day.distort(id, (scan, reading, sigma) -> -reading).audit();

    assertThat(Day.faults(audit)).isEqualTo(Map.of(id, Diagnosis.REVERSED));
    assertThat(Day.changes(audit)).isEmpty();
    assertThat(Day.report(audit).document().verdict()).anyMatch(line -> line.contains("too short"));
  }

  @Test
  void steadyFlowsLeaveRatioAndBiasOpen() {
    Day day = new Day(GRID, 5, 60, 0, (scan, grid) -> grid);
    String id = day.heavyFlows(1).get(0);
    Audit audit = day.distort(id, (scan, reading, sigma) -> reading + 15 * sigma).audit();

    assertThat(Day.faults(audit)).containsOnlyKeys(id);
    assertThat(Day.verdict(audit, id).rivals()).anyMatch(rival -> rival.contains(id));
    assertThat(Day.report(audit).document().verdict())
        .anyMatch(line -> line.contains("hardly vary"));
  }

  @Test
  void copiesOfOneScanAreNoEvidence() {
    Day day = new Day(GRID, 6, 1, 0, (scan, grid) -> grid);
    day.scans.addAll(Collections.nCopies(40, day.scans.get(0)));
    Audit audit = day.audit();

    assertThat(Day.faults(audit)).isEmpty();
    assertThat(Day.report(audit).document().verdict())
        .anyMatch(line -> line.contains("40 of the scans only repeat"));
  }

  @Test
  void aSeriesWithoutReadingsIsUnsolvedAndUnchecked() {
    Day day = new Day(GRID, 7, 14, 0.1, (scan, grid) -> grid);
    day.scans.replaceAll(scan -> scan.withQualities(meter -> Quality.BAD));
    Audit audit = day.audit();

    assertThat(audit.solved()).isZero();
    assertThat(audit.meters()).allMatch(verdict -> verdict.diagnosis() == Diagnosis.UNCHECKED);
    assertThat(Day.changes(audit)).isEmpty();
  }
}
