package org.truebus.report;

import static org.truebus.report.table.Numbers.count;
import static org.truebus.report.table.Numbers.fixed;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.table.Page;

/** A series for a person: a line for each scan as it comes, then a tally and the last scan. */
public final class TextSeries implements ResultSink {
  private static final int FINDINGS_SHOWN = 5;

  private final TextReport report;
  private final Page page;
  private final boolean everyScan;
  private final Map<Status, Long> tally = new EnumMap<>(Status.class);
  private long scans;
  private long scansWithBadMeters;
  private Optional<ScanResult> last = Optional.empty();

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
    scans++;
    scansWithBadMeters += result.badMeters().isEmpty() ? 0 : 1;
    tally.merge(result.status(), 1L, Long::sum);
    if (everyScan) {
      page.heading("Scan at " + result.scan().time());
      report.write(result);
    } else {
      last = Optional.of(result);
      summarize(result);
    }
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
    page.line(line.toString());
    List<Finding> findings = result.findings();
    for (Finding finding : findings.subList(0, Math.min(findings.size(), FINDINGS_SHOWN))) {
      page.item(TextReport.describe(finding));
    }
    if (findings.size() > FINDINGS_SHOWN) {
      page.item("and " + count(findings.size() - FINDINGS_SHOWN, "more finding"));
    }
    page.flush();
  }

  @Override
  public void finish() throws IOException {
    if (scans > 1) {
      StringJoiner statuses = new StringJoiner(", ");
      tally.forEach((status, number) -> statuses.add(number + " " + status.code()));
      page.heading(
          count(scans, "scan") + ": " + statuses + "; " + scansWithBadMeters + " with bad meters.");
    }
    if (last.isPresent()) {
      page.heading("Last scan, at " + last.get().scan().time());
      report.write(last.get());
    }
    page.flush();
  }
}
