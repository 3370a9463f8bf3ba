package org.truebus.core.plugin;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** Numbers and lists as they are written in findings and evidence, in any locale. */
public final class Phrases {
  private Phrases() {}

  /** A number rounded to some significant digits, without an exponent unless it is extreme. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal number = BigDecimal.valueOf(value).round(new MathContext(digits));
    boolean extreme = value != 0 && (Math.abs(value) < 1e-6 || Math.abs(value) >= 1e12);
    return extreme
        ? number.stripTrailingZeros().toString()
        : number.stripTrailingZeros().toPlainString();
  }

  /** "bus 4", or "buses 4 and 7". */
  public static String named(String singular, String plural, List<String> names, int most) {
    return (names.size() == 1 ? singular : plural) + " " + listed(names, most);
  }

  /** "A, B and C", or for a long list its start and "and 12 more". */
  public static String listed(List<String> names, int most) {
    if (names.size() > most) {
      return String.join(", ", names.subList(0, most)) + " and " + (names.size() - most) + " more";
    }
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }
}
