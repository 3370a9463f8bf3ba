package org.truebus.contingency.internal;

import static org.truebus.report.table.Column.flag;
import static org.truebus.report.table.Column.nested;
import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;
import static org.truebus.report.table.Column.texts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.truebus.contingency.Advice;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;

/** The tables for other programs: JSON and CSV. */
final class DataTables {
  /** A violation, and the outage that it follows; empty for that of the case itself. */
  record Row(String outage, Breach breach) {}

  private final boolean estimated;
  private final List<Column<Breach>> breachColumns;

  DataTables(boolean estimated) {
    this.estimated = estimated;
    breachColumns = columns(Function.identity());
    if (estimated) {
      breachColumns.add(
          nested(
              "meters",
              "Meter to add",
              each -> meters(each.advice().stream().toList()),
              DataTables::meter));
    }
  }

  private <R> List<Column<R>> columns(Function<R, Breach> of) {
    List<Column<R>> columns = new ArrayList<>();
    columns.add(text("kind", "Kind", row -> of.apply(row).limit().kind().code()));
    columns.add(text("subject", "Subject", row -> Words.code(of.apply(row).limit().subject())));
    columns.add(text("element", "Element", row -> of.apply(row).limit().element()));
    columns.add(number("value", "Value", 4, row -> of.apply(row).value()));
    columns.add(number("limit", "Limit", 4, row -> of.apply(row).limit().bound()));
    if (estimated) {
      columns.add(number("probability", "Probability", 3, row -> of.apply(row).probability()));
      columns.add(number("sigma", "Sigma", 4, row -> of.apply(row).sigma()));
    }
    columns.add(text("unit", "Unit", row -> Words.unit(of.apply(row).limit())));
    columns.add(number("before", "Before", 4, row -> of.apply(row).before()));
    columns.add(flag("new", "New", row -> of.apply(row).trend() == Breach.Trend.NEW));
    columns.add(flag("worse", "Worse", row -> of.apply(row).trend() == Breach.Trend.WORSE));
    return columns;
  }

  private static String meter(Breach breach) {
    return breach.advice().map(Words::meter).orElse("");
  }

  private static Table<Advice> meters(List<Advice> rows) {
    return new Table<>(
        "meters",
        List.of(
            text("type", "Type", row -> row.type().code()),
            text("bus", "Bus", Advice::bus),
            text("branch", "Branch", Advice::branch),
            number("sigma", "Sigma", 4, Advice::meterSigma),
            number("sigmaAfter", "Sigma after", 4, Advice::sigmaAfter),
            number("chance", "Chance", 2, Advice::chance)),
        rows);
  }

  Table<Breach> breaches(String name, List<Breach> rows) {
    return new Table<>(name, breachColumns, rows);
  }

  Table<Contingency> contingencies(List<Contingency> rows) {
    List<Column<Contingency>> columns = new ArrayList<>();
    columns.add(texts("outage", "Outage", row -> row.outage().elements()));
    columns.add(text("name", "Name", row -> row.outage().name()));
    columns.add(text("status", "Status", row -> row.status().code()));
    columns.add(flag("secure", "Secure", Contingency::isSecure));
    columns.add(number("severity", "Severity", 1, Contingency::severity));
    columns.add(number("lostLoad", "Load lost MW", 1, ifSolved(Contingency::lostLoad)));
    columns.add(number("lostGeneration", "Generation lost MW", 1, Contingency::lostGeneration));
    columns.add(number("shortfall", "Short MW", 1, Contingency::shortfall));
    columns.add(list("violations", Contingency::violations));
    if (estimated) {
      columns.add(list("possible", Contingency::possible));
    }
    return new Table<>("contingencies", columns, rows);
  }

  private static ToDoubleFunction<Contingency> ifSolved(ToDoubleFunction<Contingency> cell) {
    return row ->
        row.status() == Contingency.Status.DIVERGED ? Double.NaN : cell.applyAsDouble(row);
  }

  /** In CSV a list stands as its length. */
  private <R> Column<R> list(String key, Function<R, List<Breach>> of) {
    return nested(key, key, row -> breaches(key, of.apply(row)), row -> "" + of.apply(row).size());
  }

  /** Those of the case, then the new, worse and possible ones of each outage. */
  Table<Row> flat(Checked checked) {
    List<Row> rows = new ArrayList<>();
    checked.violations().forEach(each -> rows.add(new Row("", each)));
    checked.possible().forEach(each -> rows.add(new Row("", each)));
    for (Contingency result : checked.ranking()) {
      String outage = result.outage().toString();
      Checked.caused(result.violations()).forEach(each -> rows.add(new Row(outage, each)));
      result.possible().forEach(each -> rows.add(new Row(outage, each)));
    }
    List<Column<Row>> columns = columns(Row::breach);
    columns.add(0, text("outage", "Outage", Row::outage));
    if (estimated) {
      columns.add(flag("broken", "Broken", row -> row.breach().isViolation()));
      columns.add(text("meter", "Meter to add", row -> meter(row.breach())));
    }
    return new Table<>("violations", columns, rows);
  }

  Table<Checked> forecast(List<Checked> rows) {
    return new Table<>(
        "forecast",
        List.of(
            text("time", "Time", Checked::label),
            text("status", "Status", Checked::status),
            flag("secure", "Secure", Checked::isSecure),
            number("load", "Load MW", 1, Checked::load),
            number("shortfall", "Short MW", 1, Checked::shortfall),
            list("violations", Checked::violations),
            number("outages", "Outages", 0, Checked::outages),
            nested(
                "insecure",
                "Insecure",
                row -> contingencies(row.ranking()),
                row -> "" + row.insecure())),
        rows);
  }
}
