package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.MeterTable;
import org.truebus.workbench.internal.service.Alarm;
import org.truebus.workbench.internal.service.Alarms;
import org.truebus.workbench.internal.service.Condition;
import org.truebus.workbench.internal.service.Health;

class AlarmsTest {
  private static final int SPOILT = 3;

  private final Alarms alarms = new Alarms();
  private final MeterTable table;
  private final List<Scan> day;
  private long scans;

  AlarmsTest() throws IOException {
    table = Estimates.twelveBus();
    day = Estimates.day(table);
  }

  /** The day's first scan, with an error in pu added to one meter. */
  private void scan(double error) {
    Scan first = day.get(0);
    Scan next = new Scan("t" + ++scans, first.meters(), first.values(), first.sigmas());
    alarms.follow(
        scans,
        Estimates.of(
            table.grid(),
            next.withValue(SPOILT, first.value(SPOILT) + error)
                .withIndications(first.indications())));
  }

  private void health(List<Health.Source> sources) {
    Health health = new Health(List.of(), sources, Map.of(), 1, 0, "n");
    alarms.follow(new Condition(Optional.empty(), Optional.of(health)), Instant.EPOCH);
  }

  private List<String> listed() {
    return alarms.list().stream()
        .map(
            alarm ->
                "%s %s %s-%s x%d%s"
                    .formatted(
                        alarm.key().kind().words(),
                        alarm.key().element(),
                        alarm.raised().time(),
                        alarm.cleared().map(Alarm.Moment::time).orElse(""),
                        alarm.times(),
                        alarm.acknowledged() ? "" : " new"))
        .toList();
  }

  @Test
  void aConditionKeepsOneEntryAsItComesAndGoes() {
    scan(0);
    assertEquals(List.of(), listed());
    scan(0.4);
    String said = alarms.list().get(0).message();
    scan(0.5);
    assertEquals(List.of("bad meter p@1/1 t2- x1 new"), listed());
    assertNotEquals(said, alarms.list().get(0).message());
    alarms.acknowledge(alarms.list());
    scan(0.4);
    assertEquals(List.of("bad meter p@1/1 t2- x1"), listed());
    scan(0);
    assertEquals(List.of("bad meter p@1/1 t2-t5 x1"), listed());
    List<Alarm> seen = alarms.list();
    scan(0.4);
    alarms.acknowledge(seen);
    assertEquals(List.of("bad meter p@1/1 t6- x2 new"), listed(), "the user has not seen this one");
    assertEquals(OptionalLong.of(6), alarms.list().get(0).raised().scan());
  }

  @Test
  void whatCannotBeSeenIsNotCleared() {
    scan(0.4);
    scan(Double.NaN);
    double[] lost = new double[table.rows().size()];
    Arrays.fill(lost, Double.NaN);
    alarms.follow(++scans, Estimates.of(table.grid(), table.scan("t" + scans, lost)));
    assertEquals(List.of("estimate  t3- x1 new", "bad meter p@1/1 t1- x1 new"), listed());

    health(List.of(new Health.Source("rtu", false, "")));
    alarms.follow(new Condition(Optional.of("Lost."), Optional.empty()), Instant.EPOCH);
    assertEquals(4, alarms.list().stream().filter(Alarm::stands).count());
    health(List.of(new Health.Source("rtu", true, "")));
    scan(0);
    assertEquals(0, alarms.list().stream().filter(Alarm::stands).count());
    assertEquals(4, alarms.unacknowledged());
  }

  @Test
  void theAlarmsOfLimitsFollowADayOfSwitching() {
    Pipeline pipeline = Estimates.TRUEBUS.pipeline(table.grid(), "wls").build();

    Set<Alarm.Kind> limits =
        EnumSet.of(Alarm.Kind.OVERLOAD, Alarm.Kind.VOLTAGE, Alarm.Kind.UNSUPPLIED);
    for (Scan scan : day) {
      ScanResult result = pipeline.estimate(scan);
      alarms.follow(++scans, result);
      assertEquals(
          result.violations().stream()
              .map(it -> it.kind() + it.element())
              .collect(Collectors.toSet()),
          alarms.list().stream()
              .filter(Alarm::stands)
              .map(Alarm::key)
              .filter(key -> limits.contains(key.kind()))
              .map(key -> key.kind() + key.element())
              .collect(Collectors.toSet()));
    }
    assertTrue(
        alarms.list().stream()
            .anyMatch(alarm -> limits.contains(alarm.key().kind()) && !alarm.stands()));
  }

  @Test
  void onlySoManyClearedAlarmsAreKept() {
    scan(0.4);
    health(
        IntStream.range(0, 2 * Alarms.MOST_CLEARED)
            .mapToObj(k -> new Health.Source("s" + k, false, ""))
            .toList());
    assertEquals(2 * Alarms.MOST_CLEARED + 1, alarms.list().size());
    health(List.of());
    assertEquals(Alarms.MOST_CLEARED + 1, alarms.list().size());
    assertEquals("bad meter p@1/1 t1- x1 new", listed().get(0));
  }
}
