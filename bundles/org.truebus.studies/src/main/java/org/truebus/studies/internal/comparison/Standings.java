package org.truebus.studies.internal.comparison;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;
import static org.truebus.report.table.Numbers.count;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.report.document.Document;
import org.truebus.report.document.Document.Section;
import org.truebus.report.document.Plot;
import org.truebus.report.document.Plot.Axis;
import org.truebus.report.table.Column;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.StudyResult;

/** The result of a comparison. */
final class Standings {
  private static final List<Measure> MEASURES =
      List.of(
          new Measure("estimationError", "State error", "pu", 6, contender -> contender.state),
          new Measure("lineFlowError", "Line-flow error", "MVA", 3, contender -> contender.flows),
          new Measure(
              "measurementIndex", "Measurement index", "ratio", 3, contender -> contender.index));

  private final List<Contender> contenders;
  private final long scans;

  private record Measure(
      String key, String name, String unit, int decimals, Function<Contender, Course> course) {
    String label() {
      return name + " (" + unit + ")";
    }

    Course of(Contender contender) {
      return course.apply(contender);
    }

    /** The index is a ratio of sums, and has no single element. */
    boolean hasElements() {
      return !unit.equals("ratio");
    }
  }

  Standings(List<Contender> contenders, long scans) {
    this.contenders = contenders;
    this.scans = scans;
  }

  StudyResult result(Grid grid, Axis time) {
    if (contenders.stream().allMatch(one -> one.fault.isPresent())) {
      throw contenders.get(0).fault.get();
    }
    if (contenders.stream().allMatch(one -> one.unsolved == scans && !one.refusal.isEmpty())) {
      throw new RefusalException(contenders.get(0).refusal);
    }
    List<Column<Contender>> all = new ArrayList<>(means());
    List<Section> sections = new ArrayList<>();
    String note =
        "The errors are 2-norms: of all complex voltages, and of P and Q at both ends of all branches. An index below 1 means that the estimate is closer to the truth than the readings.";
    sections.add(new Section("Means over the scans", note, table(means())));
    List<Plot> plots = new ArrayList<>();
    for (Measure measure : MEASURES) {
      all.addAll(peaks(measure));
      List<Column<Contender>> columns = new ArrayList<>(means().subList(0, 1));
      columns.addAll(peaks(measure));
      sections.add(new Section(measure.name() + " at its worst", "", table(columns)));
      plots.add(
          new Plot(
              measure.name() + " over time",
              time,
              Axis.of(measure.label()).covering(0, 0),
              contenders.stream().map(one -> measure.of(one).trend().series(one.id)).toList()));
    }
    all.add(text("failure", "Failure", one -> one.fault.map(Throwable::getMessage).orElse("")));
    boolean complete = contenders.stream().allMatch(one -> one.unsolved == 0);
    Document document =
        new Document(
            Truth.titled("Comparison of estimators", grid), verdict(), complete, plots, sections);
    return new StudyResult(
        document,
        List.of(table(all)),
        json -> {
          json.number("scans", scans);
          json.table(table(all));
        });
  }

  private Table<Contender> table(List<Column<Contender>> columns) {
    return new Table<>("estimators", columns, contenders);
  }

  private static List<Column<Contender>> means() {
    List<Column<Contender>> columns = new ArrayList<>();
    columns.add(text("id", "Estimator", one -> one.id));
    MEASURES.forEach(
        by -> columns.add(number(by.key(), by.label(), by.decimals(), one -> by.of(one).mean())));
    columns.add(number("msPerScan", "ms a scan", 2, one -> one.milliseconds.mean()));
    columns.add(number("iterations", "Iterations", 1, one -> one.iterations.mean()));
    columns.add(number("unsolvedScans", "Unsolved", 0, one -> one.unsolved));
    columns.add(number("restartedScans", "Restarts", 0, one -> one.restarts));
    return columns;
  }

  private static List<Column<Contender>> peaks(Measure by) {
    List<Column<Contender>> columns = new ArrayList<>();
    String unit = " (" + by.unit() + ")";
    columns.add(
        number(
            by.key() + "Max", "Maximum" + unit, by.decimals(), one -> by.of(one).peak().value()));
    columns.add(text(by.key() + "MaxTime", "At time", one -> by.of(one).peak().time()));
    if (by.hasElements()) {
      String key = by.key() + "Worst";
      columns.add(
          number(key, "Worst element" + unit, by.decimals(), one -> by.of(one).element().value()));
      columns.add(text(key + "Place", "Where", one -> by.of(one).element().place()));
      columns.add(text(key + "Time", "At time", one -> by.of(one).element().time()));
    }
    return columns;
  }

  private List<String> verdict() {
    List<String> verdict = new ArrayList<>();
    // One that skipped the hard scans must not win for it.
    Contender best =
        Collections.min(
            contenders,
            Comparator.<Contender, Boolean>comparing(one -> one.isDc)
                .thenComparingLong(one -> one.unsolved)
                .thenComparingDouble(one -> one.state.mean()));
    if (best.unsolved == scans && contenders.stream().noneMatch(one -> one.isDc)) {
      verdict.add(
          "No estimator solved any of " + count(scans, "scan") + "; 'truebus estimate' tells why.");
    } else if (best.unsolved < scans && !best.isDc) {
      verdict.add(
          "Over %s, %s %s a mean state error of %s pu, and a measurement index of %s."
              .formatted(
                  count(scans, "scan"),
                  best.id,
                  contenders.size() > 1 ? "came closest to the truth, with" : "had",
                  Phrases.rounded(best.state.mean(), 3),
                  Numbers.fixed(best.index.mean(), 2)));
    }
    for (Contender one : contenders) {
      if (one.isDc) {
        verdict.add(
            one.id
                + " uses the DC model, so it has only a measurement index, of active power and angles.");
      }
      if (one.restarts > 0) {
        verdict.add(
            "%s restarted from least squares in %d of %s, so its scores there are not a filter's."
                .formatted(one.id, one.restarts, count(scans, "scan")));
      }
      if (one.unsolved > 0) {
        String cause = one.fault.map(Throwable::getMessage).orElse(one.refusal);
        String reason = cause.isEmpty() ? "" : ": " + cause;
        verdict.add(
            one.id
                + " did not solve "
                + count(one.unsolved, "scan")
                + ", which its scores leave out"
                + reason
                + ".");
      }
    }
    return verdict;
  }
}
