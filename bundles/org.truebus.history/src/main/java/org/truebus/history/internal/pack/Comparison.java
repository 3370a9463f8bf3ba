package org.truebus.history.internal.pack;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.truebus.report.Part;
import org.truebus.report.table.Numbers;

/** How a new answer differs from a stored one. What only the new one has a name for is ignored. */
public final class Comparison {
  /** Numbers agree within this, or within this share if they are above 1. */
  public static final double TOLERANCE = 1e-6;

  /** These tell of the work, and not of the answer. */
  private static final Set<String> WORK = Set.of("timing", "iterations", "factorizations");

  private static final int LISTED = 10;

  private final List<String> first = new ArrayList<>();
  private long count;
  private double largest;

  public Comparison(Sheet stored, Sheet now) throws IOException {
    Map<String, Object> head = values(now);
    values(stored).forEach((path, value) -> compare(() -> path, value, head.get(path)));
    for (Part part : Part.values()) {
      compareTable(part.name().toLowerCase(Locale.ROOT), stored, now);
    }
  }

  /** The number of values that disagree. */
  public long count() {
    return count;
  }

  /** The first few of those, in words. */
  public List<String> first() {
    return List.copyOf(first);
  }

  /** The largest difference of two numbers, as {@link #TOLERANCE} measures it. */
  public double largest() {
    return largest;
  }

  /** Each value of the head by its JSON pointer. That of an array is its length. */
  private static Map<String, Object> values(Sheet sheet) throws IOException {
    Map<String, Object> values = new LinkedHashMap<>();
    try (JsonParser json = new JsonFactory().createParser(sheet.texts(Answers.HEAD).get(0))) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        String path = json.getParsingContext().pathAsPointer().toString().replaceFirst("^/", "");
        if (token == JsonToken.FIELD_NAME && WORK.contains(path)) {
          json.nextToken();
          json.skipChildren();
        } else if (token == JsonToken.START_ARRAY) {
          values.put(path, "0 items");
        } else if (token.isScalarValue() || token == JsonToken.START_OBJECT) {
          if (json.getParsingContext().inArray() || token == JsonToken.START_OBJECT) {
            countItem(path, values);
          }
          if (token.isScalarValue()) {
            values.put(path, token.isNumeric() ? (Object) json.getDoubleValue() : json.getText());
          }
        }
      }
    }
    return values;
  }

  private static void countItem(String path, Map<String, Object> values) {
    int slash = path.lastIndexOf('/');
    if (slash > 0) {
      values.computeIfPresent(
          path.substring(0, slash),
          (array, before) -> Numbers.count(Long.parseLong(path.substring(slash + 1)) + 1, "item"));
    }
  }

  private void compareTable(String table, Sheet stored, Sheet now) {
    List<String> ids = stored.texts(table + ".id");
    int rows = now.texts(table + ".id").size();
    compare(() -> table, Numbers.count(ids.size(), "row"), Numbers.count(rows, "row"));
    for (String key : stored.texts(table)) {
      String name = table + "." + key;
      for (int i = 0; i < Math.min(rows, ids.size()); i++) {
        String id = ids.get(i);
        compare(() -> table + "/" + id + "/" + key, cell(stored, name, i), cell(now, name, i));
      }
    }
  }

  private static Object cell(Sheet sheet, String column, int row) {
    double[] numbers = sheet.numbers(column);
    List<String> texts = sheet.texts(column);
    if (row < numbers.length && Double.isFinite(numbers[row])) {
      return numbers[row];
    }
    return row < texts.size() ? texts.get(row) : "null";
  }

  private void compare(Supplier<String> place, Object stored, Object now) {
    boolean same = stored.equals(now);
    if (stored instanceof Double before && now instanceof Double after) {
      double difference = Math.abs(after - before) / Math.max(1, Math.abs(before));
      largest = Math.max(largest, difference);
      same = difference <= TOLERANCE;
    }
    if (!same && ++count <= LISTED) {
      first.add(place.get() + ": stored " + shown(stored) + ", now " + shown(now));
    }
  }

  private static String shown(Object value) {
    if (value instanceof Double number) {
      return Numbers.full(number);
    }
    return value == null ? "absent" : value.toString();
  }
}
