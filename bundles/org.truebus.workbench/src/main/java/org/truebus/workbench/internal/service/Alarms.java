package org.truebus.workbench.internal.service;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Violation;
import org.truebus.report.Verdicts;
import org.truebus.report.Violations;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.service.Alarm.Key;
import org.truebus.workbench.internal.service.Alarm.Kind;
import org.truebus.workbench.internal.service.Alarm.Moment;

/**
 * The alarms of one connection. A condition keeps its one entry however often it comes and goes.
 * Any thread may use this.
 */
public final class Alarms {
  /** Beyond these, cleared alarms are forgotten: the acknowledged first, then the oldest. */
  public static final int MOST_CLEARED = 1000;

  /** In the order in which they were last raised. */
  private final Map<Key, Alarm> alarms = new LinkedHashMap<>();

  /** Those to acknowledge come first; of each group, those that stand, and then the newest. */
  public synchronized List<Alarm> list() {
    List<Alarm> list = new ArrayList<>(alarms.values());
    Collections.reverse(list);
    list.sort(Comparator.comparing(Alarm::acknowledged).thenComparing(alarm -> !alarm.stands()));
    return list;
  }

  public synchronized long unacknowledged() {
    return alarms.values().stream().filter(alarm -> !alarm.acknowledged()).count();
  }

  /** Acknowledges alarms as the user saw them. One that has been raised again since stays new. */
  public synchronized void acknowledge(Collection<Alarm> seen) {
    for (Alarm alarm : seen) {
      alarms.computeIfPresent(
          alarm.key(), (key, now) -> now.times() == alarm.times() ? now.asAcknowledged() : now);
    }
  }

  /** Takes in a new result. What it cannot see stays as it was. */
  public void follow(long id, ScanResult result) {
    Set<List<Object>> unseen = unseen(result);
    boolean hasState = Verdicts.hasState(result);
    update(
        conditions(result),
        key ->
            key.kind().isOfScan()
                && hasState
                && !unseen.contains(List.of(key.subject(), key.element())),
        new Moment(result.scan().time(), OptionalLong.of(id)));
  }

  /** Takes in the service's health. While it does not answer, its sources stay as they were. */
  public void follow(Condition condition, Instant now) {
    Map<Key, String> present = new LinkedHashMap<>();
    condition.outage().ifPresent(why -> present.put(Key.of(Kind.SERVICE, "results"), why));
    Optional<Health> health = condition.health();
    for (Health.Source source : health.map(Health::sourcesDown).orElse(List.of())) {
      present.put(Key.of(Kind.SOURCE, source.name()), source.sentence());
    }
    health
        .map(Health::faults)
        .orElse(Map.of())
        .forEach(
            (part, why) ->
                present.put(Key.of(Kind.SERVICE, part), "Its " + part + " does not work: " + why));
    update(
        present,
        key -> !key.kind().isOfScan() && health.isPresent(),
        new Moment(now.truncatedTo(ChronoUnit.SECONDS).toString(), OptionalLong.empty()));
  }

  private synchronized void update(Map<Key, String> present, Predicate<Key> isJudged, Moment now) {
    alarms.replaceAll(
        (key, alarm) ->
            alarm.stands() && !present.containsKey(key) && isJudged.test(key)
                ? alarm.clearedAt(now)
                : alarm);
    // The list is read from its end, where the gravest of one scan should be.
    for (Key key :
        present.keySet().stream().sorted(Comparator.comparing(Key::kind).reversed()).toList()) {
      Alarm before = alarms.get(key);
      if (before != null && before.stands()) {
        alarms.put(key, before.saying(present.get(key)));
      } else {
        int times = before == null ? 1 : before.times() + 1;
        alarms.remove(key);
        alarms.put(key, new Alarm(key, present.get(key), now, Optional.empty(), times, false));
      }
    }
    List<Alarm> cleared =
        alarms.values().stream()
            .filter(alarm -> !alarm.stands())
            .sorted(Comparator.comparing(alarm -> !alarm.acknowledged()))
            .toList();
    cleared.stream()
        .limit(Math.max(0, cleared.size() - MOST_CLEARED))
        .forEach(alarm -> alarms.remove(alarm.key()));
  }

  private static Map<Key, String> conditions(ScanResult result) {
    Map<Key, String> present = new LinkedHashMap<>();
    if (result.status() != Status.SOLVED) {
      present.put(Key.of(Kind.ESTIMATE, ""), Verdicts.outcome(result));
    }
    for (Violation each : result.violations()) {
      String subject = each.subject() == Subject.BUS ? "Bus " : "Branch ";
      present.put(
          new Key(Kind.valueOf(each.kind().name()), each.subject(), each.element()),
          Violations.sentence(subject + each.element(), each));
    }
    for (Finding finding : Verdicts.ownFindings(result)) {
      kind(finding)
          .ifPresent(
              kind ->
                  present.put(
                      new Key(kind, finding.subject(), finding.element()), finding.message()));
    }
    for (BadMeter bad : result.badMeters()) {
      present.put(
          new Key(Kind.BAD_METER, Subject.METER, result.scan().meter(bad.meter()).id()),
          Outcome.sentence(result, bad));
    }
    return present;
  }

  private static Optional<Kind> kind(Finding finding) {
    return switch (finding.kind()) {
      case TOPOLOGY -> Optional.of(Kind.TOPOLOGY);
      case PARAMETER -> Optional.of(Kind.PARAMETER);
      default -> Optional.of(Kind.DEVICE).filter(kind -> finding.subject() == Subject.DEVICE);
    };
  }

  /** An overload has not ended because its flow can no longer be estimated. */
  private static Set<List<Object>> unseen(ScanResult result) {
    Set<List<Object>> unseen = new HashSet<>();
    result.buses().stream()
        .filter(bus -> bus.state() == BusResult.State.UNOBSERVABLE && Double.isNaN(bus.vm()))
        .forEach(bus -> unseen.add(List.of(Subject.BUS, bus.id())));
    result.branches().stream()
        .filter(branch -> Double.isNaN(branch.pFrom()))
        .forEach(branch -> unseen.add(List.of(Subject.BRANCH, branch.id())));
    IntStream.range(0, result.scan().size())
        .filter(result.scan()::isLost)
        .forEach(meter -> unseen.add(List.of(Subject.METER, result.scan().meter(meter).id())));
    return unseen;
  }
}
