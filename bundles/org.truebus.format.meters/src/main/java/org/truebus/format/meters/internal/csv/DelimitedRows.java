package org.truebus.format.meters.internal.csv;

import java.io.IOException;
import java.util.ArrayDeque;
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

  private final Lines lines;
  private final boolean stream;
  private final Cells cells = new Cells();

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
    Cells cells = new Cells();
    for (char delimiter : DELIMITERS.toCharArray()) {
      cells.split(text, delimiter);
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
    if (delimiter != 0 && !cells.split(lines.text(), delimiter) && !stream) {
      continueCell(lines.text());
    }
    return delimiter != 0;
  }

  @Override
  public boolean next() throws IOException {
    while (!returned.isEmpty() || lines.next()) {
      String text = returned.isEmpty() ? lines.text() : returned.remove();
      line = lines.number() - returned.size();
      if (!cells.split(text, delimiter) && !stream && returned.isEmpty()) {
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
      if (lines.text().indexOf('"') >= 0 && cells.split(joined.toString(), delimiter)) {
        returned.clear();
        return;
      }
    }
    cells.split(first, delimiter);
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

  @Override
  public int line() {
    return line;
  }

  @Override
  public List<String> cells() {
    return cells;
  }

  @Override
  public double decimal(int column) {
    return cells.decimal(column);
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
  public boolean mayReadAhead() {
    return true;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
