package org.truebus.report.table;

import java.io.IOException;
import java.io.Writer;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes tables as CSV in which users' text cannot become a spreadsheet's formula. */
public final class Csv {
  private static final Pattern SIGNED_NUMBER =
      Pattern.compile("[+-]\\d+(\\.\\d*)?([eE][+-]?\\d+)?");

  private Csv() {}

  /** Writes a whole table. */
  public static void write(Writer out, Table<?> table) throws IOException {
    header(out, table, false);
    rows(out, table, Optional.empty());
  }

  static void header(Writer out, Table<?> table, boolean timed) throws IOException {
    StringJoiner line = new StringJoiner(",", timed ? "time," : "", "\n");
    table.columns().forEach(column -> line.add(column.key()));
    out.write(line.toString());
  }

  static <R> void rows(Writer out, Table<R> table, Optional<String> time) throws IOException {
    String start = time.map(text -> text(text) + ",").orElse("");
    StringBuilder line = new StringBuilder();
    for (R row : table.rows()) {
      line.setLength(0);
      line.append(start);
      for (Column<R> column : table.columns()) {
        line.append(cell(column, row)).append(',');
      }
      line.setCharAt(line.length() - 1, '\n');
      out.append(line);
    }
  }

  private static <R> String cell(Column<R> column, R row) {
    if (column instanceof Column.Numeric<R> numeric) {
      double value = numeric.cell().applyAsDouble(row);
      return Double.isFinite(value) ? Numbers.full(value) : "";
    }
    return column instanceof Column.Flag<R> flag
        ? Boolean.toString(flag.cell().test(row))
        : text(column.display(row));
  }

  private static String text(String text) {
    String safe = looksLikeFormula(text) ? "'" + text : text;
    for (int i = 0; i < safe.length(); i++) {
      // Spreadsheets in some locales split at semicolons.
      if (",;\"\t\r\n".indexOf(safe.charAt(i)) >= 0) {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }

  private static boolean looksLikeFormula(String text) {
    String bare = text.stripLeading();
    return !bare.isEmpty()
        && "=+-@".indexOf(bare.charAt(0)) >= 0
        && !SIGNED_NUMBER.matcher(text).matches();
  }
}
