package org.truebus.report.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Collects the text of a table as UTF-8, and passes it on in large pieces of whole characters. */
final class Utf8Buffer {
  private static final int FIRST_SIZE = 1 << 10;
  private static final int FULL_SIZE = 1 << 16;

  private final Target target;
  private byte[] bytes = new byte[FIRST_SIZE];
  private int length;

  @FunctionalInterface
  interface Target {
    void write(byte[] bytes, int start, int length) throws IOException;
  }

  Utf8Buffer(Target target) {
    this.target = target;
  }

  /** The characters that a format does not take as they stand, for {@link #putPlain}. */
  static boolean[] special(String characters) {
    boolean[] special = new boolean[128];
    for (char c = 0; c < special.length; c++) {
      special[c] = c < ' ' || characters.indexOf(c) >= 0;
    }
    return special;
  }

  void put(char ascii) throws IOException {
    makeRoom(1);
    bytes[length++] = (byte) ascii;
  }

  void put(String text) throws IOException {
    put(text.getBytes(StandardCharsets.UTF_8));
  }

  void put(byte[] text) throws IOException {
    makeRoom(text.length);
    System.arraycopy(text, 0, bytes, length, text.length);
    length += text.length;
  }

  /** Puts a text only if it is ASCII and has nothing special, and says whether it did. */
  boolean putPlain(String text, boolean[] special) throws IOException {
    makeRoom(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= special.length || special[c]) {
        return false;
      }
      bytes[length + i] = (byte) c;
    }
    length += text.length();
    return true;
  }

  /** A finite number, as {@link Numbers#full(double)} spells it. */
  void putNumber(double value) throws IOException {
    makeRoom(Numbers.LONGEST);
    length = Numbers.full(value, bytes, length);
  }

  private void makeRoom(int needed) throws IOException {
    if (needed > bytes.length - length) {
      drain();
      if (bytes.length < Math.max(needed, FULL_SIZE)) {
        bytes = new byte[Math.max(needed, FULL_SIZE)];
      }
    }
  }

  /** Passes on what it holds. */
  void drain() throws IOException {
    int held = length;
    length = 0;
    target.write(bytes, 0, held);
  }
}
