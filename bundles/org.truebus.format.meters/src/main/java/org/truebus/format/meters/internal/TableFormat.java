package org.truebus.format.meters.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.Input;
import org.truebus.io.MeterReader;
import org.truebus.io.MeterTable;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;

/** Reads meter files and historians' exports from any kind of table. */
public abstract class TableFormat implements MeterReader {
  /** How many rows, empty ones aside, may come before the header. */
  public static final int MAX_TITLE_ROWS = 100;

  private static final String METER_HEADER = "the columns 'type' and 'bus'";

  /**
   * Opens a table at its header.
   *
   * @return empty if none of its first rows is a header
   */
  protected abstract Optional<Rows> open(Input input, Predicate<List<String>> isHeader)
      throws IOException;

  /** The option of one kind of table, followed by those of all. */
  protected static List<Option<?>> optionsWith(Option<?> own) {
    return List.of(
        own,
        ReadOptions.DECIMAL,
        ReadOptions.DATE_ORDER,
        ReadOptions.QUALITY_WORDS,
        ReadOptions.QUALITY_CODES,
        ReadOptions.INTERVAL,
        ReadOptions.MAX_AGE);
  }

  @Override
  public ScanSource readScans(Input input, Grid grid) throws IOException {
    return MeterSeries.open(table(input, Columns::isMeterHeader, METER_HEADER), grid, true);
  }

  @Override
  public MeterTable readMeters(Input input, Grid grid) throws IOException {
    try (MeterSeries series =
        MeterSeries.open(table(input, Columns::isMeterHeader, METER_HEADER), grid, false)) {
      return series.firstTable();
    }
  }

  @Override
  public ScanSource readHistory(Input input, MeterTable meters) throws IOException {
    Tags tags = new Tags(meters);
    String header = "a 'time' column and the id of a meter, or with 'tag', 'time' and 'value'";
    return History.open(table(input, cells -> History.isHeader(cells, tags), header), tags);
  }

  private Table table(Input input, Predicate<List<String>> isHeader, String header)
      throws IOException {
    Optional<Rows> rows = open(input, isHeader);
    if (rows.isEmpty()) {
      String cause =
          input.head().isBlank() ? "the file is empty" : "found no header with " + header;
      throw input.log().fatal(1, cause);
    }
    return new Table(input, rows.get(), () -> open(replay(input), isHeader));
  }

  /** What can be read a second time: all of a file, and the first lines of a stream. */
  private static Input replay(Input input) {
    if (!input.isStream()) {
      return input;
    }
    String lines = input.head().substring(0, input.head().lastIndexOf('\n') + 1);
    byte[] start = lines.getBytes(StandardCharsets.UTF_8);
    return Input.of(input.name(), start, Settings.DEFAULTS, warning -> {});
  }
}
