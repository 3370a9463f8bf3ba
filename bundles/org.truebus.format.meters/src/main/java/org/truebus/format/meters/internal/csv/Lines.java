package org.truebus.format.meters.internal.csv;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.truebus.io.ProblemLog;

/** The lines of a text, of bounded length, each available as soon as its end has arrived. */
final class Lines implements Closeable {
  private static final int MAX_LENGTH = 4_000_000;

  private final Reader in;
  private final ProblemLog log;
  private final char[] buffer = new char[1 << 15];
  private final StringBuilder partial = new StringBuilder();
  private int position;
  private int limit;
  private boolean afterReturn;
  private String text = "";
  private int number;
  private boolean unterminated;

  Lines(Reader in, ProblemLog log) {
    this.in = in;
    this.log = log;
  }

  boolean next() throws IOException {
    partial.setLength(0);
    while (position < limit || fill()) {
      if (afterReturn) {
        afterReturn = false;
        position += buffer[position] == '\n' ? 1 : 0;
        continue;
      }
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (position < limit) {
        String last = new String(buffer, start, position - start);
        afterReturn = buffer[position++] == '\r';
        return take(partial.isEmpty() ? last : partial.append(last).toString());
      }
      partial.append(buffer, start, position - start);
      if (partial.length() > MAX_LENGTH) {
        throw log.fatal(number + 1, "too large: a line may have " + MAX_LENGTH + " characters");
      }
    }
    unterminated = !partial.isEmpty();
    return unterminated && take(partial.toString());
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, in.read(buffer));
    return limit > 0;
  }

  private boolean take(String line) {
    text = line;
    number++;
    return true;
  }

  String text() {
    return text;
  }

  int number() {
    return number;
  }

  /** Whether the text ends in this line, without a line end. */
  boolean unterminated() {
    return unterminated;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
