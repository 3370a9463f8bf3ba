package org.truebus.report.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TableTextTest {
  private static Table<String> table(String key, List<String> texts) {
    return new Table<>(key, List.of(Column.text(key, "", text -> text)), texts);
  }

  @Test
  void everyCharacterIsEscapedAsJacksonDoes() throws IOException {
    String key = "\"k\u00E9y\"";
    List<String> texts = new ArrayList<>(List.of("x".repeat(100_000), "\uD83D\uDE00"));
    IntStream.rangeClosed(0, Character.MAX_VALUE).forEach(c -> texts.add("a" + (char) c));
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    try (JsonGenerator json = new JsonFactory().createGenerator(expected)) {
      json.writeStartObject();
      json.writeArrayFieldStart(key);
      for (String text : texts) {
        json.writeStartObject();
        json.writeStringField(key, text);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }

    ByteArrayOutputStream written = new ByteArrayOutputStream();
    JsonLines json = new JsonLines(written);
    json.line(() -> json.table(table(key, texts)));

    assertThat(written.toByteArray()).isEqualTo(expected.toByteArray());
  }

  @Test
  void emptyMembersKeepTheirCommas() throws IOException {
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    JsonLines json = new JsonLines(written);
    json.line(() -> {});
    json.line(
        () -> {
          json.object("a", () -> {});
          json.groups("b", List.of(List.of(), List.of("", "x")));
          json.table(table("c", List.of()));
          json.numbers("d", Double.NaN, -0.5);
          json.text("e", "");
        });

    assertThat(written.toString(UTF_8))
        .isEqualTo(
            """
            {}
            {"a":{},"b":[[],["","x"]],"c":[],"d":[null,-0.5],"e":null}
            """);
  }

  @Test
  void longCsvIsNotCutInsideACharacter() throws IOException {
    List<String> names = IntStream.range(0, 20_000).mapToObj(i -> "\u5909\u96FB" + i).toList();
    StringWriter written = new StringWriter();

    Csv.write(written, table("name", names));

    assertThat(written).hasToString("name\n" + String.join("\n", names) + "\n");
  }
}
