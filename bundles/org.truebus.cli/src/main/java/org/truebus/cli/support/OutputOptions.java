package org.truebus.cli.support;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.plugin.RefusalException;
import org.truebus.report.JsonReport;
import org.truebus.report.Part;
import org.truebus.report.TextReport;
import picocli.CommandLine.Option;

/** The options of a command whose result has tables of buses, branches and meters. */
public final class OutputOptions {
  @Option(names = "--json", order = 800, description = "Write JSON: one line for each result.")
  boolean json;

  @Option(
      names = "--tables",
      order = 801,
      paramLabel = "LIST",
      description =
          "Which of buses,branches,meters,equipment to output, in full; or none. By default all, cut short in text.")
  Optional<String> tables = Optional.empty();

  @Option(
      names = "--out",
      order = 802,
      paramLabel = "DIR",
      description = "Also write the tables as CSV files in this folder.")
  Optional<Path> folder = Optional.empty();

  public boolean json() {
    return json;
  }

  public Optional<Path> folder() {
    return folder;
  }

  /** Whether the user asked for particular tables. */
  public boolean namesTables() {
    return tables.isPresent() && !parts().isEmpty();
  }

  public Set<Part> parts() {
    if (tables.isEmpty()) {
      return EnumSet.allOf(Part.class);
    }
    Set<Part> parts = EnumSet.noneOf(Part.class);
    if (tables.get().equalsIgnoreCase("none")) {
      return parts;
    }
    for (String name : tables.get().split(",", -1)) {
      try {
        parts.add(Part.valueOf(name.strip().toUpperCase(Locale.ROOT)));
      } catch (IllegalArgumentException e) {
        throw new RefusalException(
            "--tables takes any of buses,branches,meters,equipment, or none alone; not '"
                + name
                + "'",
            e);
      }
    }
    return parts;
  }

  public JsonReport jsonReport(Console console) throws IOException {
    return new JsonReport(console.out(), parts());
  }

  public TextReport textReport(Console console) {
    return new TextReport(console.out(), parts(), namesTables());
  }
}
