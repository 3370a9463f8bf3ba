package org.truebus.report;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.Violation;
import org.truebus.engine.result.Violation.Kind;
import org.truebus.report.table.Column;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;

/** Overloads, voltages beyond limits and unsupplied load, as tables and in words. */
public final class Violations {
  /** Lost load, then overloads, then voltages; of each, the farthest from its limit first. */
  static final Comparator<Violation> WORST_FIRST =
      Comparator.comparingInt(
              (Violation each) ->
                  List.of(Kind.UNSUPPLIED, Kind.OVERLOAD, Kind.VOLTAGE).indexOf(each.kind()))
          .thenComparingDouble(each -> -excess(each));

  private static final int MOST_IN_A_LINE = 3;

  private Violations() {}

  /**
   * The table for scripts.
   *
   * @param estimated false for a load flow, which has no probabilities
   */
  public static Table<Violation> table(List<Violation> rows, boolean estimated) {
    List<Column<Violation>> columns = new ArrayList<>();
    columns.add(text("kind", "Kind", row -> row.kind().code()));
    columns.add(text("subject", "Subject", row -> Tables.code(row.subject())));
    columns.add(text("element", "Element", Violation::element));
    columns.add(number("value", "Value", 4, Violation::value));
    columns.add(number("limit", "Limit", 4, Violation::limit));
    if (estimated) {
      columns.add(number("probability", "Probability", 3, Violation::probability));
    }
    columns.add(text("unit", "Unit", row -> unit(row).strip()));
    return new Table<>("violations", columns, rows);
  }

  public static List<Violation> worstFirst(List<Violation> violations) {
    return violations.stream().sorted(WORST_FIRST).toList();
  }

  /** How many there are of each kind that occurs: "1 overload", "12.5 MW unsupplied". */
  public static List<String> counts(List<Violation> violations) {
    List<String> counts = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      List<Violation> some = violations.stream().filter(each -> each.kind() == kind).toList();
      if (!some.isEmpty()) {
        counts.add(
            switch (kind) {
              case OVERLOAD -> Numbers.count(some.size(), "overload");
              case VOLTAGE -> Numbers.count(some.size(), "voltage") + " beyond limits";
              case UNSUPPLIED ->
                  Phrases.rounded(some.stream().mapToDouble(Violation::value).sum(), 4)
                      + " MW unsupplied";
            });
      }
    }
    return counts;
  }

  /** The counts, as a sentence of a verdict. There must be some. */
  public static String verdict(List<Violation> violations) {
    return "Limits are broken: " + String.join(", ", counts(violations)) + ".";
  }

  /** A sentence for each, the worst first. The branches give an overload its place. */
  public static List<String> sentences(List<Violation> violations, List<BranchResult> branches) {
    Map<String, String> ends = new HashMap<>();
    if (violations.stream().anyMatch(each -> each.subject() == Finding.Subject.BRANCH)) {
      branches.forEach(
          branch -> ends.put(branch.id(), " (" + branch.from() + " to " + branch.to() + ")"));
    }
    List<String> sentences = new ArrayList<>();
    for (Violation each : worstFirst(violations)) {
      String name =
          name(each)
              + (each.subject() == Finding.Subject.BRANCH
                  ? ends.getOrDefault(each.element(), "")
                  : "");
      sentences.add(sentence(Character.toUpperCase(name.charAt(0)) + name.substring(1), each));
    }
    return sentences;
  }

  /** One violation as a sentence that begins with the name of its element. */
  public static String sentence(String name, Violation violation) {
    String amount = amount(violation);
    String what =
        switch (violation.kind()) {
          case OVERLOAD -> " carries " + amount + " of its rating";
          case VOLTAGE ->
              " is at %s, %s its limit of %s"
                  .formatted(
                      amount,
                      isHigh(violation) ? "above" : "below",
                      Phrases.rounded(violation.limit(), 6));
          case UNSUPPLIED -> " is cut off, with " + amount + " of load unsupplied";
        };
    double probability = violation.probability();
    return name
        + what
        + (Double.isNaN(probability) ? "." : " (probability " + percent(probability) + ").");
  }

  /** The worst few, short enough for the line of a scan. */
  static String brief(List<Violation> violations) {
    List<String> items =
        worstFirst(violations).stream()
            .map(each -> each.kind().code() + " " + name(each) + " " + amount(each))
            .toList();
    return Phrases.listed(items, MOST_IN_A_LINE);
  }

  /** Whether the value is above its limit, and not below. */
  public static boolean isHigh(Violation violation) {
    return violation.value() > violation.limit();
  }

  /** An estimate is never certain, so this is never rounded up to 100%. */
  public static String percent(double probability) {
    return probability > 0.99 ? "over 99%" : Numbers.fixed(100 * probability, 0) + "%";
  }

  static String name(Violation violation) {
    return Tables.code(violation.subject()) + " " + violation.element();
  }

  static String amount(Violation violation) {
    return Numbers.fixed(violation.value(), violation.kind() == Kind.VOLTAGE ? 4 : 1)
        + unit(violation);
  }

  static double excess(Violation violation) {
    return Math.abs(violation.value() - violation.limit());
  }

  private static String unit(Violation violation) {
    return switch (violation.kind()) {
      case OVERLOAD -> "%";
      case VOLTAGE -> " pu";
      case UNSUPPLIED -> " MW";
    };
  }
}
