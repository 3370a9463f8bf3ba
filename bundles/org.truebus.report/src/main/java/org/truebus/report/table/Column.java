package org.truebus.report.table;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A column of a table, declared once for JSON, CSV and text.
 *
 * @param <R> the type of a row
 */
public sealed interface Column<R> {
  /** Its name in JSON and CSV. */
  String key();

  /** Its name for a person, with the unit. */
  String heading();

  /** A cell as a person reads it. */
  String display(R row);

  static <R> Column<R> text(String key, String heading, Function<R, String> cell) {
    return new Text<>(key, heading, cell);
  }

  static <R> Column<R> number(String key, String heading, int decimals, ToDoubleFunction<R> cell) {
    return new Numeric<>(key, heading, decimals, cell);
  }

  static <R> Column<R> flag(String key, String heading, Predicate<R> cell) {
    return new Flag<>(key, heading, cell);
  }

  static <R> Column<R> texts(String key, String heading, Function<R, List<String>> cell) {
    return new Texts<>(key, heading, cell);
  }

  static <R> Column<R> nested(
      String key, String heading, Function<R, Table<?>> cell, Function<R, String> summary) {
    return new Nested<>(key, heading, cell, summary);
  }

  /** A column of lists: arrays in JSON, and elsewhere text with commas between the items. */
  record Texts<R>(String key, String heading, Function<R, List<String>> cell) implements Column<R> {
    @Override
    public String display(R row) {
      return String.join(", ", cell.apply(row));
    }
  }

  /**
   * A column of tables, which are arrays of objects in JSON.
   *
   * @param cell asked for one row at a time, as the rows are written
   * @param summary what stands for a row's table in text, HTML and CSV
   */
  record Nested<R>(
      String key, String heading, Function<R, Table<?>> cell, Function<R, String> summary)
      implements Column<R> {
    @Override
    public String display(R row) {
      return summary.apply(row);
    }
  }

  /** A column of {@code true} and {@code false}, which a person reads as yes and no. */
  record Flag<R>(String key, String heading, Predicate<R> cell) implements Column<R> {
    @Override
    public String display(R row) {
      return cell.test(row) ? "yes" : "no";
    }
  }

  /** A column of text. An empty cell is {@code null} in JSON. */
  record Text<R>(String key, String heading, Function<R, String> cell) implements Column<R> {
    @Override
    public String display(R row) {
      return cell.apply(row);
    }
  }

  /**
   * A column of numbers. NaN is {@code null} in JSON and empty in CSV.
   *
   * @param decimals how many a person is shown; files get full precision
   */
  record Numeric<R>(String key, String heading, int decimals, ToDoubleFunction<R> cell)
      implements Column<R> {
    @Override
    public String display(R row) {
      return Numbers.fixed(cell.applyAsDouble(row), decimals);
    }
  }
}
