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

  /** The buffer as a string, which is searched many characters at a time. */
  private String chunk = "";

  private int position;
  private int nextFeed;
  private int nextReturn;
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
    while (position < chunk.length() || fill()) {
      if (afterReturn) {
        afterReturn = false;
        position += chunk.charAt(position) == '\n' ? 1 : 0;
        continue;
      }
      nextFeed = nextFeed < position ? find('\n') : nextFeed;
      nextReturn = nextReturn < position ? find('\r') : nextReturn;
      String part = chunk.substring(position, Math.min(nextFeed, nextReturn));
      position += part.length();
      if (position < chunk.length()) {
        afterReturn = position++ == nextReturn;
        return take(partial.isEmpty() ? part : partial.append(part).toString());
      }
      partial.append(part);
      if (partial.length() > MAX_LENGTH) {
        throw log.fatal(number + 1, "too large: a line may have " + MAX_LENGTH + " characters");
      }
    }
    unterminated = !partial.isEmpty();
    return unterminated && take(partial.toString());
  }

  private int find(char lineEnd) {
    int found = chunk.indexOf(lineEnd, position);
    return found < 0 ? chunk.length() : found;
  }

  private boolean fill() throws IOException {
    chunk = new String(buffer, 0, Math.max(0, in.read(buffer)));
    position = 0;
    nextFeed = -1;
    nextReturn = -1;
    return !chunk.isEmpty();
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
