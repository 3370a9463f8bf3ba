package org.truebus.format.meters.internal.csv;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;
import org.truebus.io.text.Decimals;

/**
 * The cells of one line. It notes where each lies, and makes a string only of those that are asked
 * for, so the 60,000 numbers of a wide row are read in place.
 */
final class Cells extends AbstractList<String> implements RandomAccess {
  private static final int MAX_CELLS = 250_000;

  private String text = "";
  private int[] starts = new int[16];
  private int[] ends = new int[16];

  /** Null where none was made yet. */
  private String[] strings = new String[16];

  private int size;

  /** Splits a line, and says whether all its quotations were closed at the end of their cell. */
  boolean split(String line, char delimiter) {
    Arrays.fill(strings, 0, size, null);
    text = line;
    size = 0;
    boolean closed = true;
    int start = 0;
    while (start <= text.length() && size < MAX_CELLS) {
      if (size == starts.length) {
        starts = Arrays.copyOf(starts, 2 * size);
        ends = Arrays.copyOf(ends, 2 * size);
        strings = Arrays.copyOf(strings, 2 * size);
      }
      int end = endOfCell(delimiter, start);
      trim(start, end);
      if (isQuoted(starts[size], ends[size])) {
        int open = text.indexOf('"', start);
        int close = closingQuote(open + 1);
        end = close < 0 ? text.length() : endOfCell(delimiter, close);
        closed &= unquote(open, close, end);
      }
      size++;
      start = end + 1;
    }
    return closed;
  }

  private int endOfCell(char delimiter, int start) {
    int end = text.indexOf(delimiter, start);
    return end < 0 ? text.length() : end;
  }

  /** Exports for Excel write ="007" to keep a cell as text. */
  private boolean isQuoted(int start, int end) {
    char first = start < end ? text.charAt(start) : 0;
    return first == '"'
        || first == '=' && text.charAt(end - 1) == '"' && text.charAt(start + 1) == '"';
  }

  private int closingQuote(int start) {
    int quote = text.indexOf('"', start);
    while (quote >= 0 && text.startsWith("\"\"", quote)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote;
  }

  /** Takes what is between the marks, or all of the cell if it does not end with the second. */
  private boolean unquote(int open, int close, int end) {
    trim(close + 1, end);
    if (close < 0 || starts[size] < ends[size]) {
      trim(open, end);
      return false;
    }
    trim(open + 1, close);
    if (text.indexOf('"', open + 1) < close) {
      strings[size] = text.substring(starts[size], ends[size]).replace("\"\"", "\"");
    }
    return true;
  }

  /** Places the next cell. */
  private void trim(int start, int end) {
    int first = start;
    int last = end;
    while (first < last && isBlank(text.charAt(first))) {
      first++;
    }
    while (last > first && isBlank(text.charAt(last - 1))) {
      last--;
    }
    starts[size] = first;
    ends[size] = last;
  }

  /** Files that were joined end to end have byte-order marks inside. */
  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00A0' || c == '\uFEFF';
  }

  double decimal(int column) {
    return Decimals.parse(text, starts[Objects.checkIndex(column, size)], ends[column]);
  }

  @Override
  public String get(int column) {
    if (strings[Objects.checkIndex(column, size)] == null) {
      strings[column] = text.substring(starts[column], ends[column]);
    }
    return strings[column];
  }

  @Override
  public int size() {
    return size;
  }
}
