package org.truebus.io.importer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.text.Decimals;

/** Walks a JSON text once, with limits on its nesting, and gives the line of every fault. */
public final class Json {
  private static final int MAX_DEPTH = 50;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private final JsonParser parser;
  private final Budget budget;

  /** For a text that was a string in another, the line of that string; otherwise 0. */
  private final int outerLine;

  /** Reads the value at which the walk stands, all of it. */
  @FunctionalInterface
  public interface Visitor<T> {
    void visit(T where) throws IOException;
  }

  private Json(JsonParser parser, Budget budget, int outerLine) {
    this.parser = parser;
    this.budget = budget;
    this.outerLine = outerLine;
  }

  /** Shows a file's one value to a visitor. */
  public static void read(Input input, Budget budget, Visitor<Json> root) throws IOException {
    read(input.text(), budget, 0, root);
  }

  /** Shows a visitor the JSON value that is spelt out in the present string. */
  public void embedded(Visitor<Json> root) throws IOException {
    budget.spend(parser.getTextLength(), line());
    read(parser.getText(), budget, line(), root);
  }

  private static void read(String text, Budget budget, int outerLine, Visitor<Json> root)
      throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      Json json = new Json(parser, budget, outerLine);
      try {
        parser.nextToken();
        root.visit(json);
        if (parser.nextToken() != null) {
          throw json.error("there is more text after the end of the JSON value");
        }
      } catch (JsonProcessingException e) {
        throw budget.log().fatal(json.lineAt(parser.currentLocation().getLineNr()), cause(e), e);
      }
    }
  }

  private static String cause(JsonProcessingException failure) {
    String message = failure.getOriginalMessage();
    if (message.contains("nesting depth")) {
      return "nested too deeply: the limit is " + MAX_DEPTH + " levels";
    }
    if (message.contains("end-of-input")) {
      return "the file is truncated: its JSON is not complete";
    }
    return "not valid JSON: "
        + message
            .replaceFirst(", from `[^)]*", "")
            .replaceFirst("(?s)( \\(for | \\(not recognized|: enable ).*", "");
  }

  public int line() {
    return lineAt(parser.currentTokenLocation().getLineNr());
  }

  private int lineAt(int own) {
    return outerLine > 0 ? outerLine : Math.max(1, own);
  }

  /** The exception for a fault at this place that ends the reading. */
  public InputException error(String cause) {
    return budget.log().fatal(line(), cause);
  }

  public boolean atObject() {
    return parser.hasToken(JsonToken.START_OBJECT);
  }

  public boolean atArray() {
    return parser.hasToken(JsonToken.START_ARRAY);
  }

  public boolean atString() {
    return parser.hasToken(JsonToken.VALUE_STRING);
  }

  /** Shows each member of the present object to a visitor, by its name. */
  public void members(Visitor<String> visitor) throws IOException {
    if (!atObject()) {
      throw error("expected a JSON object here");
    }
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      visitor.visit(name);
    }
  }

  /** Shows each element of the present array to a visitor. */
  public void elements(Visitor<Json> visitor) throws IOException {
    if (!atArray()) {
      throw error("expected a JSON array here");
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      visitor.visit(this);
    }
  }

  public void skip() throws IOException {
    parser.skipChildren();
  }

  /** The present value as text; empty if it is null, an object or an array. */
  public String text() throws IOException {
    skip();
    return Objects.requireNonNullElse(parser.getValueAsString(), "");
  }

  /** The names of fields in the present array. */
  public List<String> names() throws IOException {
    List<String> names = new ArrayList<>();
    elements(
        name -> {
          requireRoom(names.size());
          budget.spend(100, line());
          names.add(text());
        });
    return names;
  }

  /** The present array, as the values of an {@link Entry}. */
  public Object[] values() throws IOException {
    List<Object> values = new ArrayList<>();
    elements(
        element -> {
          requireRoom(values.size());
          values.add(value());
        });
    return values.toArray();
  }

  /** Adds the present object to a table. */
  public Entry addTo(Entries table) throws IOException {
    int line = line();
    List<Object> values = new ArrayList<>(table.width());
    members(
        name -> {
          int column = table.column(name);
          requireRoom(column);
          while (values.size() <= column) {
            values.add(null);
          }
          values.set(column, value());
        });
    return table.add(line, values.toArray());
  }

  private void requireRoom(int fields) throws InputException {
    if (fields >= Entries.MAX_FIELDS) {
      throw error("too large: a record may have " + Entries.MAX_FIELDS + " fields");
    }
  }

  /** The present value, as a field of an {@link Entry}. Truth is 1; NaN and objects are absent. */
  public Object value() throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE -> Double.valueOf(1);
      case VALUE_FALSE -> Double.valueOf(0);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> known(parser.getDoubleValue());
      case START_ARRAY -> numbers();
      default -> {
        skip();
        yield null;
      }
    };
  }

  private static Double known(double number) {
    return Double.isNaN(number) ? null : number;
  }

  private double[] numbers() throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    budget.spend(16, line());
    elements(
        element -> {
          budget.spend(32, line());
          String text = text();
          numbers.add("inf".equals(text) ? Double.POSITIVE_INFINITY : Decimals.parse(text));
        });
    double[] list = numbers.build().toArray();
    return list.length == 0 ? null : list;
  }
}
