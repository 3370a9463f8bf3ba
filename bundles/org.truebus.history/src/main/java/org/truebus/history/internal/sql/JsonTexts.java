package org.truebus.history.internal.sql;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;

/** A list of texts in one cell, as a JSON array that SQLite's own functions can read. */
public final class JsonTexts {
  private static final JsonFactory JSON = new JsonFactory();

  private JsonTexts() {}

  public static String join(List<String> texts) throws IOException {
    StringWriter cell = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(cell)) {
      json.writeArray(texts.toArray(String[]::new), 0, texts.size());
    }
    return cell.toString();
  }

  public static List<String> split(String cell) throws IOException {
    List<String> texts = new ArrayList<>();
    try (JsonParser json = JSON.createParser(cell)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          texts.add(json.getText());
        }
      }
    }
    return texts;
  }
}
