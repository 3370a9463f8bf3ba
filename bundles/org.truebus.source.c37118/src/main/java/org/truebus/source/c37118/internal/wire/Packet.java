package org.truebus.source.c37118.internal.wire;

import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * A frame of any type, as it is on the wire.
 *
 * @param id the IDCODE of its stream
 * @param fraction FRACSEC, whose top byte is the quality of the time
 * @param body what lies between the header and the check word
 */
public record Packet(Type type, int id, long second, int fraction, ByteBuffer body) {
  public static final int HEADER = 14;

  /** The header and the check word. */
  public static final int OVERHEAD = HEADER + 2;

  public static final int LARGEST = 0xffff;

  /** That of the frames which we send. */
  public static final int TIME_BASE = 1_000_000;

  /** The CONT_IDX of the last fragment of a CFG-3. The first has 1, and a whole one 0. */
  public static final int LAST_FRAGMENT = 0xffff;

  static final byte SYNC = (byte) 0xaa;

  /** In the order of their codes. */
  public enum Type {
    DATA,
    HEADER,
    CFG1,
    CFG2,
    COMMAND,
    CFG3
  }

  /** The time stamp. */
  public Instant time(int timeBase) {
    return Instant.ofEpochSecond(second, (fraction & 0xff_ffff) * 1_000_000_000L / timeBase);
  }

  /** The message time quality code: 0 if the clock is locked, and up to 15 for a fault. */
  public int timeQuality() {
    return fraction >> 24 & 0xf;
  }

  /** A new frame with its header written. The caller puts the body, and then {@link #seal}s it. */
  public static ByteBuffer start(Type type, int id, Instant time, int bodySize) {
    // Devices of the 2005 edition may refuse a version that they do not know.
    int version = type == Type.CFG3 ? 2 : 1;
    Instant rounded = time.plusNanos(500);
    return ByteBuffer.allocate(OVERHEAD + bodySize)
        .put(SYNC)
        .put((byte) (type.ordinal() << 4 | version))
        .putChar((char) (OVERHEAD + bodySize))
        .putChar((char) id)
        .putInt((int) rounded.getEpochSecond())
        .putInt(rounded.getNano() / 1000);
  }

  /** Adds the check word. */
  public static byte[] seal(ByteBuffer frame) {
    return frame.putChar((char) Crc.of(frame.array(), 0, frame.position())).array();
  }
}
