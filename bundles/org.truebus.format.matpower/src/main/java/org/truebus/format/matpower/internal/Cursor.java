package org.truebus.format.matpower.internal;

import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Decimals;

/** A place in MATLAB source, and the words, numbers and strings that start there. */
final class Cursor {
  static final char END = '\uFFFF';

  private final String text;
  private final ProblemLog log;
  private int position;
  private int line = 1;

  Cursor(String text, ProblemLog log) {
    this.text = text;
    this.log = log;
  }

  int line() {
    return line;
  }

  boolean atEnd() {
    return position >= text.length();
  }

  boolean atEndOfStatement() {
    return atEnd() || "\n;,".indexOf(peek()) >= 0;
  }

  char peek() {
    return peek(0);
  }

  char peek(int ahead) {
    return position + ahead < text.length() ? text.charAt(position + ahead) : END;
  }

  void advance() {
    if (peek() == '\n') {
      line++;
    }
    position++;
  }

  /** Moves past this text, if it comes next. */
  boolean accept(String expected) {
    boolean found = text.startsWith(expected, position);
    position += found ? expected.length() : 0;
    return found;
  }

  /** Whether a blank comes just before this place. */
  boolean afterBlank() {
    return position > 0 && isBlank(text.charAt(position - 1));
  }

  /** Text that was copied from a web page has no-break spaces. */
  static boolean isBlank(char c) {
    return c <= ' ' || c == '\u00A0';
  }

  /** Skips blanks, comments and continuations, but not the end of a line. */
  void skipBlanks() {
    while (true) {
      char c = peek();
      if (c == ' ' || c == '\t' || c == '\u00A0') {
        position++;
      } else if (c == '%' || c == '#') {
        skipComment();
      } else if (c == '.' && text.startsWith("...", position)) {
        restOfLine();
        advance();
      } else {
        return;
      }
    }
  }

  private void skipComment() {
    int start = position;
    // Behind a statement, %{ opens no block.
    boolean opens =
        "%{".equals(restOfLine().strip())
            && text.substring(text.lastIndexOf('\n', start) + 1, start).isBlank();
    int depth = opens ? 1 : 0;
    while (depth > 0 && !atEnd()) {
      advance();
      String next = restOfLine().strip();
      depth += "%{".equals(next) ? 1 : 0;
      depth -= "%}".equals(next) ? 1 : 0;
    }
  }

  /** Moves to the end of the line, and returns what was passed. */
  String restOfLine() {
    int start = Math.min(position, text.length());
    int end = text.indexOf('\n', start);
    position = end < 0 ? text.length() : end;
    return text.substring(start, position);
  }

  /** Takes the given symbol if it comes next. */
  boolean accept(char symbol) {
    skipBlanks();
    boolean found = peek() == symbol;
    if (found) {
      advance();
    }
    return found;
  }

  void expect(char symbol) throws InputException {
    if (!accept(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  /** A name with any fields, such as {@code mpc.bus}; empty if none starts here. */
  String name() {
    skipBlanks();
    int start = position;
    if (Character.isLetter(peek())) {
      while (Character.isLetterOrDigit(peek())
          || peek() == '_'
          || peek() == '.' && Character.isLetter(peek(1))) {
        position++;
      }
    }
    return position > start ? text.substring(start, position) : "";
  }

  boolean atNumber() {
    return isDigit(peek()) || peek() == '.' && isDigit(peek(1));
  }

  double number() throws InputException {
    int end = endOfNumber(position);
    double value = Decimals.parse(text, position, end);
    if (Double.isNaN(value) || Character.isLetter(peek(end - position))) {
      throw unexpected("a number");
    }
    position = end;
    return value;
  }

  /**
   * Takes an entry of a matrix if it is a plain number, as nearly all are. Otherwise returns NaN
   * and stays in place.
   */
  double plainEntry() {
    int end = endOfNumber(peek() == '-' ? position + 1 : position);
    int gap = end - position;
    while (peek(gap) == ' ' || peek(gap) == '\t') {
      gap++;
    }
    char next = peek(gap);
    boolean alone =
        next == ';' || next == '\n' || isDigit(next) || next == '-' && isDigit(peek(gap + 1));
    boolean subtraction = next == '-' && gap == end - position;
    double value = alone && !subtraction ? Decimals.parse(text, position, end) : Double.NaN;
    if (!Double.isNaN(value)) {
      position = end;
    }
    return value;
  }

  private int endOfNumber(int start) {
    int at = start - position;
    while (isDigit(peek(at)) || peek(at) == '.' && "*/^.".indexOf(peek(at + 1)) < 0) {
      at++;
    }
    if (peek(at) >= 'A' && "eEdD".indexOf(peek(at)) >= 0) {
      at += peek(at + 1) == '-' || peek(at + 1) == '+' ? 2 : 1;
      while (isDigit(peek(at))) {
        at++;
      }
    }
    return position + at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** A string in single or double quotes, inside which a doubled quote stands for one. */
  String quoted() throws InputException {
    char quote = peek();
    StringBuilder content = new StringBuilder();
    for (position++; peek() != quote || peek(1) == quote; position++) {
      if (atEnd() || peek() == '\n') {
        throw error("a quotation is not closed");
      }
      content.append(peek());
      position += peek() == quote ? 1 : 0;
    }
    position++;
    return content.toString();
  }

  /** Notes an error after which reading goes on. */
  void note(int at, String message) throws InputException {
    log.error(at, message);
  }

  /** Whether a word that is neither a number nor a name starts here, such as {@code 0.O5}. */
  boolean atMisspeltNumber() {
    int start = peek() == '-' ? 1 : 0;
    int end = endOfNumber(position + start);
    return isDigit(peek(start))
        && (Character.isLetter(peek(end - position))
            || Double.isNaN(Decimals.parse(text, position, end)));
  }

  /** Moves past an entry of a matrix, and returns it. */
  String word() {
    int start = position;
    while (!atEnd() && " \t\n;,]".indexOf(peek()) < 0) {
      position++;
    }
    return text.substring(start, position);
  }

  InputException error(String message) {
    return log.fatal(line, message);
  }

  InputException unexpected(String expected) {
    if (atEnd()) {
      return error("the file ends where " + expected + " should follow; it may be truncated");
    }
    String rest = restOfLine().strip();
    String found = rest.isEmpty() ? "the end of the line" : ProblemLog.quote(rest);
    return error("cannot interpret this statement: expected " + expected + ", found " + found);
  }
}
