package org.truebus.report.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes tables as CSV in which users' text cannot become a spreadsheet's formula. */
public final class Csv {
  private static final Pattern SIGNED_NUMBER =
      Pattern.compile("[+-]\\d+(\\.\\d*)?([eE][+-]?\\d+)?");

  /** Spreadsheets in some locales split at semicolons. */
  private static final String QUOTED = ",;\"\t\r\n";

  private static final String FORMULA_STARTS = "=+-@";
  private static final boolean[] SPECIAL = Utf8Buffer.special(QUOTED + FORMULA_STARTS);

  private Csv() {}

  /** Writes a whole table. */
  public static void write(Writer out, Table<?> table) throws IOException {
    Utf8Buffer buffer =
        new Utf8Buffer(
            (bytes, start, length) -> out.write(new String(bytes, start, length, UTF_8)));
    header(buffer, table, false);
    rows(buffer, table, Optional.empty());
    buffer.drain();
  }

  static void header(Utf8Buffer out, Table<?> table, boolean timed) throws IOException {
    StringJoiner line = new StringJoiner(",", timed ? "time," : "", "\n");
    table.columns().forEach(column -> line.add(column.key()));
    out.put(line.toString());
  }

  static <R> void rows(Utf8Buffer out, Table<R> table, Optional<String> time) throws IOException {
    byte[] start = time.map(text -> text(text) + ",").orElse("").getBytes(UTF_8);
    List<Column<R>> columns = List.copyOf(table.columns());
    for (R row : table.rows()) {
      out.put(start);
      for (int i = 0; i < columns.size(); i++) {
        cell(out, columns.get(i), row);
        out.put(i + 1 < columns.size() ? ',' : '\n');
      }
    }
  }

  private static <R> void cell(Utf8Buffer out, Column<R> column, R row) throws IOException {
    if (column instanceof Column.Numeric<R> numeric) {
      double value = numeric.cell().applyAsDouble(row);
      if (Double.isFinite(value)) {
        out.putNumber(value);
      }
      return;
    }
    String text =
        column instanceof Column.Flag<R> flag
            ? Boolean.toString(flag.cell().test(row))
            : column.display(row);
    if (!out.putPlain(text, SPECIAL)) {
      out.put(text(text));
    }
  }

  private static String text(String text) {
    String safe = looksLikeFormula(text) ? "'" + text : text;
    for (int i = 0; i < safe.length(); i++) {
      if (QUOTED.indexOf(safe.charAt(i)) >= 0) {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }

  private static boolean looksLikeFormula(String text) {
    String bare = text.stripLeading();
    return !bare.isEmpty()
        && FORMULA_STARTS.indexOf(bare.charAt(0)) >= 0
        && !SIGNED_NUMBER.matcher(text).matches();
  }
}
