package org.truebus.report.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Spells numbers, the same in every locale and fast enough for a million cells. */
public final class Numbers {
  /** The room that {@link #full(double, byte[], int)} needs. */
  static final int LONGEST = 24;

  private static final int DIGITS = 15;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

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
    byte[] text = new byte[LONGEST];
    return new String(text, 0, full(value, text, 0), StandardCharsets.ISO_8859_1);
  }

  /** Puts the same text in an array, and returns where it ends. */
  static int full(double value, byte[] text, int start) {
    double size = Math.abs(value);
    if (size < POWERS[DIGITS] && value == Math.rint(value)) {
      return NumberOutput.outputLong((long) value, text, start);
    }
    int exponent = (int) Math.floor(Math.log10(size));
    int shift = DIGITS - 1 - exponent;
    if (shift < 0 || shift >= POWERS.length) {
      return shortest(value, text, start);
    }
    double digits = Math.rint(size * POWERS[shift]);
    if (digits < POWERS[DIGITS - 1] || digits >= POWERS[DIGITS] || exponent >= 7) {
      return shortest(Math.copySign(digits / POWERS[shift], value), text, start);
    }
    text[start] = '-';
    return spell((long) digits, exponent, text, value < 0 ? start + 1 : start);
  }

  private static int shortest(double value, byte[] text, int start) {
    byte[] spelt = NumberOutput.toString(value, true).getBytes(StandardCharsets.ISO_8859_1);
    System.arraycopy(spelt, 0, text, start, spelt.length);
    return start + spelt.length;
  }

  /**
   * What {@link #shortest} gives for a number from 1e-8 to 1e7, without its search: no two decimals
   * of fifteen digits are the same double, so these digits less their last zeros are the shortest.
   */
  private static int spell(long digits, int exponent, byte[] text, int start) {
    if (exponent < 0 && exponent >= -3) {
      text[start] = '0';
      text[start + 1] = '.';
      text[start + 2] = '0';
      text[start + 3] = '0';
      return put(digits, text, start + 1 - exponent);
    }
    int point = start + 1 + Math.max(0, exponent);
    int end = Math.max(put(digits, text, start + 1), point + 2);
    for (int i = start; i < point; i++) {
      text[i] = text[i + 1];
    }
    text[point] = '.';
    if (exponent < 0) {
      text[end++] = 'E';
      text[end++] = '-';
      text[end++] = (byte) ('0' - exponent);
    }
    return end;
  }

  /** Puts all fifteen digits, and returns the end of those that are not trailing zeros. */
  private static int put(long digits, byte[] text, int start) {
    LONGS.set(text, start, ascii(digits / 100_000_000) >>> Byte.SIZE);
    LONGS.set(text, start + 7, ascii(digits % 100_000_000));
    int end = start + DIGITS;
    while (text[end - 1] == '0') {
      end--;
    }
    return end;
  }

  /**
   * Eight digits, the first in the lowest byte. They are split into fours, pairs and single digits
   * side by side in one word, where a product and a shift divide all parts by 100, and then by 10.
   */
  private static long ascii(long digits) {
    long fours = (digits / 10_000) | ((digits % 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x7F_0000_007FL;
    long pairs = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((pairs * 103) >>> 10) & 0xF_000F_000F_000FL;
    return tens | ((pairs - 10 * tens) << 8) | 0x3030_3030_3030_3030L;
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
