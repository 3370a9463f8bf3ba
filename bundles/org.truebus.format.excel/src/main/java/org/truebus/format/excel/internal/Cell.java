package org.truebus.format.excel.internal;

import org.truebus.io.text.Decimals;

/**
 * The content of a cell.
 *
 * @param text as a CSV file would spell it
 * @param number whether it is stored as a number, and so has a decimal point in every locale
 */
record Cell(String text, boolean number) {
  static final Cell EMPTY = new Cell("", false);

  /** The column of a reference such as AB7, counted from 0. */
  static int column(String reference, int absent) {
    int number = 0;
    for (int i = 0; i < Math.min(reference.length(), 4) && reference.charAt(i) >= 'A'; i++) {
      number = number * 26 + (reference.charAt(i) & 31);
    }
    return number == 0 ? absent : number - 1;
  }

  /** The row of such a reference, counted from 1; 0 if it has none. */
  static int row(String reference) {
    return (int) Decimals.parse(reference.replaceFirst("^\\D+", ""));
  }
}
