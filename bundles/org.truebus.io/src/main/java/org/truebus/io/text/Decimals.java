package org.truebus.io.text;

import com.fasterxml.jackson.core.io.NumberInput;

/** Decimal numbers as data files spell them. */
public final class Decimals {
  /** Up to this many digits, and this power of ten, one division or product rounds correctly. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Decimals() {}

  /** The value of a whole string, or NaN if it is not a decimal number. */
  public static double parse(String text) {
    return parse(text, 0, text.length());
  }

  /**
   * The value of part of a string, or NaN if it is not a decimal number. Fortran's exponent letter
   * D is allowed; Java's suffixes, hexadecimal, and words such as Infinity are not.
   */
  public static double parse(String text, int start, int end) {
    boolean negative = start < end && text.charAt(start) == '-';
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    for (int i = negative ? start + 1 : start; i < end; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && digits < EXACT_DIGITS) {
        mantissa = mantissa * 10 + c - '0';
        digits++;
      } else if (c == '.' && point < 0) {
        point = digits;
      } else {
        return parseGeneral(text.substring(start, end));
      }
    }
    if (digits == 0) {
      return Double.NaN;
    }
    double value = point < 0 ? mantissa : mantissa / POWERS[digits - point];
    // Files write -0.000 for nothing.
    return negative ? 0 - value : value;
  }

  /** Any number of digits, and an exponent. The library rounds as Java does, only sooner. */
  private static double parseGeneral(String text) {
    int whole = afterSign(text, 0);
    int point = afterDigits(text, whole);
    int fraction = text.startsWith(".", point) ? point + 1 : point;
    int end = afterDigits(text, fraction);
    boolean sound = point > whole || end > fraction;
    if (end < text.length()) {
      int exponent = afterSign(text, end + 1);
      sound &=
          "eEdD".indexOf(text.charAt(end)) >= 0
              && exponent < text.length()
              && afterDigits(text, exponent) == text.length();
    }
    return sound
        ? NumberInput.parseDouble(text.replace('d', 'e').replace('D', 'e'), true)
        : Double.NaN;
  }

  private static int afterSign(String text, int start) {
    return text.startsWith("-", start) || text.startsWith("+", start) ? start + 1 : start;
  }

  private static int afterDigits(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  /**
   * A short spelling that reads back as the same number: {@code 100}, {@code 0.1}, {@code 1e-7}.
   */
  public static String format(double value) {
    if (value == Math.rint(value) && Math.abs(value) < POWERS[EXACT_DIGITS]) {
      return Long.toString((long) value);
    }
    return Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }
}
