package org.truebus.source.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The values of a message by their paths, such as {@code bay.0.value}, in lower case. A bare value
 * has the empty path, and JSON's null is the empty text.
 */
final class Payload {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(50).build())
          .build();

  /** Longer ones are left out, or one long name over many values could fill the memory. */
  private static final int MAX_PATH = 200;

  private final Map<String, String> values = new HashMap<>();

  Payload(byte[] bytes) throws BadPayload {
    // Programs in C often send their string's terminator too, which trim takes off.
    String text = new String(bytes, UTF_8).replace("\uFEFF", "").trim();
    if (text.isEmpty() || "{[\"".indexOf(text.charAt(0)) < 0) {
      values.put("", text);
      return;
    }
    try (JsonParser json = JSON.createParser(text)) {
      json.nextToken();
      collect(json, "");
      if (json.nextToken() != null) {
        throw new BadPayload("there is more after its JSON");
      }
    } catch (IOException e) {
      throw new BadPayload("it is not valid JSON", e);
    }
  }

  private void collect(JsonParser json, String path) throws IOException {
    if (path.length() > MAX_PATH) {
      json.skipChildren();
    } else if (json.isExpectedStartObjectToken()) {
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        json.nextToken();
        collect(json, join(path, name));
      }
    } else if (json.isExpectedStartArrayToken()) {
      for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
        collect(json, join(path, Integer.toString(i)));
      }
    } else {
      values.put(path, json.hasToken(JsonToken.VALUE_NULL) ? "" : json.getText().strip());
    }
  }

  static String join(String path, String name) {
    return (path.isEmpty() ? name : path + "." + name).toLowerCase(Locale.ROOT);
  }

  /** The first of some paths that it has. */
  Optional<String> find(List<String> paths) {
    return paths.stream().filter(values::containsKey).findFirst();
  }

  String at(String path) {
    return values.get(path);
  }

  /** The nearest field with one of some names: beside a value, or else further out. */
  Optional<String> near(String path, List<String> names) {
    String around = path;
    while (!around.isEmpty()) {
      around = around.substring(0, Math.max(0, around.lastIndexOf('.')));
      for (String name : names) {
        String text = values.get(join(around, name));
        if (text != null && !text.isEmpty()) {
          return Optional.of(text);
        }
      }
    }
    return Optional.empty();
  }
}
