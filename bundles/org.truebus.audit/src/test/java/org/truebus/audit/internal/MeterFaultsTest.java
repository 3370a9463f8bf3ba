package org.truebus.audit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.Diagnosis;
import org.truebus.audit.internal.diagnosis.WorkList;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Finding;

class MeterFaultsTest {

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void namesEachKindOfFaultOnAnImperfectModel(long seed) {
    Day day = new Day(seed);
    List<String> ids = day.heavyFlows(6);
    day.distort(ids.get(0), (scan, reading, sigma) -> 0.8 * reading)
        .distort(ids.get(1), (scan, reading, sigma) -> reading + 12 * sigma)
        .freeze(ids.get(2), 20)
        .distort(ids.get(3), (scan, reading, sigma) -> -reading)
        .addNoise(ids.get(4), 7)
        .distort(
            ids.get(5), (scan, reading, sigma) -> scan % 8 == 3 ? reading + 40 * sigma : reading);
    Audit audit = day.withGuessedSigmas().withImperfectModel().audit();

    assertThat(Day.faults(audit))
        .isEqualTo(
            Map.of(
                ids.get(0),
                Diagnosis.SCALED,
                ids.get(1),
                Diagnosis.BIASED,
                ids.get(2),
                Diagnosis.FROZEN,
                ids.get(3),
                Diagnosis.REVERSED,
                ids.get(4),
                Diagnosis.NOISY,
                ids.get(5),
                Diagnosis.INTERMITTENT));
    assertThat(Day.verdict(audit, ids.get(0)).adjustment().multiplier())
        .isCloseTo(1.25, within(0.02));
    assertThat(Day.verdict(audit, ids.get(1)).adjustment().correction())
        .isCloseTo(-4.8, within(0.6));
    assertThat(Day.verdict(audit, ids.get(2)).evidence()).contains("05:00");
    assertThat(Day.verdict(audit, ids.get(3)).adjustment().multiplier()).isEqualTo(-1);
    assertThat(audit.rerun().availability().agreeing()).isGreaterThan(0.9);
    assertThat(audit.workList())
        .extracting(WorkList.Item::harm)
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(Day.report(audit).document().plots())
        .hasSizeGreaterThanOrEqualTo(ids.size())
        .allMatch(plot -> plot.x().clock());
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0.7, 1.3})
  void findsBothEndsOfABranchWrongAlike(double factor) {
    Day day = new Day(3);
    List<String> ends =
        day.scans.get(0).meters().stream()
            .filter(
                meter ->
                    meter.isFlow()
                        && meter.type() == MeterType.P
                        && meter.branch() == firstTransformer(day.grid))
            .map(Meter::id)
            .toList();
    ends.forEach(id -> day.distort(id, (scan, reading, sigma) -> factor * reading));

    assertThat(ends).hasSize(2);
    assertThat(Day.faults(day.audit()))
        .containsOnlyKeys(ends)
        .containsValue(factor < 0 ? Diagnosis.REVERSED : Diagnosis.SCALED);
  }

  static int firstTransformer(Grid grid) {
    return IntStream.range(0, grid.branchCount())
        .filter(k -> grid.branch(k).kind() == Branch.Kind.TRANSFORMER)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void mendsAReadingInTheWrongUnitAndSetsADeadOneAside() {
    Day day = new Day(4);
    List<String> ids = day.heavyFlows(2);
    day.distort(ids.get(0), (scan, reading, sigma) -> 1000 * reading)
        .distort(ids.get(1), (scan, reading, sigma) -> 0)
        .addNoise(ids.get(1), 1);
    Audit audit = day.audit();

    assertThat(Day.faults(audit))
        .isEqualTo(Map.of(ids.get(0), Diagnosis.SCALED, ids.get(1), Diagnosis.FROZEN));
    assertThat(Day.verdict(audit, ids.get(0)).adjustment().multiplier())
        .isCloseTo(0.001, within(1e-5));
  }

  @Test
  void aFaultThatStartsAtNoonIsNoCalibrationError() {
    Day day = new Day(5);
    String id = day.heavyFlows(1).get(0);
    Audit audit =
        day.distort(id, (scan, reading, sigma) -> scan < 48 ? reading : reading + 30 * sigma)
            .audit();

    assertThat(Day.faults(audit)).isEqualTo(Map.of(id, Diagnosis.INTERMITTENT));
    assertThat(Day.verdict(audit, id).evidence()).contains("12:00");
    assertThat(Day.changes(audit)).isEmpty();
  }

  @Test
  void aDeviceThatFreezesIsOneEntry() {
    Day day = new Day(6);
    day.scans.get(0).meters().stream()
        .filter(meter -> meter.bus() == 4)
        .forEach(meter -> day.freeze(meter.id(), 30));

    assertThat(day.audit().workList())
        .singleElement()
        .satisfies(
            item -> {
              assertThat(item.subject()).isEqualTo(Finding.Subject.DEVICE);
              assertThat(item.element()).isEqualTo("5");
              assertThat(item.diagnosis()).isEqualTo("frozen");
            });
  }

  @Test
  void givesRivalsTogetherAndLeavesACriticalMeterUnchecked() {
    Day day = new Day(Networks.feeder(4, 1), 7, 48, 0.25, (scan, grid) -> grid);
    Set<String> kept =
        Set.of("v:1", "p:1", "q:1", "p:1/1", "q:1/1", "p:2/2", "q:2/2", "p:3/3", "q:3/3");
    day.scans.get(0).meters().stream()
        .map(Meter::id)
        .filter(id -> !kept.contains(id))
        .forEach(id -> day.distort(id, (scan, reading, sigma) -> Double.NaN));
    Audit audit = day.distort("p:1/1", (scan, reading, sigma) -> reading + 20 * sigma).audit();

    assertThat(audit.workList())
        .filteredOn(item -> item.subject() == Finding.Subject.METER)
        .singleElement()
        .satisfies(
            item -> {
              assertThat(item.element() + item.rivals())
                  .containsPattern("p:1/1")
                  .containsPattern("p:1\\b(?!/)");
              assertThat(item.confidence()).isLessThan(0.7);
            });
    assertThat(Day.verdict(audit, "p:3/3").diagnosis()).isEqualTo(Diagnosis.UNCHECKED);
  }
}
