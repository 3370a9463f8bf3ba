package org.truebus.study;

import java.io.IOException;
import java.util.List;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;

/** Meters with their scans, which can be read any number of times, one pass after another. */
public interface Measurements {

  /** The meters and points as their file states them, with the readings of its first scan. */
  MeterTable table() throws IOException;

  /** Starts a pass over the scans, which are read one at a time. The caller closes it. */
  ScanSource scans() throws IOException;

  /** The share that has been read in the latest pass; NaN if that is not known. */
  default double progress() {
    return Double.NaN;
  }

  /** The one scan that a table's own readings make. */
  static Measurements of(MeterTable table) {
    return new Measurements() {
      @Override
      public MeterTable table() {
        return table;
      }

      @Override
      public ScanSource scans() {
        return ScanSource.of(List.of(table.scan()));
      }
    };
  }
}
