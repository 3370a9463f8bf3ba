package org.truebus.source.c37118.internal;

import org.truebus.core.meter.Quality;

/** What a PMU's STAT word says of its values. A poor clock spoils only the angles. */
final class Stat {
  private static final int ERROR = 0xc000;
  private static final int UNSYNCHRONIZED = 0x2000;
  private static final int SORTED_BY_ARRIVAL = 0x1000;
  private static final int CONFIGURATION_CHANGE = 0x0400;
  private static final int MODIFIED = 0x0200;
  private static final int UNLOCKED = 0x0030;

  // The codes for a time error of up to 100 µs, or 2°. The next better one is within 1% of TVE.
  private static final int DOUBTFUL_IN_STAT = 4;
  private static final int DOUBTFUL_IN_HEADER = 6;

  private Stat() {}

  static Quality ofValues(int stat) {
    if ((stat & ERROR) != 0) {
      return Quality.BAD;
    }
    return (stat & MODIFIED) != 0 ? Quality.SUSPECT : Quality.GOOD;
  }

  /** The header's time quality may be a concentrator's own, so a PMU's comes first. */
  static Quality ofAngles(int stat, int headerQuality) {
    int own = stat >> 6 & 7;
    int excess = own == 0 ? headerQuality - DOUBTFUL_IN_HEADER : own - DOUBTFUL_IN_STAT;
    if (excess > 0 || (stat & (ERROR | UNSYNCHRONIZED | SORTED_BY_ARRIVAL)) != 0) {
      return Quality.BAD;
    }
    return excess == 0 || (stat & (UNLOCKED | MODIFIED)) != 0 ? Quality.SUSPECT : Quality.GOOD;
  }

  static boolean announcesChange(int stat) {
    return (stat & CONFIGURATION_CHANGE) != 0;
  }
}
