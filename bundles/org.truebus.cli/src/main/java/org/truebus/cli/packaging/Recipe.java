package org.truebus.cli.packaging;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.io.Input;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;

/**
 * The file that describes a custom distribution: lines of {@code key = value}, where an indented
 * line goes on with the one above. Unlike in a properties file, a Windows path needs no escapes.
 */
final class Recipe {
  static final String DEFAULT = "default.";
  private static final List<String> KEYS =
      List.of("name", "icon", "about", "features", "plugins", "examples");

  private final Path folder;
  private final ProblemLog log;
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, Integer> lines = new LinkedHashMap<>();

  /** Reads a recipe. Its faults wait in the input's log, to be reported together. */
  Recipe(Path file, Input input) throws IOException {
    folder = file.toAbsolutePath().getParent();
    log = input.log();
    String key = "";
    int number = 0;
    for (String line : input.text().lines().toList()) {
      number++;
      if (line.isBlank() || line.strip().startsWith("#")) {
        continue;
      }
      if (Character.isWhitespace(line.charAt(0)) && values.containsKey(key)) {
        values.merge(key, line.strip(), (start, rest) -> start + " " + rest);
      } else {
        key = define(line, number);
      }
    }
    if (text("name").isEmpty()) {
      log.error(Problem.WHOLE_FILE, "the distribution needs a name");
    }
  }

  private String define(String line, int number) throws IOException {
    String[] parts = line.split("=", 2);
    String key = parts[0].strip();
    if (parts.length < 2) {
      log.error(number, "expected KEY = VALUE");
    } else if (!key.startsWith(DEFAULT) && !KEYS.contains(key)) {
      log.error(
          number,
          "unknown key '" + key + "'; known: " + String.join(", ", KEYS) + ", default.OPTION");
    } else if (lines.putIfAbsent(key, number) != null) {
      log.error(number, key + " was already given on line " + lines.get(key));
    } else {
      values.put(key, parts[1].strip());
    }
    return key;
  }

  Optional<String> text(String key) {
    return Optional.ofNullable(values.get(key)).filter(value -> !value.isEmpty());
  }

  List<String> list(String key) {
    return Stream.of(text(key).orElse("").split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** The keys that give an option its default. */
  List<String> defaults() {
    List<String> keys = new ArrayList<>(values.keySet());
    keys.removeAll(KEYS);
    return keys;
  }

  /** A file named relative to the recipe. */
  Path path(String name) {
    return folder.resolve(name).normalize();
  }

  /** Notes a fault on the line of a key. */
  void error(String key, String message) throws IOException {
    log.error(lines.getOrDefault(key, Problem.WHOLE_FILE), message);
  }

  void failOnErrors() throws IOException {
    log.failOnErrors();
  }
}
