package org.truebus.io.text;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A table of text, read one row at a time. It starts at its header and skips empty rows. */
public interface Rows extends Closeable {

  /** Moves to the next row, and says whether there is one. */
  boolean next() throws IOException;

  /** The line of the file, or row of the sheet, counted from 1. */
  int line();

  /** The cells of this row, without surrounding blanks. Valid until the next move. */
  List<String> cells();

  /** A cell of this row as {@link Decimals#parse} reads it, perhaps without making its text. */
  default double decimal(int column) {
    return Decimals.parse(cells().get(column));
  }

  /** Whether the file ends in this row, without a line end. */
  default boolean unterminated() {
    return false;
  }

  /**
   * Whether a decimal fraction in this row is stored as a number, and not as typed text. Its point
   * is then a decimal mark, and says nothing of the marks in text.
   */
  default boolean storesAsNumber(String text) {
    return delimiter() == 0 && !Double.isNaN(Decimals.parse(text));
  }

  /** Whether scans made of these rows {@link org.truebus.io.ScanSource#mayReadAhead}. */
  default boolean mayReadAhead() {
    return false;
  }

  /** What separates cells, which hints at the decimal mark; 0 if the table is not text. */
  default char delimiter() {
    return 0;
  }
}
