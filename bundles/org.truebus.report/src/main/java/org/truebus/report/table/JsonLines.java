package org.truebus.report.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes JSON objects, one on a line. What is undetermined or empty becomes {@code null}. */
public final class JsonLines {
  private final JsonGenerator json;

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
    json = new JsonFactory().createGenerator(out).setRootValueSeparator(null);
  }

  /** Writes one object on a line of its own, and flushes it. */
  public void line(Fields fields) throws IOException {
    json.writeStartObject();
    fields.write();
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
  }

  public void text(String key, String value) throws IOException {
    json.writeFieldName(key);
    text(value);
  }

  public void number(String key, double value) throws IOException {
    json.writeFieldName(key);
    number(value);
  }

  public void flag(String key, boolean value) throws IOException {
    json.writeBooleanField(key, value);
  }

  /** Writes {@code null}. */
  public void absent(String key) throws IOException {
    json.writeNullField(key);
  }

  public void texts(String key, List<String> values) throws IOException {
    json.writeFieldName(key);
    texts(values);
  }

  public void numbers(String key, double... values) throws IOException {
    json.writeArrayFieldStart(key);
    for (double value : values) {
      number(value);
    }
    json.writeEndArray();
  }

  /** Writes a list of lists of text. */
  public void groups(String key, List<List<String>> groups) throws IOException {
    json.writeArrayFieldStart(key);
    for (List<String> group : groups) {
      texts(group);
    }
    json.writeEndArray();
  }

  public void object(String key, Fields fields) throws IOException {
    json.writeObjectFieldStart(key);
    fields.write();
    json.writeEndObject();
  }

  public <T> void objects(String key, List<T> items, ItemFields<T> fields) throws IOException {
    json.writeArrayFieldStart(key);
    for (T item : items) {
      json.writeStartObject();
      fields.write(item);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** Writes a table as a list of objects, under its name. */
  public <R> void table(Table<R> table) throws IOException {
    json.writeFieldName(table.name());
    rows(table);
  }

  private <R> void rows(Table<R> table) throws IOException {
    List<Column<R>> columns = table.columns();
    SerializableString[] keys = new SerializableString[columns.size()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = new SerializedString(columns.get(i).key());
    }
    json.writeStartArray();
    for (R row : table.rows()) {
      json.writeStartObject();
      for (int i = 0; i < keys.length; i++) {
        json.writeFieldName(keys[i]);
        cell(columns.get(i), row);
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private <R> void cell(Column<R> column, R row) throws IOException {
    if (column instanceof Column.Numeric<R> numeric) {
      number(numeric.cell().applyAsDouble(row));
    } else if (column instanceof Column.Flag<R> flag) {
      json.writeBoolean(flag.cell().test(row));
    } else if (column instanceof Column.Texts<R> list) {
      texts(list.cell().apply(row));
    } else if (column instanceof Column.Nested<R> nested) {
      rows(nested.cell().apply(row));
    } else {
      text(column.display(row));
    }
  }

  private void texts(List<String> values) throws IOException {
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }

  private void text(String value) throws IOException {
    json.writeString(value.isEmpty() ? null : value);
  }

  private void number(double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(Numbers.full(value));
    } else {
      json.writeNull();
    }
  }
}
