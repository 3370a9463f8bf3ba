package org.truebus.contingency.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.contingency.Security;
import org.truebus.core.grid.Grid;
import org.truebus.engine.result.ScanResult;
import org.truebus.report.document.Document;
import org.truebus.report.document.Document.Section;
import org.truebus.report.document.Plot;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Table;
import org.truebus.study.StudyResult;

/** Gathers the cases of a run into its result. With actions, the main case is that after them. */
final class Report {
  private final Security now;
  private final String source;
  private final Optional<String> time;
  private final boolean estimated;
  private final DataTables tables;
  private final List<Checked> forecast = new ArrayList<>();
  private List<String> actions = List.of();
  private Optional<Checked> after = Optional.empty();
  private Optional<StateChange> change = Optional.empty();

  Report(Security now, String source, Optional<ScanResult> estimate) {
    this.now = now;
    this.source = source;
    time = estimate.map(result -> result.scan().time());
    estimated = estimate.isPresent();
    tables = new DataTables(estimated);
  }

  /** The result when there is no case to start from. */
  static StudyResult withoutBase(Grid grid, boolean estimated, String reason) {
    List<String> verdict = List.of("Nothing was checked: " + reason + ".");
    return new StudyResult(
        new Document(title(grid), verdict, false, List.of(), List.of()),
        List.of(),
        out -> {
          out.text("source", origin(estimated));
          write(Checked.unsolved(""), new DataTables(estimated), out);
        });
  }

  private static String title(Grid grid) {
    return "Contingency analysis" + (grid.name().isEmpty() ? "" : " of " + grid.name());
  }

  private static String origin(boolean estimated) {
    return estimated ? "estimate" : "load-flow";
  }

  void tried(List<String> given, Optional<Security> solved, Checked checked) {
    actions = given;
    after = Optional.of(checked);
    change = solved.map(second -> new StateChange(now, second));
  }

  void foresaw(Checked step) {
    forecast.add(step);
  }

  StudyResult result(Checked present) {
    Checked main = after.orElse(present);
    List<Table<?>> data = new ArrayList<>();
    data.add(tables.contingencies(main.ranking()));
    data.add(tables.flat(main));
    change.ifPresent(moved -> data.addAll(moved.tables()));
    if (!forecast.isEmpty()) {
      data.add(tables.forecast(forecast));
    }
    return new StudyResult(document(present, main), data, out -> json(present, main, out));
  }

  private Document document(Checked present, Checked main) {
    Words words = new Words(now.grid());
    Sections make = new Sections(words, estimated);
    List<String> verdict = new ArrayList<>();
    List<Section> sections = new ArrayList<>();
    List<Plot> plots = new ArrayList<>();
    if (!forecast.isEmpty()) {
      verdict.add(Verdict.forecast(forecast));
      sections.add(make.forecast(forecast));
      plots.add(Plots.forecast(forecast));
    }
    after.ifPresent(tried -> verdict.add(Verdict.action(actions, present, tried)));
    if (change.isPresent()) {
      sections.add(make.compared(present, main));
      sections.addAll(change.get().sections());
    }
    if (main.outages() > 0 || verdict.isEmpty()) {
      String when = forecast.isEmpty() ? "" : "At present: ";
      verdict.add(when + Verdict.outages(main, words));
    }
    if (after.isEmpty()) {
      verdict.add(Verdict.standing(main));
    }
    Verdict.doubts(main).ifPresent(verdict::add);
    Verdict.unrated(now.grid()).ifPresent(verdict::add);
    verdict.add(source);
    sections.add(make.ranking(main));
    sections.add(make.caused(main));
    if (change.isEmpty()) {
      sections.add(make.standing(present));
    }
    sections.add(make.doubtful(main));
    Plots.loadings(main, estimated).ifPresent(plots::add);
    return new Document(title(now.grid()), verdict, main.isSolved(), plots, sections);
  }

  private void json(Checked present, Checked main, JsonLines out) throws IOException {
    out.text("source", origin(estimated));
    out.text("time", time.orElse(""));
    write(main, tables, out);
    if (after.isPresent()) {
      out.texts("actions", actions);
      out.object("before", () -> write(present, tables, out));
      for (Table<?> table : change.map(StateChange::tables).orElse(List.of())) {
        out.table(table);
      }
    }
    if (!forecast.isEmpty()) {
      out.table(tables.forecast(forecast));
    }
  }

  static void write(Checked checked, DataTables tables, JsonLines out) throws IOException {
    out.text("status", checked.status());
    out.flag("secure", checked.isSecure());
    out.number("load", checked.load());
    out.number("shortfall", checked.shortfall());
    out.table(tables.breaches("violations", checked.violations()));
    out.table(tables.breaches("possible", checked.possible()));
    out.table(tables.contingencies(checked.ranking()));
  }
}
