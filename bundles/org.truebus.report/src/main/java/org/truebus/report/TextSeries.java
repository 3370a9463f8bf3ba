package org.truebus.report;

import static org.truebus.report.table.Numbers.count;
import static org.truebus.report.table.Numbers.fixed;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.table.Page;

/** A series for a person: a line for each scan as it comes, then a tally and the last scan. */
public final class TextSeries implements ResultSink {
  private static final int ITEMS_SHOWN = 5;

  private final TextReport report;
  private final Page page;
  private final boolean everyScan;
  private final SeriesSummary summary = new SeriesSummary();
  private Optional<ScanResult> last = Optional.empty();
  private boolean hasToldModelError;

  /** What the last scan said of single meters, which is not said again. */
  private Set<String> standing = Set.of();

  /**
   * Makes a series.
   *
   * @param everyScan whether every scan gets a whole report, and not only the last
   */
  public TextSeries(TextReport report, boolean everyScan) {
    this.report = report;
    this.page = report.page();
    this.everyScan = everyScan;
  }

  @Override
  public void accept(ScanResult result) throws IOException {
    if (result.scan().time().isEmpty()) {
      report.write(result);
      return;
    }
    summary.accept(result);
    if (everyScan) {
      page.heading("Scan at " + result.scan().time());
      report.write(result);
    } else {
      last = Optional.of(result);
      summarize(result);
    }
  }

  @Override
  public void skipped(Scan scan, RefusalException cause) {
    summary.skipped(scan, cause);
  }

  private void summarize(ScanResult result) throws IOException {
    StringJoiner line =
        new StringJoiner("  ").add(result.scan().time()).add(result.status().code());
    result
        .chiSquare()
        .ifPresent(
            test ->
                line.add(
                    "chi-square "
                        + fixed(test.statistic(), 1)
                        + (test.passed() ? " within " : " ABOVE ")
                        + fixed(test.limit(), 1)));
    if (!result.badMeters().isEmpty()) {
      line.add("bad: " + Page.some(Tables.badMeterIds(result)));
    }
    if (!result.violations().isEmpty()) {
      line.add("limits: " + Violations.brief(result.violations()));
    }
    page.line(line.toString());
    String label = summary.scans() == 1 ? "not as on record: " : "switched: ";
    items(
        summary.justSwitched().stream().map(change -> label + change.phrase()).toList(),
        "more change");
    List<Finding> findings = hasToldModelError ? Verdicts.ownFindings(result) : result.findings();
    hasToldModelError |= result.modelError() > 0;
    items(
        findings.stream()
            .filter(each -> !standing.contains(each.message()))
            .map(TextReport::describe)
            .toList(),
        "more finding");
    standing =
        findings.stream()
            .filter(TextSeries::isOnOneMeter)
            .map(Finding::message)
            .collect(Collectors.toSet());
    page.flush();
  }

  private static boolean isOnOneMeter(Finding finding) {
    return finding.kind() == Finding.Kind.PLAUSIBILITY
        && finding.subject() == Finding.Subject.METER;
  }

  private void items(List<String> items, String others) throws IOException {
    for (String item : items.subList(0, Math.min(items.size(), ITEMS_SHOWN))) {
      page.item(item);
    }
    if (items.size() > ITEMS_SHOWN) {
      page.item("and " + count(items.size() - ITEMS_SHOWN, others));
    }
  }

  @Override
  public void finish() throws IOException {
    if (summary.scans() > 1) {
      report.write(summary);
    }
    if (last.isPresent()) {
      page.heading("Last scan, at " + last.get().scan().time());
      report.write(last.get());
    }
    page.flush();
  }
}
