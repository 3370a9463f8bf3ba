package org.truebus.contingency.internal;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.truebus.contingency.Security;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Input;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;

/** Reads a load forecast: a table with a row for each time, whose cells become actions. */
final class Forecast {
  private static final int MOST_ROWS = 10_000;
  private static final String COLUMNS = "time, scale, load, load:ID, generator:ID and action";

  /** One time, and what makes its case from the present one. */
  record Step(String time, List<String> actions) {}

  private final ProblemLog log;
  private final Grid grid;
  private final boolean decimalComma;
  private final List<Step> steps = new ArrayList<>();
  private List<String> header = List.of();

  private Forecast(ProblemLog log, Grid grid, boolean decimalComma) {
    this.log = log;
    this.grid = grid;
    this.decimalComma = decimalComma;
  }

  static List<Step> read(Input input, Grid grid) throws IOException {
    String text = input.text();
    String first = text.lines().filter(line -> !line.startsWith("#")).findFirst().orElse("");
    char delimiter = first.contains("\t") ? '\t' : first.contains(";") ? ';' : ',';
    Forecast forecast = new Forecast(input.log(), grid, delimiter != ',');
    CSVFormat format =
        CSVFormat.DEFAULT.builder().setDelimiter(delimiter).setCommentMarker('#').get();
    try (CSVParser parser = format.parse(new StringReader(text))) {
      try {
        for (CSVRecord row : parser) {
          forecast.add(row.stream().map(String::strip).toList(), line(parser));
        }
      } catch (UncheckedIOException e) {
        throw input.log().fatal(line(parser), "a quotation mark is out of place", e);
      }
    }
    input.log().failOnErrors();
    if (forecast.steps.isEmpty()) {
      throw input.log().fatal(Problem.WHOLE_FILE, "it holds no forecast");
    }
    return forecast.steps;
  }

  private static int line(CSVParser parser) {
    return (int) parser.getCurrentLineNumber();
  }

  private void add(List<String> cells, int line) throws IOException {
    if (cells.stream().allMatch(String::isEmpty)) {
      return;
    }
    if (header.isEmpty()) {
      readHeader(cells, line);
    } else if (steps.size() == MOST_ROWS) {
      throw log.fatal(line, "a forecast may hold at most " + MOST_ROWS + " rows");
    } else if (cells.size() > header.size()) {
      log.error(line, "it has more cells than the header");
    } else {
      try {
        steps.add(step(cells));
      } catch (RefusalException e) {
        log.error(line, e.getMessage());
      }
    }
  }

  private void readHeader(List<String> cells, int line) throws IOException {
    header =
        cells.stream()
            .map(name -> name.contains(":") ? name : name.toLowerCase(Locale.ROOT))
            .toList();
    for (String name : header) {
      if (!name.matches("time|scale|load|action|(?i:load|generator):.+")) {
        log.error(line, "unknown column " + ProblemLog.quote(name) + "; there are " + COLUMNS);
      } else if (header.indexOf(name) != header.lastIndexOf(name)) {
        log.error(line, "column " + ProblemLog.quote(name) + " appears twice");
      }
    }
    if (!header.contains("time") || header.size() < 2) {
      log.error(line, "it needs the column time and another; there are " + COLUMNS);
    }
    log.failOnErrors();
  }

  /** The whole load comes first, so that a column for one load overrides it. */
  private Step step(List<String> cells) {
    List<String> whole = new ArrayList<>();
    List<String> single = new ArrayList<>();
    List<String> actions = new ArrayList<>();
    String time = "";
    for (int k = 0; k < cells.size(); k++) {
      String cell = cells.get(k);
      String number = decimalComma ? cell.replace(',', '.') : cell;
      switch (cell.isEmpty() ? "" : header.get(k)) {
        case "" -> {}
        case "time" -> time = cell;
        case "scale" -> whole.add("scale load " + number);
        case "load" -> whole.add("set load to " + number);
        case "action" -> actions.addAll(ContingencyStudy.split(cell));
        default -> single.add("set " + header.get(k) + " to " + number);
      }
    }
    if (time.isEmpty()) {
      throw new RefusalException("it has no time");
    }
    List<String> all = Stream.of(whole, actions, single).flatMap(List::stream).toList();
    Security.validate(all, grid);
    return new Step(time, all);
  }
}
