package org.truebus.history.internal.pack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.engine.result.ScanResult;
import org.truebus.report.JsonReport;
import org.truebus.report.Part;
import org.truebus.report.Tables;
import org.truebus.report.table.Column;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Table;

/**
 * The answer in a sheet: the head of its JSON as text, and its four large tables column by column.
 * The sheet names its own columns, so it keeps its JSON when later releases add to theirs.
 */
public final class Answers {
  static final String HEAD = "head";
  private static final String FLAGS = "flags";

  private Answers() {}

  public static Sheet of(ScanResult result) throws IOException {
    Sheet sheet = new Sheet();
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    new JsonReport(head, Set.of()).accept(result);
    sheet.put(HEAD, List.of(head.toString(UTF_8)));
    sheet.put(FLAGS, new ArrayList<>());
    add(sheet, Tables.buses(result.buses(), true));
    add(sheet, Tables.branches(result.branches()));
    add(sheet, Tables.meters(result, true));
    add(sheet, Tables.equipment(result.equipment()));
    return sheet;
  }

  private static <R> void add(Sheet sheet, Table<R> table) {
    // A result works out a row each time that it is asked.
    List<R> rows = new ArrayList<>(table.rows());
    sheet.put(table.name(), table.columns().stream().map(Column::key).toList());
    for (Column<R> column : table.columns()) {
      String name = table.name() + "." + column.key();
      if (column instanceof Column.Numeric<R> numeric) {
        sheet.put(name, rows.size(), i -> numeric.cell().applyAsDouble(rows.get(i)));
      } else if (column instanceof Column.Flag<R> flag) {
        sheet.put(name, rows.size(), i -> flag.cell().test(rows.get(i)) ? 1 : 0);
        sheet.texts(FLAGS).add(name);
      } else {
        String[] texts = new String[rows.size()];
        Arrays.setAll(texts, i -> column.display(rows.get(i)));
        sheet.put(name, Arrays.asList(texts));
      }
    }
  }

  /** Writes what {@link JsonReport} wrote, or would have written, for the result. */
  public static void writeJson(Sheet sheet, Set<Part> parts, OutputStream out) throws IOException {
    String head = sheet.texts(HEAD).get(0);
    if (parts.isEmpty()) {
      out.write(head.getBytes(UTF_8));
      out.flush();
      return;
    }
    out.write(head.substring(0, head.lastIndexOf('}')).getBytes(UTF_8));
    JsonLines json = new JsonLines(new Continuation(out));
    json.line(
        () -> {
          for (Part part : Part.values()) {
            if (parts.contains(part)) {
              json.table(table(sheet, part));
            }
          }
        });
  }

  /** A table whose rows are their own numbers. */
  static Table<Integer> table(Sheet sheet, Part part) {
    String table = part.name().toLowerCase(Locale.ROOT);
    List<Column<Integer>> columns = new ArrayList<>();
    for (String key : sheet.texts(table)) {
      String name = table + "." + key;
      double[] numbers = sheet.numbers(name);
      if (sheet.texts.containsKey(name)) {
        columns.add(Column.text(key, key, sheet.texts(name)::get));
      } else if (sheet.texts(FLAGS).contains(name)) {
        columns.add(Column.flag(key, key, i -> numbers[i] == 1));
      } else {
        columns.add(Column.number(key, key, 0, i -> numbers[i]));
      }
    }
    int rows = sheet.texts(table + ".id").size();
    return new Table<>(table, columns, IntStream.range(0, rows).boxed().toList());
  }

  /** Makes an object continue the one before it, by putting a comma for its opening brace. */
  private static final class Continuation extends FilterOutputStream {
    private boolean begun;

    Continuation(OutputStream out) {
      super(out);
    }

    @Override
    public void write(int next) throws IOException {
      out.write(begun ? next : ',');
      begun = true;
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      if (length > 0) {
        write(bytes[start]);
        out.write(bytes, start + 1, length - 1);
      }
    }
  }
}
