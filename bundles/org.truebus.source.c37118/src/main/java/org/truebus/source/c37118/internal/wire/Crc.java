package org.truebus.source.c37118.internal.wire;

/** CRC-CCITT, eight bytes at a step: a large frame is checked while its scan waits. */
final class Crc {
  private static final int POLYNOMIAL = 0x1021;

  /** At {@code 256 k + b}, the remainder of the byte b followed by k zero bytes. */
  private static final char[] TABLE = new char[8 * 256];

  static {
    for (int at = 0; at < TABLE.length; at++) {
      int crc = at < 256 ? at << 8 : TABLE[at - 256];
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) == 0 ? crc << 1 : crc << 1 ^ POLYNOMIAL;
      }
      TABLE[at] = (char) crc;
    }
  }

  private Crc() {}

  /** It is 0 for a sound frame, taken with its own check word. */
  static int of(byte[] bytes, int from, int to) {
    int crc = 0xffff;
    int at = from;
    for (; at + 8 <= to; at += 8) {
      int next = term(7, bytes[at] ^ crc >> 8) ^ term(6, bytes[at + 1] ^ crc);
      for (int k = 2; k < 8; k++) {
        next ^= term(7 - k, bytes[at + k]);
      }
      crc = next;
    }
    for (; at < to; at++) {
      crc = term(0, bytes[at] ^ crc >> 8) ^ crc << 8 & 0xffff;
    }
    return crc;
  }

  private static int term(int zeros, int octet) {
    return TABLE[zeros << 8 | octet & 0xff];
  }
}
