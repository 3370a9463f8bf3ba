package org.truebus.replay.internal;

import org.truebus.core.plugin.RefusalException;
import org.truebus.io.text.Decimals;

/** Checks the numbers of the command line. */
final class Ranges {
  private Ranges() {}

  static double within(String option, double value, double least, double most) {
    if (value >= least && value <= most) {
      return value;
    }
    throw new RefusalException(
        option
            + " must be a number from "
            + Decimals.format(least)
            + " to "
            + Decimals.format(most));
  }

  /** From a number, or a fraction such as 1/60. */
  static double within(String option, String text, double least, double most) {
    String[] parts = text.split("/", 2);
    double divisor = parts.length == 2 ? Decimals.parse(parts[1].strip()) : 1;
    return within(option, Decimals.parse(parts[0].strip()) / divisor, least, most);
  }
}
