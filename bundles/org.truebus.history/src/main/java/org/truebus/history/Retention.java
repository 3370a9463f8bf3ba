package org.truebus.history;

import java.time.Duration;
import org.truebus.core.plugin.RefusalException;

/**
 * How much of a history is kept. The oldest scans go once either limit is passed.
 *
 * @param age counted back from the time of the scan that is being stored
 * @param bytes of the whole folder
 */
public record Retention(Duration age, long bytes) {
  /** Thirty days, in at most 10 GB. */
  public static final Retention DEFAULT = new Retention(Duration.ofDays(30), 10_000_000_000L);

  private static final long LEAST_BYTES = 1_000_000;

  /** Refuses limits that would keep nothing. */
  public Retention {
    if (age.isNegative() || age.isZero()) {
      throw new RefusalException("the history's age limit must be above 0");
    }
    if (bytes < LEAST_BYTES) {
      throw new RefusalException("the history's size limit must be at least 1 MB");
    }
  }

  long ageMillis() {
    return age.getSeconds() > Long.MAX_VALUE / 4000 ? Long.MAX_VALUE / 4 : age.toMillis();
  }

  /**
   * The part of the size that is left for SQLite's write-ahead log, which is emptied when half
   * full.
   */
  long logBytes() {
    return Math.min(bytes / 5, 16_000_000);
  }
}
