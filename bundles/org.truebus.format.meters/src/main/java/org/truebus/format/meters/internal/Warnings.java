package org.truebus.format.meters.internal;

import java.util.HashMap;
import java.util.Map;
import org.truebus.io.ProblemLog;

/** The warnings of a series, in which one fault may recur in every scan. */
final class Warnings {
  private static final int MAX_REPEATS = 3;
  private static final int MAX_KINDS = 10_000;

  private final ProblemLog log;
  private final Map<String, Integer> counts = new HashMap<>();

  Warnings(ProblemLog log) {
    this.log = log;
  }

  /** Warns of the first few faults of each kind. */
  void warn(int line, String kind, String message) {
    if (counts.size() > MAX_KINDS) {
      counts.clear();
    }
    int count = counts.merge(kind, 1, (sum, one) -> Math.min(sum + one, MAX_REPEATS + 1));
    if (count <= MAX_REPEATS) {
      log.warn(line, count < MAX_REPEATS ? message : message + "; more like it are not shown");
    }
  }
}
