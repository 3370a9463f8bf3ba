package org.truebus.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import org.truebus.cli.Main;
import org.truebus.cli.Streams;

/** What one run of the command line did. */
public record Cli(int exitCode, String out, String err) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Runs the command line in this process. Arguments may be paths and numbers. */
  public static Cli run(Object... arguments) {
    return piped("", arguments);
  }

  /** Runs it with the given text as its standard input. */
  public static Cli piped(String input, Object... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var in = new ByteArrayInputStream(input.getBytes(UTF_8));
    Streams streams = new Streams(in, out, new PrintStream(err, true, UTF_8), false);
    int code = Main.run(streams, words(arguments).toArray(String[]::new));
    return new Cli(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toList();
  }

  /** Asserts the exit code. */
  public Cli exits(int expected) {
    assertThat(exitCode).as("exit code; standard error:%n%s", err).isEqualTo(expected);
    return this;
  }

  /** The one JSON object on standard output. */
  public JsonNode json() {
    List<JsonNode> lines = jsonLines();
    assertThat(lines).as("lines of output; standard error:%n%s", err).hasSize(1);
    return lines.get(0);
  }

  /** The JSON object on each line of standard output. */
  public List<JsonNode> jsonLines() {
    return out.lines().map(Cli::parse).toList();
  }

  private static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + line, e);
    }
  }
}
