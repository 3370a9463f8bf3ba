package org.truebus.format.meters.internal;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.io.Adjustment;
import org.truebus.io.Input;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.io.text.Rows;

/** Makes meters and scans of the rows of a table, whatever kind of file holds it. */
public final class MeterTables {
  private static final String METER_HEADER = "the columns 'type' and 'bus'";

  private final Opener opener;

  /** Opens a table at its header; empty if it has none. */
  @FunctionalInterface
  public interface Opener {
    Optional<Rows> open(Input input, Predicate<List<String>> isHeader) throws IOException;
  }

  public MeterTables(Opener opener) {
    this.opener = opener;
  }

  /** Whether these cells head a meter file or an export. */
  public static boolean isAnyHeader(List<String> cells) {
    return Columns.isMeterHeader(cells)
        || LongRows.isHeader(cells)
        || cells.size() > 1 && new Columns(cells).hasTime();
  }

  public ScanSource readScans(Input input, Grid grid) throws IOException {
    return MeterSeries.open(table(input, Columns::isMeterHeader, METER_HEADER), grid, true);
  }

  public MeterTable readMeters(Input input, Grid grid) throws IOException {
    try (MeterSeries series =
        MeterSeries.open(table(input, Columns::isMeterHeader, METER_HEADER), grid, false)) {
      return series.firstTable();
    }
  }

  public void writeAdjusted(
      Input input, Grid grid, Map<String, Adjustment> adjustments, OutputStream out)
      throws IOException {
    Table table = table(input, Columns::isMeterHeader, METER_HEADER);
    Rows rows = table.rows();
    try (rows) {
      new AdjustedCopy(table, grid, adjustments)
          .writeTo(new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
    }
  }

  public ScanSource readHistory(Input input, MeterTable meters) throws IOException {
    Tags tags = new Tags(meters);
    String header = "a 'time' column and the id of a meter, or with 'tag', 'time' and 'value'";
    return History.open(table(input, cells -> History.isHeader(cells, tags), header), tags);
  }

  private Table table(Input input, Predicate<List<String>> isHeader, String header)
      throws IOException {
    Optional<Rows> rows = opener.open(input, isHeader);
    if (rows.isEmpty()) {
      String cause =
          input.head().isBlank() ? "the file is empty" : "found no header with " + header;
      throw input.log().fatal(1, cause);
    }
    return new Table(input, rows.get(), () -> opener.open(replay(input), isHeader));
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
