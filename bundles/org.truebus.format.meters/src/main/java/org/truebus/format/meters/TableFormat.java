package org.truebus.format.meters;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Option;
import org.truebus.format.meters.internal.MeterTables;
import org.truebus.io.Adjustment;
import org.truebus.io.Input;
import org.truebus.io.MeterReader;
import org.truebus.io.MeterTable;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;
import org.truebus.io.text.Rows;

/**
 * Reads meter files and historians' exports from any kind of table. A subclass supplies the rows,
 * and inherits the columns, units, times and quality flags of the CSV format.
 */
public abstract class TableFormat implements MeterReader {
  /** How many rows, empty ones aside, may come before the header. */
  public static final int MAX_TITLE_ROWS = 100;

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
    return new MeterTables(this::open).readScans(input, grid);
  }

  @Override
  public MeterTable readMeters(Input input, Grid grid) throws IOException {
    return new MeterTables(this::open).readMeters(input, grid);
  }

  @Override
  public void writeAdjusted(
      Input input, Grid grid, Map<String, Adjustment> adjustments, OutputStream out)
      throws IOException {
    new MeterTables(this::open).writeAdjusted(input, grid, adjustments, out);
  }

  @Override
  public ScanSource readHistory(Input input, MeterTable meters) throws IOException {
    return new MeterTables(this::open).readHistory(input, meters);
  }
}
