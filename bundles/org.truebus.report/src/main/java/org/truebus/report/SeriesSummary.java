package org.truebus.report;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Violation;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;

/** What a series comes to. Its memory grows with the network, and not with the series. */
public final class SeriesSummary implements ResultSink {
  /** The switchings beyond these are only counted. */
  public static final int MOST_SWITCHINGS = 1000;

  private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
  private final Map<Limit, Breach> breaches = new LinkedHashMap<>();
  private final List<Switching> switchings = new ArrayList<>();
  private List<NetworkChange> network = List.of();
  private List<Changes.OfElement> latest = List.of();
  private final DoubleSummaryStatistics modelErrors = new DoubleSummaryStatistics();
  private long scans;
  private long skipped;
  private long withBadMeters;
  private long tested;
  private long agreeing;
  private long withViolations;
  private long withSwitching;

  /**
   * A limit that was broken in some scans.
   *
   * @param time of the scan in which it was worst
   */
  public record Breach(Violation worst, String time, long scans) {
    private Breach with(Breach later) {
      Breach worse = Violations.excess(later.worst) > Violations.excess(worst) ? later : this;
      return new Breach(worse.worst, worse.time, scans + later.scans);
    }
  }

  /** An element that differs from the scan before or, in scan 1, from the record. */
  public record Switching(long scan, String time, Changes.OfElement change) {}

  private record Limit(Violation.Kind kind, Subject subject, String element, boolean upper) {}

  @Override
  public void accept(ScanResult result) {
    String time = result.scan().time();
    scans++;
    statuses.merge(result.status(), 1L, Long::sum);
    withBadMeters += result.badMeters().isEmpty() ? 0 : 1;
    tested += result.chiSquare().isPresent() ? 1 : 0;
    agreeing += result.chiSquare().filter(ChiSquare::passed).isPresent() ? 1 : 0;

    if (result.modelError() > 0) {
      modelErrors.accept(result.modelError());
    }

    List<Violation> violations = result.violations();
    withViolations += violations.isEmpty() ? 0 : 1;
    for (Violation each : violations) {
      Limit limit = new Limit(each.kind(), each.subject(), each.element(), Violations.isHigh(each));
      breaches.merge(limit, new Breach(each, time, 1), Breach::with);
    }

    List<NetworkChange> changes = result.changes();
    latest = Changes.switched(network, changes);
    network = changes;
    withSwitching += latest.isEmpty() || scans == 1 ? 0 : 1;
    latest.stream()
        .limit(MOST_SWITCHINGS - switchings.size())
        .forEach(change -> switchings.add(new Switching(scans, time, change)));
  }

  @Override
  public void skipped(Scan scan, RefusalException cause) {
    skipped++;
  }

  /** The scans that have a result. */
  public long scans() {
    return scans;
  }

  public boolean allSolved() {
    return statuses.getOrDefault(Status.SOLVED, 0L) == scans + skipped;
  }

  public boolean hasBadMeters() {
    return withBadMeters > 0;
  }

  /** What switched at the latest scan. */
  public List<Changes.OfElement> justSwitched() {
    return latest;
  }

  /**
   * How the scans ended, how often the readings agree, and any model error, violations and
   * switching.
   */
  public List<String> sentences() {
    StringJoiner ended = new StringJoiner(", ");
    statuses.forEach((status, number) -> ended.add(number + " " + status.code()));
    if (skipped > 0) {
      ended.add(skipped + " skipped");
    }
    List<String> sentences = new ArrayList<>();
    sentences.add(
        Numbers.count(scans + skipped, "scan")
            + ": "
            + ended
            + "; "
            + withBadMeters
            + " with bad meters.");
    long untested = scans + skipped - tested;
    sentences.add(
        "The readings agree in "
            + share(agreeing)
            + (untested == 0 ? "." : "; " + untested + " could not be tested."));
    if (modelErrors.getCount() > 0) {
      String least = Phrases.rounded(modelErrors.getMin(), 2);
      String most = Phrases.rounded(modelErrors.getMax(), 2);
      sentences.add(
          "A model error of %s%% is allowed for in %s."
              .formatted(
                  least.equals(most) ? most : least + " to " + most,
                  share(modelErrors.getCount())));
    }
    if (withViolations > 0) {
      Breach worst = breaches().rows().get(0);
      sentences.add(
          "Limits are broken in %s; worst: %s at %s."
              .formatted(
                  share(withViolations), Violations.brief(List.of(worst.worst())), worst.time()));
    }
    if (withSwitching > 0) {
      sentences.add("The network switches at " + Numbers.count(withSwitching, "scan") + ".");
    }
    return sentences;
  }

  /** Only all scans make 100%, and only none 0%. */
  private String share(long some) {
    long all = scans + skipped;
    double percent = 100.0 * some / all;
    String shown =
        some == 0 || some == all
            ? Numbers.fixed(percent, 0)
            : Numbers.fixed(Math.max(0.1, Math.min(99.9, percent)), 1);
    return some + " of " + Numbers.count(all, "scan") + " (" + shown + "%)";
  }

  /** Each limit that was broken, the worst first. */
  public Table<Breach> breaches() {
    return new Table<>(
        "breaches",
        List.of(
            text("kind", "Kind", row -> row.worst().kind().code()),
            text("element", "Element", row -> Violations.name(row.worst())),
            number("scans", "Scans", 0, Breach::scans),
            text("worst", "Worst", row -> Violations.amount(row.worst())),
            text("time", "At", Breach::time),
            text(
                "probability",
                "Probability",
                row -> Violations.percent(row.worst().probability()))),
        breaches.values().stream()
            .sorted(Comparator.comparing(Breach::worst, Violations.WORST_FIRST))
            .toList());
  }

  /** What switched at which scan, up to {@link #MOST_SWITCHINGS}. */
  public Table<Switching> switchings() {
    return new Table<>(
        "switchings",
        List.of(
            number("scan", "Scan", 0, Switching::scan),
            text("time", "Time", Switching::time),
            text("change", "Change", row -> row.change().phrase())),
        List.copyOf(switchings));
  }
}
