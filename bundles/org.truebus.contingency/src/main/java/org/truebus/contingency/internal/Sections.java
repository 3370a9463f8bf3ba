package org.truebus.contingency.internal;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.contingency.Advice;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Limit;
import org.truebus.contingency.Outage;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.report.document.Document.Section;
import org.truebus.report.table.Column;
import org.truebus.report.table.Element;
import org.truebus.report.table.Table;

/** The tables for a person. Each row names its elements, so that a diagram can show it. */
final class Sections {
  /** A violation, and the outage that it follows. */
  private record Row(Optional<Outage> outage, Breach breach) {
    Limit limit() {
      return breach.limit();
    }
  }

  private final Words words;
  private final boolean estimated;

  Sections(Words words, boolean estimated) {
    this.words = words;
    this.estimated = estimated;
  }

  Section ranking(Checked checked) {
    List<Contingency> rows =
        checked.ranking().stream()
            .filter(each -> !each.isSecure() || !each.possible().isEmpty())
            .toList();
    Table<Contingency> table =
        new Table<>(
            "ranking",
            List.of(
                text("outage", "Outage", row -> words.name(row.outage())),
                text("status", "Status", row -> row.status().code()),
                number("severity", "Severity", 1, Contingency::severity),
                number("new", "New", 0, row -> count(row, Breach.Trend.NEW)),
                number("worse", "Worse", 0, row -> count(row, Breach.Trend.WORSE)),
                Column.nested("effect", "Worst effect", this::effects, Words::effect)),
            rows,
            row -> elements(Optional.of(row.outage()), shown(row)));
    return new Section(
        "Outages, worst first",
        "Severity has a point for each 1% of a rating, 0.002 pu and MW by which the outage takes values beyond their limits. Secure outages are left out.",
        table,
        true);
  }

  private Table<Row> effects(Contingency result) {
    List<Column<Row>> columns = new ArrayList<>(List.of(element(), before(), value("After")));
    addLimit(columns);
    return new Table<>(
        "effects",
        columns,
        own(shown(result)),
        row -> elements(row.outage(), List.of(row.breach())));
  }

  private static double count(Contingency result, Breach.Trend trend) {
    return result.status() == Contingency.Status.DIVERGED
        ? Double.NaN
        : result.violations().stream().filter(each -> each.trend() == trend).count();
  }

  private static List<Breach> shown(Contingency result) {
    return result.isSecure() ? result.possible() : Checked.caused(result.violations());
  }

  private static List<Element> elements(Optional<Outage> outage, List<Breach> breaches) {
    List<Element> elements = new ArrayList<>();
    for (String name : outage.map(Outage::elements).orElse(List.of())) {
      String[] parts = name.split(":", 2);
      Subject subject = Subject.valueOf(parts[0].toUpperCase(Locale.ROOT));
      elements.add(new Element(subject, parts[1], Element.Role.OUTAGE));
    }
    for (Breach each : breaches) {
      Limit limit = each.limit();
      String label = Words.amount(limit, each.value());
      elements.add(new Element(limit.subject(), limit.element(), Element.Role.VIOLATION, label));
    }
    return elements;
  }

  Section caused(Checked checked) {
    List<Row> rows = new ArrayList<>();
    for (Contingency result : checked.ranking()) {
      Checked.caused(result.violations())
          .forEach(each -> rows.add(new Row(Optional.of(result.outage()), each)));
    }
    List<Column<Row>> columns = new ArrayList<>(List.of(outage(), element(), kind(), before()));
    columns.add(value("After"));
    addLimit(columns);
    return section("New and worse violations", "", "caused", columns, rows);
  }

  Section standing(Checked checked) {
    List<Column<Row>> columns = new ArrayList<>(List.of(element(), kind(), value("Value")));
    addLimit(columns);
    return section("Violations with no outage", "", "standing", columns, own(checked.violations()));
  }

  /** The violations that the actions cause, leave and end. */
  Section compared(Checked before, Checked after) {
    Set<Limit> left = after.violations().stream().map(Breach::limit).collect(Collectors.toSet());
    List<Row> rows = new ArrayList<>(own(after.violations()));
    rows.addAll(
        own(before.violations().stream().filter(each -> !left.contains(each.limit())).toList()));
    List<Column<Row>> columns = new ArrayList<>(List.of(element(), kind(), before()));
    columns.add(
        text(
            "value",
            "After",
            row -> left.contains(row.limit()) ? amount(row, row.breach().value()) : "within"));
    columns.add(limit());
    columns.add(
        text(
            "trend",
            "Change",
            row -> left.contains(row.limit()) ? Words.code(row.breach().trend()) : "ended"));
    if (estimated) {
      columns.add(
          text(
              "probability",
              "Probability",
              row -> left.contains(row.limit()) ? Words.percent(row.breach().probability()) : ""));
    }
    return section("Violations before and after the action", "", "compared", columns, rows);
  }

  Section doubtful(Checked checked) {
    List<Row> rows = new ArrayList<>();
    for (Contingency result : checked.ranking()) {
      Stream.concat(Checked.caused(result.violations()).stream(), result.possible().stream())
          .forEach(each -> rows.add(new Row(Optional.of(result.outage()), each)));
    }
    rows.addAll(own(checked.violations()));
    rows.addAll(own(checked.possible()));
    rows.removeIf(row -> !row.breach().isDoubtful());
    rows.sort(Comparator.comparingDouble(row -> -row.breach().probability()));
    List<Column<Row>> columns =
        List.of(
            outage(),
            element(),
            value("Value"),
            text("sigma", "Sigma", row -> amount(row, row.breach().sigma())),
            probability(),
            text("meter", "Add", row -> row.breach().advice().map(Words::meter).orElse("")),
            text(
                "chance",
                "Settles",
                row -> Words.percent(row.breach().advice().map(Advice::chance).orElse(0.0))));
    return section(
        "Doubtful violations",
        "Their probability is from 5% to 95%. The meter to add is the one that would narrow the value most; the last column is the chance that it would end the doubt.",
        "doubtful",
        columns,
        rows);
  }

  Section forecast(List<Checked> steps) {
    Table<Checked> table =
        new Table<>(
            "forecast",
            List.of(
                text("time", "Time", Checked::label),
                number("load", "Load MW", 1, Checked::load),
                number("violations", "Violations", 0, row -> known(row, row.violations().size())),
                number("insecure", "Insecure outages", 0, row -> known(row, row.insecure())),
                text("worst", "Worst", this::worst)),
            steps,
            row ->
                row.ranking().isEmpty()
                    ? elements(Optional.empty(), row.violations())
                    : elements(
                        Optional.of(row.ranking().get(0).outage()), shown(row.ranking().get(0))));
    return new Section("Forecast", "", table);
  }

  static double known(Checked checked, double value) {
    return checked.isSolved() ? value : Double.NaN;
  }

  private String worst(Checked step) {
    if (!step.isSolved()) {
      return "no solution";
    }
    if (step.shortfall() > 0) {
      return "generation " + Words.megawatts(step.shortfall()) + " short";
    }
    if (step.ranking().isEmpty()) {
      return step.violations().stream().findFirst().map(Words::brief).orElse("");
    }
    Contingency worst = step.ranking().get(0);
    return "without " + worst.outage() + ": " + Words.effect(worst);
  }

  private static List<Row> own(List<Breach> breaches) {
    return breaches.stream().map(each -> new Row(Optional.empty(), each)).toList();
  }

  private static Section section(
      String title, String note, String name, List<Column<Row>> columns, List<Row> rows) {
    return new Section(
        title,
        note,
        new Table<>(name, columns, rows, row -> elements(row.outage(), List.of(row.breach()))),
        true);
  }

  private void addLimit(List<Column<Row>> columns) {
    columns.add(limit());
    if (estimated) {
      columns.add(probability());
    }
  }

  private static Column<Row> outage() {
    return text("outage", "Outage", row -> row.outage().map(Outage::toString).orElse("none"));
  }

  private Column<Row> element() {
    return text("element", "Element", row -> words.placed(Words.element(row.limit())));
  }

  private static Column<Row> kind() {
    return text("kind", "Kind", row -> row.limit().kind().code());
  }

  private static Column<Row> before() {
    return text("before", "Before", row -> amount(row, row.breach().before()));
  }

  private static Column<Row> value(String heading) {
    return text("value", heading, row -> amount(row, row.breach().value()));
  }

  private static Column<Row> limit() {
    return text("limit", "Limit", row -> amount(row, row.limit().bound()));
  }

  private static Column<Row> probability() {
    return text("probability", "Probability", row -> Words.percent(row.breach().probability()));
  }

  private static String amount(Row row, double value) {
    return Words.amount(row.limit(), value);
  }
}
