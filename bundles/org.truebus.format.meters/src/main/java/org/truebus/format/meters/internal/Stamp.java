package org.truebus.format.meters.internal;

import org.truebus.io.ProblemLog;

/**
 * The time of a scan.
 *
 * @param text ISO 8601, a number of seconds, or empty
 * @param seconds by which times are compared; a time without a zone counts as UTC
 */
record Stamp(String text, double seconds) {
  static final Stamp NONE = new Stamp("", 0);

  /** Warns if this time does not follow an earlier scan's. */
  void checkFollows(Stamp previous, ProblemLog log, int line) {
    if (!previous.text.isEmpty() && seconds < previous.seconds) {
      log.warn(line, "time runs backwards, from " + previous.text + " to " + text);
    } else if (!previous.text.isEmpty() && seconds == previous.seconds) {
      log.warn(line, "time " + text + " comes twice");
    }
  }
}
