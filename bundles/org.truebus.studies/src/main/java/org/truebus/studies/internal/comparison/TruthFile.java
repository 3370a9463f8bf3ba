package org.truebus.studies.internal.comparison;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Dates;
import org.truebus.io.text.Decimals;

/** The true voltages of a series: CSV with the columns time, bus, vm and va, in any order. */
final class TruthFile {
  private static final List<String> COLUMNS = List.of("time", "bus", "vm", "va");

  private final ProblemLog log;
  private final Topology topology;
  private final Map<String, Integer> buses = new HashMap<>();
  private final Map<String, double[]> bySpelling = new LinkedHashMap<>();
  private final Map<String, double[]> byTime = new HashMap<>();
  private final Dates dates;

  TruthFile(Input input, Topology topology) throws IOException {
    this.topology = topology;
    log = input.log();
    IntStream.range(0, topology.grid().busCount())
        .forEach(bus -> buses.put(topology.grid().bus(bus).id(), bus));
    String header =
        input
            .head()
            .lines()
            .filter(line -> line.toLowerCase(Locale.ROOT).contains("vm"))
            .findFirst()
            .orElse("");
    char delimiter = header.contains("\t") ? '\t' : header.contains(";") ? ';' : ',';
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setTrim(true)
            .setIgnoreSurroundingSpaces(true)
            .get();
    try (Reader text = input.openText();
        CSVParser parser = format.parse(text)) {
      read(parser);
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException fault) {
        throw log.fatal(0, "this is not CSV: " + fault.getMessage(), e);
      }
      throw e.getCause();
    }
    dates = new Dates(input, visitor -> bySpelling.keySet().stream().anyMatch(visitor));
    for (Map.Entry<String, double[]> state : bySpelling.entrySet()) {
      byTime.merge(key(state.getKey()), state.getValue(), TruthFile::completed);
    }
    log.failOnErrors();
  }

  private void read(CSVParser parser) throws InputException {
    int[] at = {};
    for (CSVRecord row : parser) {
      if (at.length == 0) {
        List<String> titles = row.stream().map(title -> title.toLowerCase(Locale.ROOT)).toList();
        if (titles.containsAll(COLUMNS.subList(1, COLUMNS.size()))) {
          at = COLUMNS.stream().mapToInt(titles::indexOf).toArray();
        }
      } else if (!row.stream().allMatch(String::isEmpty)) {
        String[] cells =
            Arrays.stream(at)
                .mapToObj(k -> k >= 0 && k < row.size() ? row.get(k) : "")
                .toArray(String[]::new);
        add(cells, (int) parser.getCurrentLineNumber());
      }
    }
    if (at.length == 0) {
      throw log.fatal(1, "a truth file needs the columns time, bus, vm and va");
    }
  }

  private void add(String[] cells, int line) throws InputException {
    // An apostrophe keeps an id such as =1+1 from a spreadsheet's formulas; pandas writes 7.0.
    Integer bus = buses.getOrDefault(cells[1], buses.get(cells[1].replaceFirst("^'|[.,]0+$", "")));
    if (bus == null) {
      log.error(line, "the network has no bus " + ProblemLog.quote(cells[1]));
      return;
    }
    double[] voltages = bySpelling.computeIfAbsent(cells[0], time -> unknown());
    if (!Double.isNaN(voltages[2 * bus])) {
      log.error(line, "bus " + cells[1] + " is given twice for this time");
    }
    for (int k = 0; k < 2; k++) {
      voltages[2 * bus + k] = Decimals.parse(cells[2 + k].replace(',', '.'));
      if (!Double.isFinite(voltages[2 * bus + k]) && topology.isLive(bus)) {
        log.error(
            line, COLUMNS.get(2 + k) + " must be a number, not " + ProblemLog.quote(cells[2 + k]));
      }
    }
  }

  /** Joins the voltages of a time that is spelt in two ways, such as 10 and 10.0. */
  private static double[] completed(double[] first, double[] second) {
    Arrays.setAll(first, i -> Double.isNaN(first[i]) ? second[i] : first[i]);
    return first;
  }

  private double[] unknown() {
    double[] voltages = new double[2 * topology.grid().busCount()];
    Arrays.fill(voltages, Double.NaN);
    return voltages;
  }

  /** One spelling for each moment. A time without a zone is taken as UTC. */
  private String key(String time) throws IOException {
    double seconds = Decimals.parse(time.replace(',', '.'));
    if (Double.isNaN(seconds)) {
      seconds = dates.read(time, 0).map(Dates.Moment::seconds).orElse(Double.NaN);
    }
    return Double.isNaN(seconds) ? time : Double.toString(seconds);
  }

  /** The true state at a scan's time. A scan without a time takes the only state. */
  State at(String time, Topology switched) throws IOException {
    boolean only = time.isEmpty() && byTime.size() == 1;
    double[] voltages = only ? byTime.values().iterator().next() : byTime.get(key(time));
    if (voltages == null) {
      throw log.fatal(0, "it has no state for the scan at time " + ProblemLog.quote(time));
    }
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      if (switched.isLive(bus) && Double.isNaN(voltages[2 * bus])) {
        throw log.fatal(
            0,
            "it lacks bus " + topology.grid().bus(bus).id() + " at time " + ProblemLog.quote(time));
      }
    }
    return State.of(
        switched, bus -> voltages[2 * bus], bus -> Math.toRadians(voltages[2 * bus + 1]));
  }
}
