package org.truebus.audit.internal.diagnosis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Violation;

/** What happened in a series, and from when to when. */
public final class Timeline {
  /** The events beyond these are left out. */
  public static final int MOST_EVENTS = 1000;

  /** A limit that is broken again within so many scans is one event. */
  private static final int FLICKER = 3;

  private final Map<String, List<Integer>> devices;
  private final Map<Happening, Integer> latest = new HashMap<>();
  private final List<Event> events = new ArrayList<>();
  private boolean overflowed;

  /** The kinds of event, the gravest first. */
  public enum Kind {
    UNSOLVED("unsolved", "Not solved"),
    WRONG_STATUS("wrong-status", "Not as reported"),
    OUTAGE("outage", "Out of service"),
    LOST_DEVICE("lost-device", "Device lost"),
    VIOLATION("violation", "Limit broken"),
    SWITCHED_IN("switched-in", "Switched in"),
    /** Routine, unlike other outages. */
    BANK_OFF("bank-off", "Bank switched off");

    public final String code;
    public final String title;

    Kind(String code, String title) {
      this.code = code;
      this.title = title;
    }
  }

  /** Something that is so in a scan. */
  public record Happening(Kind kind, Finding.Subject subject, String element, String what) {

    /** "branch 7". */
    public String name() {
      return (subject.name().toLowerCase(Locale.ROOT) + " " + element).strip();
    }
  }

  /** A scan's number from 0, its time, and its place on the time axis. */
  public record Moment(int number, String time, double position) {}

  /** A happening, from its first scan to its last. */
  public record Event(Happening happening, Moment first, Moment last, int scans) {}

  /** For the devices with their meters. */
  public Timeline(Map<String, List<Integer>> devices) {
    this.devices = devices;
  }

  /** Takes in the next scan, which has no result if it was refused. */
  public void add(Moment now, Scan scan, Optional<ScanResult> result) {
    Set<Happening> found = new LinkedHashSet<>();
    if (result.filter(each -> each.status() == Status.SOLVED).isEmpty()) {
      found.add(
          new Happening(
              Kind.UNSOLVED,
              Finding.Subject.NETWORK,
              "",
              "The estimate is " + result.map(each -> each.status().code()).orElse("refused")));
    }
    devices.forEach(
        (device, meters) -> {
          if (meters.stream().allMatch(scan::isLost)) {
            found.add(
                new Happening(
                    Kind.LOST_DEVICE,
                    Finding.Subject.DEVICE,
                    device,
                    "None of its " + meters.size() + " meters has a usable reading"));
          }
        });
    result.ifPresent(each -> collect(each, found));
    found.forEach(happening -> extend(happening, now));
  }

  private static void collect(ScanResult result, Set<Happening> found) {
    result.changes().stream()
        .filter(Timeline::isStatus)
        .map(Timeline::switching)
        .forEach(found::add);
    result.findings().stream()
        .filter(
            finding ->
                finding.kind() == Finding.Kind.TOPOLOGY && finding.subject() == Finding.Subject.BUS)
        .forEach(
            finding ->
                found.add(
                    new Happening(
                        Kind.WRONG_STATUS,
                        finding.subject(),
                        finding.element(),
                        "The readings show it split, or otherwise not as on record")));
    for (Violation violation : result.violations()) {
      String what =
          switch (violation.kind()) {
            case OVERLOAD -> "Overloaded";
            case VOLTAGE ->
                violation.value() > violation.limit() ? "Voltage too high" : "Voltage too low";
            case UNSUPPLIED -> "Load unsupplied";
          };
      found.add(new Happening(Kind.VIOLATION, violation.subject(), violation.element(), what));
    }
  }

  private static boolean isStatus(NetworkChange change) {
    return switch (change.property()) {
      case FROM_CLOSED, TO_CLOSED, IN_SERVICE -> true;
      default -> false;
    };
  }

  private static Happening switching(NetworkChange change) {
    boolean out = change.solved() == 0;
    String state =
        change.subject() == Finding.Subject.BRANCH
            ? out ? "open" : "closed"
            : out ? "out of service" : "in service";
    if (change.source() == NetworkChange.Source.CORRECTION) {
      return new Happening(
          Kind.WRONG_STATUS,
          change.subject(),
          change.element(),
          "The readings show it " + state + ", against its status");
    }
    Kind off = change.subject() == Finding.Subject.SHUNT ? Kind.BANK_OFF : Kind.OUTAGE;
    return new Happening(
        out ? off : Kind.SWITCHED_IN, change.subject(), change.element(), "Reported " + state);
  }

  private void extend(Happening happening, Moment now) {
    boolean measured = happening.kind() == Kind.VIOLATION || happening.kind() == Kind.WRONG_STATUS;
    Integer at = latest.get(happening);
    if (at != null && now.number() - events.get(at).last().number() <= (measured ? FLICKER : 1)) {
      events.set(at, new Event(happening, events.get(at).first(), now, events.get(at).scans() + 1));
    } else if (events.size()
        < (happening.kind().compareTo(Kind.VIOLATION) >= 0 ? MOST_EVENTS / 2 : MOST_EVENTS)) {
      // The lesser kinds can be many, and must leave room for later outages.
      latest.put(happening, events.size());
      events.add(new Event(happening, now, now, 1));
    } else {
      overflowed = true;
    }
  }

  /** In the order of their starts. */
  public List<Event> events() {
    return List.copyOf(events);
  }

  public boolean overflowed() {
    return overflowed;
  }
}
