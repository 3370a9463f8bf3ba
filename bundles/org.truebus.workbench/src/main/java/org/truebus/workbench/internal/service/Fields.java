package org.truebus.workbench.internal.service;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.truebus.io.ProblemLog;

/** A JSON object. A field that is absent or null reads as empty, NaN or false. */
record Fields(Map<String, Object> values) {
  private static final int MOST_DEPTH = 20;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(MOST_DEPTH).build())
          .build();

  /** Reads an object, and makes something of it. Whatever does not fit is an IOException. */
  static <T> T read(byte[] json, Function<Fields, T> meaning) throws IOException {
    try (JsonParser parser = FACTORY.createParser(json)) {
      parser.nextToken();
      if (value(parser) instanceof Fields fields) {
        return meaning.apply(fields);
      }
      throw new IOException("its answer is not a JSON object");
    } catch (JsonProcessingException e) {
      throw new IOException("its answer is not complete JSON", e);
    } catch (IllegalArgumentException e) {
      throw new IOException("its answer cannot be read: " + e.getMessage(), e);
    }
  }

  private static Object value(JsonParser parser) throws IOException {
    if (parser.isExpectedStartObjectToken()) {
      Map<String, Object> values = new HashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        values.put(key, value(parser));
      }
      values.values().removeIf(Objects::isNull);
      return new Fields(Map.copyOf(values)); // Compact, because a result may have 100,000 rows.
    } else if (parser.isExpectedStartArrayToken()) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return items;
    } else if (parser.hasToken(JsonToken.VALUE_TRUE)) {
      return Boolean.TRUE;
    } else if (parser.hasCurrentToken() && parser.currentToken().isNumeric()) {
      return parser.getDoubleValue();
    }
    return parser.hasToken(JsonToken.VALUE_STRING) ? parser.getText() : null;
  }

  String text(String key) {
    return values.get(key) instanceof String text ? text : "";
  }

  double number(String key) {
    return values.get(key) instanceof Double number ? number : Double.NaN;
  }

  boolean flag(String key) {
    return Boolean.TRUE.equals(values.get(key));
  }

  /** The constant that has the field's text as its code. */
  <E> E code(String key, E[] constants, Function<E, String> code) {
    String text = text(key);
    for (E constant : constants) {
      if (code.apply(constant).equalsIgnoreCase(text)) {
        return constant;
      }
    }
    throw new IllegalArgumentException("'" + key + "' is " + ProblemLog.quote(text));
  }

  <E extends Enum<E>> E named(String key, E[] constants) {
    return code(key, constants, Enum::name);
  }

  Optional<Fields> object(String key) {
    return values.get(key) instanceof Fields fields ? Optional.of(fields) : Optional.empty();
  }

  <T> List<T> rows(String key, Function<Fields, T> row) {
    return items(key, Fields.class).map(row).toList();
  }

  List<String> texts(String key) {
    return items(key, String.class).toList();
  }

  private <T> Stream<T> items(String key, Class<T> type) {
    return values.get(key) instanceof List<?> items
        ? items.stream().filter(type::isInstance).map(type::cast)
        : Stream.empty();
  }
}
