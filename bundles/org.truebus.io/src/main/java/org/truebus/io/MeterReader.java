package org.truebus.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.RefusalException;

/** A format from which meters and their readings can be read. */
public interface MeterReader extends Format {

  /**
   * Opens a meter file. In a file of one scan all faults are errors, thrown together; in a series a
   * faulty row is a warning, and is skipped.
   */
  ScanSource readScans(Input input, Grid grid) throws IOException;

  /** Reads the meters of a file's first scan, as the file states them. Readings may be absent. */
  MeterTable readMeters(Input input, Grid grid) throws IOException;

  /**
   * Opens a historian's export for the given meters: a column for each, or a row for each value.
   */
  ScanSource readHistory(Input input, MeterTable meters) throws IOException;

  /**
   * Copies a meter file as CSV, with some meters and points adjusted and all else kept.
   *
   * @param adjustments by id
   * @throws RefusalException if this format cannot
   */
  default void writeAdjusted(
      Input input, Grid grid, Map<String, Adjustment> adjustments, OutputStream out)
      throws IOException {
    throw new RefusalException(input.name() + ": a meter file of this format cannot be rewritten");
  }
}
