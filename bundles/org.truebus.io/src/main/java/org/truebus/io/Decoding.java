package org.truebus.io;

import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;

/**
 * How an input's bytes become text.
 *
 * @param mark the length of the byte-order mark
 * @param guessed whether bytes that are not UTF-8 are to be read as windows-1252
 */
record Decoding(Charset charset, int mark, boolean guessed) {
  private static final int SAMPLE = 256;

  /** Decides by the byte-order mark, else by the user's option, else by the first bytes. */
  static Decoding of(byte[] start, Settings settings) {
    if (startsWith(start, 0xEF, 0xBB, 0xBF)) {
      return new Decoding(StandardCharsets.UTF_8, 3, false);
    }
    if (startsWith(start, 0xFF, 0xFE, 0, 0)) {
      return new Decoding(Charset.forName("UTF-32LE"), 4, false);
    }
    if (startsWith(start, 0xFF, 0xFE)) {
      return new Decoding(StandardCharsets.UTF_16LE, 2, false);
    }
    if (startsWith(start, 0xFE, 0xFF)) {
      return new Decoding(StandardCharsets.UTF_16BE, 2, false);
    }
    String chosen = settings.get(ReadOptions.ENCODING);
    return ReadOptions.AUTO.equalsIgnoreCase(chosen)
        ? guess(start)
        : new Decoding(named(chosen), 0, false);
  }

  private static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new RefusalException(
          "unknown encoding '" + name + "'; examples are UTF-8, UTF-16LE and windows-1252", e);
    }
  }

  /** Latin text in UTF-16 has a zero in every other byte. */
  private static Decoding guess(byte[] start) {
    int length = Math.min(start.length, SAMPLE);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > length / 4) {
      Charset order = zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
      return new Decoding(order, 0, false);
    }
    return new Decoding(StandardCharsets.UTF_8, 0, true);
  }

  private static boolean startsWith(byte[] bytes, int... expected) {
    boolean same = bytes.length >= expected.length;
    for (int i = 0; same && i < expected.length; i++) {
      same = bytes[i] == (byte) expected[i];
    }
    return same;
  }

  /** The first line, comments aside, whose code page is a guess; 0 if there is none. */
  int firstGuessedLine(byte[] start) {
    String text = guessed ? new String(start, charset) : "";
    // A sample may end in the middle of a letter.
    for (int at = text.indexOf('\uFFFD'); at >= 0 && at < text.length() - 1; ) {
      int lineStart = text.lastIndexOf('\n', at) + 1;
      if (text.charAt(lineStart) != '%') {
        return (int) text.substring(0, at + 1).lines().count();
      }
      int lineEnd = text.indexOf('\n', at);
      at = lineEnd < 0 ? -1 : text.indexOf('\uFFFD', lineEnd);
    }
    return 0;
  }

  String decode(byte[] bytes) {
    String text = new String(bytes, mark, bytes.length - mark, charset);
    if (guessed && text.indexOf('\uFFFD') >= 0) {
      CharBuffer chars = CharBuffer.allocate(bytes.length);
      new Utf8OrWindowsDecoder().decode(ByteBuffer.wrap(bytes), chars, true);
      return chars.flip().toString();
    }
    return text;
  }

  Reader reader(InputStream bytes) throws IOException {
    bytes.readNBytes(mark);
    Reader text =
        guessed
            ? new InputStreamReader(bytes, new Utf8OrWindowsDecoder())
            : new InputStreamReader(bytes, charset);
    return new FilterReader(text) {
      /** The reader's own would wait for a thread that is waiting for standard input. */
      @Override
      public void close() throws IOException {
        bytes.close();
      }
    };
  }
}
