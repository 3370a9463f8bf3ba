package org.truebus.report.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;

/** Writes JSON objects, one on a line. What is undetermined or empty becomes {@code null}. */
public final class JsonLines {
  private static final boolean[] SPECIAL = Utf8Buffer.special("\"\\");
  private static final byte[] NULL = {'n', 'u', 'l', 'l'};
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final OutputStream out;
  private final Utf8Buffer json;

  /** Whether the innermost object or array that is open has no member yet. */
  private boolean empty;

  /** Writes the fields of an object. */
  @FunctionalInterface
  public interface Fields {
    void write() throws IOException;
  }

  /**
   * Writes the fields of the object for one item.
   *
   * @param <T> the type of an item
   */
  @FunctionalInterface
  public interface ItemFields<T> {
    void write(T item) throws IOException;
  }

  public JsonLines(OutputStream out) throws IOException {
    this.out = out;
    this.json = new Utf8Buffer(out::write);
  }

  /** Writes one object on a line of its own, and flushes it. */
  public void line(Fields fields) throws IOException {
    object(fields);
    json.put('\n');
    json.drain();
    out.flush();
  }

  public void text(String key, String value) throws IOException {
    key(key);
    text(value);
  }

  public void number(String key, double value) throws IOException {
    key(key);
    number(value);
  }

  public void flag(String key, boolean value) throws IOException {
    key(key);
    json.put(Boolean.toString(value));
  }

  /** Writes {@code null}. */
  public void absent(String key) throws IOException {
    key(key);
    json.put(NULL);
  }

  public void texts(String key, List<String> values) throws IOException {
    key(key);
    array(values, this::quoted);
  }

  public void numbers(String key, double... values) throws IOException {
    key(key);
    open('[');
    for (double value : values) {
      separate();
      number(value);
    }
    close(']');
  }

  /** Writes a list of lists of text. */
  public void groups(String key, List<List<String>> groups) throws IOException {
    key(key);
    array(groups, group -> array(group, this::quoted));
  }

  public void object(String key, Fields fields) throws IOException {
    key(key);
    object(fields);
  }

  public <T> void objects(String key, List<T> items, ItemFields<T> fields) throws IOException {
    key(key);
    array(items, item -> object(() -> fields.write(item)));
  }

  /** Writes a table as a list of objects, under its name. */
  public <R> void table(Table<R> table) throws IOException {
    key(table.name());
    rows(table);
  }

  private <R> void rows(Table<R> table) throws IOException {
    List<Column<R>> columns = List.copyOf(table.columns());
    byte[][] keys = new byte[columns.size()][];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = ((i == 0 ? "\"" : ",\"") + escaped(columns.get(i).key()) + "\":").getBytes(UTF_8);
    }
    open('[');
    for (R row : table.rows()) {
      separate();
      row(columns, keys, row);
    }
    close(']');
  }

  private <R> void row(List<Column<R>> columns, byte[][] keys, R row) throws IOException {
    json.put('{');
    for (int i = 0; i < keys.length; i++) {
      json.put(keys[i]);
      cell(columns.get(i), row);
    }
    json.put('}');
  }

  private <R> void cell(Column<R> column, R row) throws IOException {
    if (column instanceof Column.Numeric<R> numeric) {
      number(numeric.cell().applyAsDouble(row));
    } else if (column instanceof Column.Flag<R> flag) {
      json.put(Boolean.toString(flag.cell().test(row)));
    } else if (column instanceof Column.Texts<R> list) {
      array(list.cell().apply(row), this::quoted);
    } else if (column instanceof Column.Nested<R> nested) {
      rows(nested.cell().apply(row));
    } else {
      text(column.display(row));
    }
  }

  private void object(Fields fields) throws IOException {
    open('{');
    fields.write();
    close('}');
  }

  private <T> void array(List<T> items, ItemFields<T> value) throws IOException {
    open('[');
    for (T item : items) {
      separate();
      value.write(item);
    }
    close(']');
  }

  private void key(String key) throws IOException {
    separate();
    quoted(key);
    json.put(':');
  }

  private void open(char bracket) throws IOException {
    json.put(bracket);
    empty = true;
  }

  private void separate() throws IOException {
    if (!empty) {
      json.put(',');
    }
    empty = false;
  }

  private void close(char bracket) throws IOException {
    json.put(bracket);
    empty = false;
  }

  private void number(double value) throws IOException {
    if (Double.isFinite(value)) {
      json.putNumber(value);
    } else {
      json.put(NULL);
    }
  }

  private void text(String value) throws IOException {
    quoted(value.isEmpty() ? null : value);
  }

  private void quoted(String text) throws IOException {
    if (text == null) {
      json.put(NULL);
      return;
    }
    json.put('"');
    if (!json.putPlain(text, SPECIAL)) {
      json.put(escaped(text));
    }
    json.put('"');
  }

  /** Half of a surrogate pair has no UTF-8, so each half is escaped. */
  private static String escaped(String text) {
    StringBuilder escaped = new StringBuilder();
    for (char c : text.toCharArray()) {
      int brief = "\"\\\b\t\n\f\r".indexOf(c);
      if (brief >= 0) {
        escaped.append('\\').append("\"\\btnfr".charAt(brief));
      } else if (c < ' ' || Character.isSurrogate(c)) {
        escaped.append("\\u").append(HEX.toHexDigits(c));
      } else {
        escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
