package org.truebus.io;

import java.io.Serializable;

/**
 * An error or a warning about an input.
 *
 * @param file the input's name, as the user gave it
 * @param line counted from 1; {@link #WHOLE_FILE} if no one line is at fault
 */
public record Problem(String file, int line, String message) implements Serializable {

  /** The line of a problem that concerns the whole file. */
  public static final int WHOLE_FILE = 0;

  /** The form {@code file:line: message}, which editors and terminals can follow. */
  @Override
  public String toString() {
    return file + (line == WHOLE_FILE ? "" : ":" + line) + ": " + message;
  }
}
