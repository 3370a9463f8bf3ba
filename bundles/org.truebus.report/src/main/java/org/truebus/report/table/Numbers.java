package org.truebus.report.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.Locale;

/** Spells numbers, the same in every locale and fast enough for a million cells. */
public final class Numbers {
  private static final int DIGITS = 15;

  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS = new double[23];

  static {
    POWERS[0] = 1;
    for (int i = 1; i < POWERS.length; i++) {
      POWERS[i] = 10 * POWERS[i - 1];
    }
  }

  private Numbers() {}

  /** A finite number for a file. Fifteen digits let 88.8 MW come back from per unit as 88.8. */
  public static String full(double value) {
    if (Math.abs(value) < POWERS[DIGITS] && value == Math.rint(value)) {
      return Long.toString((long) value);
    }
    int shift = DIGITS - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
    boolean exact = shift >= 0 && shift < POWERS.length;
    return NumberOutput.toString(
        exact ? Math.rint(value * POWERS[shift]) / POWERS[shift] : value, true);
  }

  /** A number for a person, or a dash if it is undetermined. */
  public static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    if (Math.abs(value) >= 1e9) {
      return String.format(Locale.ROOT, "%.3e", value);
    }
    return BigDecimal.valueOf(Math.round(value * POWERS[decimals]), decimals).toPlainString();
  }

  /** A count with its noun: "1 bus", "58 buses". */
  public static String count(long number, String noun) {
    boolean sibilant = noun.endsWith("s") || noun.endsWith("ch");
    return number + " " + noun + (number == 1 ? "" : sibilant ? "es" : "s");
  }
}
