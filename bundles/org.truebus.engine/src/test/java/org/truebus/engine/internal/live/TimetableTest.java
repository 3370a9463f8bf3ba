package org.truebus.engine.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.meter.Scan;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;

/** Live scans in simulated time. A phasor's value is the time at which it was truly measured. */
class TimetableTest {
  private static final double WAIT = 0.1;
  private static final double FRAME = 1 / 60.0;

  private final PriorityQueue<Message> wire =
      new PriorityQueue<>(Comparator.comparingDouble(Message::arrival));
  private final List<Taken> scans = new ArrayList<>();
  private Plant plant;

  private record Message(double arrival, String source, Reading reading) {}

  private record Taken(double time, double at, Scan scan, boolean onChange) {
    boolean has(int meter) {
      return !scan.isLost(meter);
    }
  }

  private void open(double interval, String... sources) {
    Cadence cadence = new Cadence(interval, 10);
    plant = new Plant(new Timing(cadence, WAIT, true, 0.1, false).forPhasors(cadence), sources);
  }

  private void stream(String source, int rate, double from, double to, double delay, double error) {
    // Each PMU rounds to a time base of its own.
    double base = "pmuA".equals(source) ? 1e6 : 1 << 24;
    for (long frame = Math.round(from * rate); frame < to * rate; frame++) {
      double time = frame / (double) rate;
      double stamp = Math.floor(time * base) / base + error;
      wire.add(new Message(time + delay, source, Plant.reading(Plant.ANGLE, time, stamp)));
    }
  }

  private void rtu(double time, Point point, double value) {
    wire.add(new Message(time, "rtu", Plant.reading(point, value, time)));
  }

  private void interrogate() {
    rtu(0.01, Plant.ANGLE, 7);
    rtu(0.01, Plant.BREAKER, 1);
    rtu(0.01, Plant.OTHER_BREAKER, 1);
  }

  private void run(double seconds) {
    run(seconds, time -> false);
  }

  /** It polls only when the schedule asks for that, as the exchange does. */
  private void run(double seconds, DoublePredicate busy) {
    for (int step = 0; step < 1000 * seconds; step++) {
      double time = step / 1000.0;
      double now = Plant.START + time;
      while (!wire.isEmpty() && wire.peek().arrival() <= time) {
        Message message = wire.remove();
        plant.schedule.offer(plant.feeds.get(message.source()), List.of(message.reading()), 0, now);
      }
      if (step == 0 || now >= plant.schedule.nextPoll() && !busy.test(time)) {
        plant
            .schedule
            .poll(now)
            .ifPresent(it -> scans.add(new Taken(Plant.time(it), time, it.scan(), it.onChange())));
      }
    }
  }

  private List<Taken> between(double from, double to) {
    return scans.stream().filter(it -> it.time() >= from && it.time() < to).toList();
  }

  private void assertNeverMixed(int phasors) {
    assertThat(scans).isNotEmpty();
    for (Taken taken : scans) {
      DoubleStream.of(taken.scan().values())
          .limit(phasors)
          .filter(Double::isFinite)
          .forEach(value -> assertThat(value).isCloseTo(taken.time(), within(6e-4)));
    }
    assertThat(scans.stream().map(Taken::time)).isSorted().doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(doubles = {FRAME, 0.0167, 0.016667, 0.001})
  void eachInstantIsAScanAsSoonAsItsLastFrameComes(double interval) {
    open(interval, "pmuA", "pmuB", "rtu");
    stream("pmuA", 60, 0, 9, 0.005, 0);
    stream("pmuB", 60, 0, 9, 0.07, 0);
    interrogate();
    run(9);

    assertNeverMixed(2);
    assertThat(between(1, 8))
        .hasSize(420)
        .allMatch(it -> it.has(0) && it.has(1) && it.scan().value(2) == 7)
        .allMatch(it -> it.at() - it.time() < 0.072);
    assertThat(plant.schedule.skipped()).isZero();
    assertThat(plant.warnings).isEmpty();
  }

  @Test
  void aSlowIntervalTakesOneInstantAndDoesNotFillItsGaps() {
    open(1, "pmuA", "pmuB");
    stream("pmuA", 60, 0, 5, 0.005, 0);
    stream("pmuB", 25, 0, 3, 0.05, 0);
    stream("pmuB", 25, 3.04, 5, 0.05, 0);
    run(5);

    assertNeverMixed(2);
    assertThat(scans.stream().map(Taken::time)).containsExactly(1.0, 2.0, 3.0, 4.0);
    assertThat(scans.stream().map(it -> it.has(1))).containsExactly(true, true, false, true);
  }

  @Test
  void aSlowerStreamIsNotWaitedForBetweenItsFrames() {
    open(FRAME, "pmuA", "pmuB");
    stream("pmuA", 60, 0, 3, 0.005, 0);
    stream("pmuB", 10, 0, 3, 0.01, 0);
    run(3);

    assertThat(between(1, 2)).hasSize(60).allMatch(it -> it.at() - it.time() < 0.012);
    assertThat(between(1, 2)).filteredOn(it -> it.has(1)).hasSize(10);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aDeadStreamIsWaitedForOnceAndMayReturn(int dead) {
    String[] names = {"pmuA", "pmuB"};
    open(FRAME, names);
    stream(names[1 - dead], 60, 0, 8, 0.005, 0);
    stream(names[dead], 60, 0, 2, 0.02, 0);
    stream(names[dead], 60, 5, 8, 0.02, 0);
    run(8);

    assertNeverMixed(2);
    assertThat(between(1, 7)).allMatch(it -> it.at() - it.time() < WAIT + 0.022);
    assertThat(between(2.2, 5))
        .hasSize(168)
        .allMatch(it -> !it.has(dead) && it.at() - it.time() < 0.007);
    assertThat(between(5.1, 7)).hasSize(114).allMatch(it -> it.has(0) && it.has(1));
  }

  @Test
  void framesThatAreAlwaysLateAreCountedAndNotWaitedFor() {
    open(FRAME, "pmuA", "pmuB");
    stream("pmuA", 60, 0, 4, 0.005, 0);
    stream("pmuB", 60, 0, 3, 0.3, 0);
    run(4);

    assertThat(between(1, 3))
        .hasSize(120)
        .allMatch(it -> it.has(0) && !it.has(1) && it.at() - it.time() < 0.007);
    assertThat(plant.feeds.get("pmuB").counts().late()).isEqualTo(180);
    assertThat(plant.warnings).singleElement().asString().contains("'pmuB'", "behind", "--wait");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1, 37, -3600, 4e8, -1e9})
  void aWrongClockNeitherLeadsNorDelaysEvenIfItComesFirst(double error) {
    open(FRAME, "pmuA", "pmuB");
    stream("pmuA", 60, 0.5, 6, 0.02, 0);
    stream("pmuB", 60, 0, 6, 0.005, error);
    run(6);

    assertNeverMixed(2);
    assertThat(between(2, 5))
        .hasSize(180)
        .allMatch(it -> it.has(0) && !it.has(1) && it.at() - it.time() < 0.022);
    Feed.Counts counts = plant.feeds.get("pmuB").counts();
    assertThat(error > 0 ? counts.early() : counts.late()).isGreaterThan(300);
  }

  @Test
  void aSenderThatLagsAndThenSkipsAheadLosesNoFrame() {
    open(FRAME, "pmuA");
    stream("pmuA", 60, 0, 2, 1.5, 0);
    stream("pmuA", 60, 3.5, 6, 0.005, 0);
    run(6);

    assertNeverMixed(1);
    assertThat(between(3.5, 5.5)).hasSize(120).allMatch(it -> it.has(0));
    assertThat(plant.feeds.get("pmuA").counts().early()).isZero();
  }

  @Test
  void oneWildStampCostsOneFrame() {
    open(FRAME, "pmuA");
    stream("pmuA", 60, 0, 2, 0.005, 0);
    stream("pmuA", 60, 2, 2.01, 0.005, 86_400);
    stream("pmuA", 60, 2 + FRAME, 4, 0.005, 0);
    run(4);

    assertNeverMixed(1);
    assertThat(between(1, 3)).hasSize(119);
  }

  @Test
  void phasorsFromAnotherYearLeadIfTheyAreAloneAndMayStartAgain() {
    open(FRAME, "pmuA");
    stream("pmuA", 60, 0, 4, 0.005, -1e8);
    stream("pmuA", 60, 0, 4, 4.005, -1e8);
    run(8);

    assertThat(between(3 - 1e8, 4 - 1e8)).hasSize(120).allMatch(it -> it.has(0));
    assertThat(plant.warnings).anyMatch(it -> it.contains("went back"));
  }

  @Test
  void scansGoOnWithoutPhasorsButNotDuringAHiccup() {
    open(0.5, "pmuA", "rtu");
    interrogate();
    stream("pmuA", 60, 0, 0.9, 0.005, 0);
    stream("pmuA", 60, 0.9, 1.3, 0.4, 0);
    stream("pmuA", 60, 1.3, 1.7, 0.401, 0);
    stream("pmuA", 60, 6.2, 8, 0.005, 0);
    run(8);

    assertNeverMixed(1);
    assertThat(between(0, 2)).hasSize(3).allMatch(it -> it.has(0));
    assertThat(between(3, 6)).hasSize(6).allMatch(it -> !it.has(0) && it.has(1));
    assertThat(between(6.5, 8)).hasSize(3).allMatch(it -> it.has(0));
    assertThat(plant.schedule.skipped()).isZero();
  }

  @Test
  void aBusyCallerGetsTheNewestInstant() {
    open(FRAME, "pmuA");
    stream("pmuA", 60, 0, 3, 0.005, 0);
    run(3, time -> time > 1 && time < 2);

    assertThat(scans).allMatch(it -> it.at() - it.time() < 0.018);
    assertThat(plant.schedule.skipped()).isEqualTo(59).isEqualTo(180 - scans.size());
  }

  @Test
  void aBurstOfChangesMakesOneScanWhenItHasSettled() {
    open(5, "rtu");
    interrogate();
    rtu(2, Plant.BREAKER, 0);
    rtu(2.06, Plant.OTHER_BREAKER, 0);
    rtu(2.12, Plant.ANGLE, 8);
    rtu(3, Plant.BREAKER, 0);
    run(6);

    assertThat(scans.stream().map(Taken::onChange)).containsExactly(true, false);
    assertThat(scans.get(0).time()).isCloseTo(2.16, within(0.002));
    assertThat(scans.get(0).scan().value(0)).isEqualTo(8);
    assertThat(scans.get(0).scan().indications()).allMatch(it -> it.value() == 0);
    assertThat(scans.get(1).time()).isEqualTo(5);
  }

  @Test
  void aChatteringBreakerIsLeftToTheRegularScansButOthersAreNot() {
    open(5, "rtu");
    interrogate();
    for (int k = 0; k < 60; k++) {
      rtu(1 + 0.25 * k, Plant.BREAKER, k % 2);
    }
    rtu(12, Plant.OTHER_BREAKER, 0);
    run(16);

    assertThat(between(0, 3)).hasSize(5);
    assertThat(between(3, 16).stream().map(it -> Math.rint(10 * it.time()) / 10))
        .containsExactly(5.0, 10.0, 12.1, 15.0);
    assertThat(plant.warnings).singleElement().asString().contains("'CB0' chatters");
  }

  @Test
  void aSwitchingAmongPhasorsTakesTheNextInstant() {
    open(5, "pmuA", "rtu");
    interrogate();
    stream("pmuA", 60, 0, 4, 0.005, 0);
    rtu(2, Plant.BREAKER, 0);
    run(4);

    assertNeverMixed(1);
    assertThat(between(1, 4)).singleElement().matches(it -> it.onChange() && it.has(0));
    assertThat(between(2.09, 2.12)).hasSize(1);
  }

  @Test
  void aFloodOfInstantsDoesNotPileUpBehindAStalledStream() {
    open(0.001, "pmuA", "pmuB");
    stream("pmuB", 60, 0, 1, 0.005, 0);
    stream("pmuA", 60, 0, 1, 0.005, 0);
    for (int k = 0; k < 2000; k++) {
      wire.add(new Message(1, "pmuA", Plant.reading(Plant.ANGLE, 0, 1 + k / 4000.0)));
    }
    run(1.01);

    assertThat(scans.get(scans.size() - 1).time()).isGreaterThan(1.35);
  }
}
