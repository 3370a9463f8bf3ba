package org.truebus.format.meters.internal;

import java.io.IOException;
import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.io.Input;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Rows;

/**
 * An open table, and a way to look ahead in it when one cell alone is ambiguous.
 *
 * @param again opens the same table anew
 */
record Table(Input input, Rows rows, Opener again) {

  @FunctionalInterface
  interface Opener {
    Optional<Rows> open() throws IOException;
  }

  ProblemLog log() {
    return input.log();
  }

  /** Shows the rows to a visitor, from the first, until it returns true. */
  boolean anyRow(Predicate<List<String>> visitor) throws IOException {
    return lookAhead(ahead -> visitor.test(ahead.cells()));
  }

  /** The same, for a visitor that needs more than a row's text. */
  boolean lookAhead(Predicate<Rows> visitor) throws IOException {
    Optional<Rows> copy = again.open();
    if (copy.isEmpty()) {
      return false;
    }
    try (Rows ahead = copy.get()) {
      while (ahead.next()) {
        if (visitor.test(ahead)) {
          return true;
        }
      }
    }
    return false;
  }

  /** A cell that a short row, or a table without that column, leaves empty. */
  static String cell(List<String> cells, int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** Text without the apostrophe, or the ="...", that keeps a spreadsheet from computing it. */
  static String unguarded(String cell) {
    if (cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"")) {
      return cell.substring(2, cell.length() - 1);
    }
    boolean guarded =
        cell.length() > 1 && cell.charAt(0) == '\'' && "=+-@".indexOf(cell.charAt(1)) >= 0;
    return guarded ? cell.substring(1) : cell;
  }

  /** Text in which accents, no-break spaces and full-width letters have their ordinary form. */
  static String ordinary(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC);
  }

  /** Refuses a row whose cells cannot be matched with the header's. */
  void requireWidth(int least, Columns columns) throws RowFault {
    List<String> cells = rows.cells();
    int most = columns.width();
    int width = columns.linesUp(cells) ? most : cells.size();
    while (width > most && cells.get(width - 1).isEmpty()) {
      width--;
    }
    if (width > most || width < least) {
      String hint = width > most && rows.delimiter() == ',' ? "; quote any decimal commas" : "";
      throw new RowFault("this row has " + width + " cells, but the header has " + most + hint);
    }
  }

  /** A number that the end of the file has cut short is still a number. */
  void warnIfUnterminated() {
    if (rows.unterminated()) {
      log().warn(rows.line(), "the last row has no line end; check that it is complete");
    }
  }

  /** Whether the present row is the word with which a sender closes a scan. */
  boolean isAtEndLine() {
    List<String> cells = rows.cells();
    return "end".equalsIgnoreCase(cell(cells, 0))
        && cells.stream().skip(1).allMatch(String::isEmpty);
  }

  /** Whether the file ends in the middle of this row. */
  boolean isCutShort(int width) {
    return rows.unterminated() && rows.cells().size() < width;
  }
}
