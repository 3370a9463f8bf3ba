package org.truebus.format.meters.internal.csv;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.format.meters.TableFormat;
import org.truebus.io.Input;
import org.truebus.io.text.Rows;

/**
 * The rows of a CSV file, whose delimiter is the one that makes a header of some early line.
 *
 * <p>A general CSV parser reads to the end of its input after one stray quotation mark. This one
 * loses only that row, so that a stream of scans can go on.
 */
final class DelimitedRows implements Rows {
  private static final String DELIMITERS = ",;\t|";
  private static final int MAX_LINES_IN_CELL = 20;
  private static final int MAX_CELLS = 250_000;

  private final Lines lines;
  private final boolean stream;
  private final List<String> cells = new ArrayList<>();

  /** Lines that were read in search of a closing quotation mark that did not come. */
  private final Deque<String> returned = new ArrayDeque<>();

  private char delimiter;
  private int line;

  private DelimitedRows(Input input) throws IOException {
    lines = new Lines(input.openText(), input.log());
    stream = input.isStream();
  }

  static Optional<Rows> open(Input input, Predicate<List<String>> isHeader) throws IOException {
    DelimitedRows rows = new DelimitedRows(input);
    boolean found = false;
    try {
      found = rows.findHeader(isHeader);
    } finally {
      if (!found) {
        rows.close();
      }
    }
    return found ? Optional.of(rows) : Optional.empty();
  }

  static boolean isHeader(String text, Predicate<List<String>> isHeader) {
    return delimiterOf(text, isHeader) != 0;
  }

  private static char delimiterOf(String text, Predicate<List<String>> isHeader) {
    List<String> cells = new ArrayList<>();
    for (char delimiter : DELIMITERS.toCharArray()) {
      split(text, delimiter, cells);
      if (cells.size() > 1 && isHeader.test(cells)) {
        return delimiter;
      }
    }
    return 0;
  }

  private boolean findHeader(Predicate<List<String>> isHeader) throws IOException {
    int titles = 0;
    while (delimiter == 0 && titles <= TableFormat.MAX_TITLE_ROWS && lines.next()) {
      delimiter = delimiterOf(lines.text(), isHeader);
      titles += lines.text().isBlank() ? 0 : 1;
    }
    line = lines.number();
    if (delimiter != 0 && !split(lines.text(), delimiter, cells) && !stream) {
      continueCell(lines.text());
    }
    return delimiter != 0;
  }

  @Override
  public boolean next() throws IOException {
    while (!returned.isEmpty() || lines.next()) {
      String text = returned.isEmpty() ? lines.text() : returned.remove();
      line = lines.number() - returned.size();
      if (!split(text, delimiter, cells) && !stream && returned.isEmpty()) {
        continueCell(text);
      }
      if (hasContent()) {
        return true;
      }
    }
    return false;
  }

  /** A spreadsheet's cell may hold line breaks. */
  private void continueCell(String first) throws IOException {
    StringBuilder joined = new StringBuilder(first);
    while (returned.size() < MAX_LINES_IN_CELL && lines.next()) {
      returned.add(lines.text());
      joined.append('\n').append(lines.text());
      if (lines.text().indexOf('"') >= 0 && split(joined.toString(), delimiter, cells)) {
        returned.clear();
        return;
      }
    }
    split(first, delimiter, cells);
  }

  private boolean hasContent() {
    for (String cell : cells) {
      if (!cell.isEmpty() && !isRule(cell)) {
        return cells.size() > 1 || !cell.startsWith("#");
      }
    }
    return false;
  }

  /** A database's console and Markdown rule off the header with dashes. */
  private static boolean isRule(String cell) {
    return cell.contains("--") && cell.chars().allMatch(c -> "-+:".indexOf(c) >= 0);
  }

  /** Splits a line, and says whether all its quotations were closed at the end of their cell. */
  private static boolean split(String text, char delimiter, List<String> cells) {
    cells.clear();
    boolean closed = true;
    int start = 0;
    while (start <= text.length() && cells.size() < MAX_CELLS) {
      int end = endOfCell(text, delimiter, start);
      String cell = trim(text, start, end);
      // Exports for Excel write ="007" to keep a cell as text.
      if (cell.startsWith("\"") || cell.startsWith("=\"") && cell.endsWith("\"")) {
        int open = text.indexOf('"', start);
        int close = closingQuote(text, open + 1);
        end = close < 0 ? text.length() : endOfCell(text, delimiter, close);
        boolean sound = close >= 0 && trim(text, close + 1, end).isEmpty();
        cell = sound ? trim(text, open + 1, close).replace("\"\"", "\"") : trim(text, open, end);
        closed &= sound;
      }
      cells.add(cell);
      start = end + 1;
    }
    return closed;
  }

  private static int endOfCell(String text, char delimiter, int start) {
    int end = text.indexOf(delimiter, start);
    return end < 0 ? text.length() : end;
  }

  private static int closingQuote(String text, int start) {
    int quote = text.indexOf('"', start);
    while (quote >= 0 && text.startsWith("\"\"", quote)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote;
  }

  private static String trim(String text, int start, int end) {
    int first = start;
    int last = end;
    while (first < last && isBlank(text.charAt(first))) {
      first++;
    }
    while (last > first && isBlank(text.charAt(last - 1))) {
      last--;
    }
    return text.substring(first, last);
  }

  /** Files that were joined end to end have byte-order marks inside. */
  private static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00A0' || c == '\uFEFF';
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public List<String> cells() {
    return cells;
  }

  @Override
  public boolean unterminated() {
    return returned.isEmpty() && lines.unterminated();
  }

  @Override
  public char delimiter() {
    return delimiter;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
