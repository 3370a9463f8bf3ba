package org.truebus.report;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.document.Clock;
import org.truebus.report.document.Document;
import org.truebus.report.document.Html;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.document.Trend;
import org.truebus.report.table.Column;
import org.truebus.report.table.Page;
import org.truebus.report.table.Table;

/** The web page of an estimate. Of a series it shows the course, and the last scan in full. */
public final class HtmlReport implements ResultSink {
  private static final int MOST_TROUBLES = 1000;

  private static final int MOST_NAMED = 5;
  private static final String OF_LAST = " (last scan)";

  private final Path file;
  private final Set<Part> parts;
  private final SeriesSummary summary = new SeriesSummary();
  private final Clock clock = new Clock();
  private final Map<String, Absence> setAside = new LinkedHashMap<>();
  private final Trend objective = new Trend();
  private final Trend limit = new Trend();
  private final Trend badMeters = new Trend();
  private final Trend uncertainty = new Trend();
  private final List<Trouble> troubles = new ArrayList<>();
  private Optional<ScanResult> last = Optional.empty();
  private String firstTime = "";
  private boolean isDc;

  private record Trouble(
      long scan,
      String time,
      String status,
      String readings,
      String badMeters,
      String violations,
      String finding) {}

  /** The scans in which a meter was set aside as bad. */
  private record Absence(String meter, long scans, String first, String last) {
    Absence with(Absence later) {
      return new Absence(meter, scans + later.scans, first, later.last);
    }
  }

  public HtmlReport(Path file, Set<Part> parts) {
    this.file = file;
    this.parts = Set.copyOf(parts);
  }

  @Override
  public void accept(ScanResult result) {
    isDc |= EstimateDocument.isDc(result);
    summary.accept(result);
    if (last.isEmpty()) {
      firstTime = result.scan().time();
    }
    last = Optional.of(result);

    String time = result.scan().time();
    Tables.badMeterIds(result)
        .forEach(id -> setAside.merge(id, new Absence(id, 1, time, time), Absence::with));
    double now = clock.next(time);
    objective.add(now, result.chiSquare().map(ChiSquare::statistic).orElse(Double.NaN));
    limit.add(now, result.chiSquare().map(ChiSquare::limit).orElse(Double.NaN));
    badMeters.add(now, result.badMeters().size());
    uncertainty.add(
        now,
        result.buses().stream()
            .mapToDouble(BusResult::vmSigma)
            .filter(Double::isFinite)
            .max()
            .orElse(Double.NaN));
    List<Finding> findings = Verdicts.ownFindings(result);
    boolean sound =
        result.status() == Status.SOLVED
            && result.badMeters().isEmpty()
            && findings.isEmpty()
            && result.violations().isEmpty()
            && result.chiSquare().map(ChiSquare::passed).orElse(true);
    if (!sound && troubles.size() < MOST_TROUBLES) {
      troubles.add(
          new Trouble(
              summary.scans(),
              result.scan().time(),
              result.status().code(),
              result.chiSquare().map(test -> test.passed() ? "agree" : "DISAGREE").orElse(""),
              Page.some(Tables.badMeterIds(result)),
              String.join(", ", Violations.counts(result.violations())),
              findings.stream().map(Finding::message).findFirst().orElse("")));
    }
  }

  @Override
  public void skipped(Scan scan, RefusalException cause) {
    summary.skipped(scan, cause);
  }

  @Override
  public void finish() throws IOException {
    ScanResult result = last.orElseThrow();
    Document document = EstimateDocument.of(result, parts);
    Html.write(summary.scans() == 1 ? document : ofSeries(document, result.scan().time()), file);
  }

  private Document ofSeries(Document ofLast, String lastTime) {
    List<String> verdict = new ArrayList<>(summary.sentences());
    Table<Absence> absences = absences();
    if (!absences.rows().isEmpty()) {
      verdict.add(
          "Set aside most often: "
              + Phrases.listed(absences.rows().stream().map(Absence::meter).toList(), MOST_NAMED)
              + ". The audit tells which of them are at fault, and how.");
    }
    verdict.add(
        "The series runs from "
            + Clock.readable(firstTime)
            + " to "
            + Clock.readable(lastTime)
            + ". Its last scan is shown in full at the end.");
    Axis time = clock.axis();
    List<Plot> plots = new ArrayList<>();
    plots.add(
        new Plot(
            "Agreement of the readings over time",
            time,
            Axis.of("Chi-square (sigmas squared)").covering(0, 0),
            List.of(objective.series("Meters in use"), limit.series("Limit for clean readings"))));
    if (!isDc) {
      plots.add(
          new Plot(
              "Uncertainty of the voltages over time",
              time,
              Axis.of("Sigma of the estimated magnitude (pu)").covering(0, 0),
              List.of(uncertainty.series("Least certain bus"))));
    }
    if (summary.hasBadMeters()) {
      Axis meters = Axis.of("Bad meters (count)").covering(0, 1);
      plots.add(
          new Plot("Bad meters over time", time, meters, List.of(badMeters.series("Set aside"))));
    }
    ofLast
        .plots()
        .forEach(
            plot -> plots.add(new Plot(plot.title() + OF_LAST, plot.x(), plot.y(), plot.series())));
    List<Document.Section> sections = new ArrayList<>();
    sections.add(new Document.Section("Meters set aside", "", absences, true));
    sections.add(new Document.Section("Violations in the series", "", summary.breaches(), true));
    Table<SeriesSummary.Switching> switchings = summary.switchings();
    sections.add(
        new Document.Section(
            "Switching", note(switchings, SeriesSummary.MOST_SWITCHINGS), switchings));
    sections.add(troubles());
    Table<String> outcome =
        new Table<>(
            "verdict", List.of(text("verdict", "At " + lastTime, line -> line)), ofLast.verdict());
    sections.add(new Document.Section("Verdict" + OF_LAST, "", outcome));
    ofLast
        .sections()
        .forEach(
            section ->
                sections.add(
                    new Document.Section(
                        section.title() + OF_LAST,
                        section.note(),
                        section.table(),
                        section.worstFirst())));
    return new Document(ofLast.title(), verdict, summary.allSolved(), plots, sections);
  }

  private Table<Absence> absences() {
    List<Column<Absence>> columns =
        List.of(
            text("meter", "Meter", Absence::meter),
            number("scans", "Scans", 0, Absence::scans),
            number("share", "Share (%)", 1, row -> 100.0 * row.scans() / summary.scans()),
            text("first", "First", Absence::first),
            text("last", "Last", Absence::last));
    return new Table<>("setAside", columns, List.copyOf(setAside.values()))
        .top(setAside.size(), Absence::scans);
  }

  private Document.Section troubles() {
    List<Column<Trouble>> columns =
        List.of(
            number("scan", "Scan", 0, Trouble::scan),
            text("time", "Time", Trouble::time),
            text("status", "Status", Trouble::status),
            text("readings", "Readings", Trouble::readings),
            text("badMeters", "Bad meters", Trouble::badMeters),
            text("violations", "Violations", Trouble::violations),
            text("finding", "First finding", Trouble::finding));
    Table<Trouble> table = new Table<>("scans", columns, troubles);
    return new Document.Section("Scans that need attention", note(table, MOST_TROUBLES), table);
  }

  private static String note(Table<?> table, int most) {
    return table.rows().size() < most ? "" : "The first " + most + " of them.";
  }
}
