package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.text.Decimals;
import org.truebus.io.text.Rows;

/** Reads numbers with either decimal mark and any grouping of thousands. */
final class Numbers {
  /** Beyond these sizes a number would overflow or vanish on its way to per unit. */
  private static final double LARGEST = 1e30;

  private static final double SMALLEST = 1e-30;
  private static final Set<String> NOTHING =
      Set.of("", "nan", "n/a", "#n/a", "na", "<na>", "null", "none", "-", "\u2013", "\u2014");

  private final Table table;
  private final IntPredicate numeric;
  private final char delimiter;

  /** The decimal mark by which a number such as 1,234 is read; 0 until it is needed. */
  private char mark;

  private boolean lookedAhead;
  private boolean pointSeen;
  private boolean commaSeen;

  /**
   * Reads the numbers of one table.
   *
   * @param numeric tells which columns hold numbers
   */
  Numbers(Table table, IntPredicate numeric) {
    this.table = table;
    this.numeric = numeric;
    this.delimiter = table.rows().delimiter();
    this.mark =
        switch (table.input().settings().get(ReadOptions.DECIMAL)) {
          case "point" -> '.';
          case "comma" -> ',';
          default -> 0;
        };
  }

  /**
   * A cell of the present row, if it is a number that no mark makes doubtful. If not it is NaN, and
   * {@link #reading} is to decide.
   */
  double plainReading(int column) {
    double value = pointIsDecimal() ? table.rows().decimal(column) : Double.NaN;
    return Math.abs(value) > LARGEST ? Double.NaN : flushed(value);
  }

  private boolean pointIsDecimal() {
    return mark == '.' || mark == 0 && delimiter == ',';
  }

  private static double flushed(double value) {
    return Math.abs(value) < SMALLEST ? 0 : value;
  }

  /** A reading; NaN if it is lost. */
  double reading(String name, String cell) throws RowFault, IOException {
    return isNothing(cell) ? Double.NaN : parse(name, cell, 0);
  }

  /** Whether a cell is empty, or holds what R, pandas or a database writes for an empty one. */
  static boolean isNothing(String cell) {
    return cell.isEmpty()
        || !Character.isDigit(cell.charAt(cell.length() - 1))
            && NOTHING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell has digits and no word, whatever its marks may mean. */
  static boolean looksLikeOne(String cell) {
    return cell.chars().anyMatch(Character::isDigit)
        && cell.chars().noneMatch(c -> Character.isLetter(c) && c != 'e' && c != 'E');
  }

  /** A finite number, or {@code absent} for an empty cell. */
  double parse(String name, String cell, double absent) throws RowFault, IOException {
    if (cell.isEmpty()) {
      return absent;
    }
    double value = Decimals.parse(cell);
    if (Double.isNaN(value)
        || !pointIsDecimal() && isAmbiguous(cell) && !table.rows().storesAsNumber(cell)) {
      value = Decimals.parse(plain(name, tidy(cell)));
    }
    if (Double.isNaN(value)) {
      throw new RowFault(name + " " + ProblemLog.quote(cell) + " is not a number");
    }
    if (Math.abs(value) > LARGEST) {
      throw new RowFault(name + " " + ProblemLog.quote(cell) + " is too large");
    }
    return flushed(value);
  }

  /**
   * Puts any way of writing a minus in front, and drops blanks and apostrophes between groups of
   * digits.
   */
  private static String tidy(String given) {
    if (isTidy(given)) {
      return given;
    }
    String cell = given.chars().anyMatch(c -> c >= '\uFF00') ? Table.ordinary(given) : given;
    if (cell.startsWith("(") && cell.endsWith(")")) {
      cell = "-" + cell.substring(1, cell.length() - 1);
    } else if (cell.endsWith("-")) {
      cell = "-" + cell.substring(0, cell.length() - 1);
    }
    StringBuilder tidy = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      boolean grouping = " '\u2019\u00A0\u202F".indexOf(c) >= 0 && digitsFrom(cell, i + 1) == 3;
      if (!grouping) {
        tidy.append(c == '\u2212' || c == '\u2013' ? '-' : c);
      }
    }
    return tidy.toString();
  }

  private static boolean isTidy(String cell) {
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c != '.' && c != ',' && (c < '0' || c > '9')) {
        return false;
      }
    }
    return true;
  }

  private static int digitsFrom(String text, int start) {
    int end = start;
    while (end < text.length() && Character.isDigit(text.charAt(end))) {
      end++;
    }
    return end - start;
  }

  /** The number with a decimal point and no grouping; unchanged if its grouping is unsound. */
  private String plain(String name, String text) throws RowFault, IOException {
    char decimal = isAmbiguous(text) ? settle(name, text) : markOf(text);
    char group = decimal == ',' ? '.' : ',';
    for (int at = text.indexOf(group); at >= 0; at = text.indexOf(group, at + 1)) {
      if (digitsFrom(text, at + 1) != 3) {
        return text;
      }
    }
    return text.replace(String.valueOf(group), "").replace(',', '.');
  }

  /** Whether a number's one mark could as well separate thousands, as in 1,234 or 12.500. */
  private static boolean isAmbiguous(String text) {
    int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int whole = digitsFrom(text, start);
    int at = start + whole;
    return whole >= 1
        && whole <= 3
        && text.charAt(start) != '0'
        && text.length() == at + 4
        && (text.charAt(at) == '.' || text.charAt(at) == ',')
        && digitsFrom(text, at + 1) == 3;
  }

  /** The decimal mark of a number that is not ambiguous: its last mark, unless that repeats. */
  private static char markOf(String text) {
    char last = text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : '.';
    boolean repeats = text.indexOf(last) != text.lastIndexOf(last);
    char other = last == ',' ? '.' : ',';
    return repeats ? other : last;
  }

  private char settle(String name, String text) throws RowFault, IOException {
    if (mark == 0 && !lookedAhead) {
      lookedAhead = true;
      int[] rowsLeft = {10_000};
      table.lookAhead(row -> learnFrom(row) || --rowsLeft[0] == 0);
    }
    if (mark == 0 && pointSeen != commaSeen) {
      mark = pointSeen ? '.' : ',';
    }
    if (mark != 0) {
      return mark;
    }
    boolean comma = text.indexOf(',') >= 0;
    if (!pointSeen && (!comma || delimiter == ';')) {
      return comma ? ',' : '.';
    }
    throw new RowFault(
        name
            + " "
            + ProblemLog.quote(text)
            + " is ambiguous: its mark may separate decimals or thousands;"
            + " say which with --decimal point or --decimal comma");
  }

  /** Notes the marks that a row uses beyond doubt, and says whether both have been seen. */
  private boolean learnFrom(Rows row) {
    List<String> cells = row.cells();
    for (int column = 0; column < cells.size(); column++) {
      boolean number = numeric.test(column) && looksLikeOne(cells.get(column));
      String text = number ? tidy(cells.get(column)) : "";
      char found = markOf(text);
      int at = text.indexOf(found);
      if (at >= 0
          && digitsFrom(text, at + 1) > 0
          && !isAmbiguous(text)
          && !row.storesAsNumber(text.replace("%", ""))) {
        pointSeen |= found == '.';
        commaSeen |= found == ',';
      }
    }
    return pointSeen && commaSeen;
  }
}
