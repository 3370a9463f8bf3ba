package org.truebus.io.text;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** The words in which people and programs give the status of a switch. */
public final class StatusWords {
  private static final List<String> CLOSED =
      List.of("closed", "close", "on", "true", "in", "in service");
  private static final List<String> OPEN =
      List.of("open", "opened", "off", "false", "out", "out of service", "tripped");

  private StatusWords() {}

  /** 1 for closed and 0 for open; empty for any other word. */
  public static OptionalInt of(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    if (CLOSED.contains(word)) {
      return OptionalInt.of(1);
    }
    return OPEN.contains(word) ? OptionalInt.of(0) : OptionalInt.empty();
  }
}
