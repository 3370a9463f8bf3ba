package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** The shipped networks, and a reader for what the studies write. */
final class Examples {
  static final Path TEN_BUS = Shared.project("examples/ten_bus.m");
  static final Path IPALCO = Shared.project("examples/ipalco58.m");
  static final Path IPALCO_METERS = Shared.project("examples/ipalco58-meters.csv");

  private Examples() {}

  /** Runs a command whose arguments are some files followed by the words of a line. */
  static Cli run(String command, String options, Object... files) {
    return Cli.run(arguments(command, options, files));
  }

  static Object[] arguments(String command, String options, Object... files) {
    return Stream.of(command.split(" "), files, options.split(" "))
        .flatMap(Arrays::stream)
        .filter(word -> !word.equals(""))
        .toArray();
  }

  static List<Map<String, String>> csv(Path file) throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser parser = format.parse(Files.newBufferedReader(file))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }

  static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  static JsonNode withId(JsonNode list, String id) {
    for (JsonNode item : list) {
      if (item.get("id").asText().equals(id)) {
        return item;
      }
    }
    throw new AssertionError("no id " + id + " in " + list);
  }

  /** A copy of a text file with one part replaced. */
  static Path edited(Path file, String part, String replacement, Path copy) throws IOException {
    assertThat(Files.readString(file)).contains(part);
    return Files.writeString(copy, Files.readString(file).replace(part, replacement));
  }
}
