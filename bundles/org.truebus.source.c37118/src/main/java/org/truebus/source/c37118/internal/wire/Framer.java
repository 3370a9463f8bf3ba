package org.truebus.source.c37118.internal.wire;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Finds the sound frames in a stream of bytes, and passes over whatever lies between them. */
public final class Framer {
  private static final Packet.Type[] TYPES = Packet.Type.values();
  private static final int UNKNOWN = -1;

  /** A false header can cost a CRC of 64 kB. After so many, the caller gets a look at its clock. */
  private static final int MOST_FAILURES = 64;

  /** Room for the start of a frame, and a whole datagram after it. */
  private final byte[] bytes = new byte[2 * Packet.LARGEST];

  private final ByteBuffer words = ByteBuffer.wrap(bytes);
  private int start;
  private int end;
  private int failures;

  // Of the last sound frame.
  private int id = UNKNOWN;
  private int size;

  /** Where the bytes come from. */
  @FunctionalInterface
  public interface Supply {
    /** Puts some bytes, or none, and returns their number. */
    int read(byte[] into, int offset, int room) throws IOException;
  }

  /**
   * The next frame, whose body is valid until the next call. It reads at most once, and is empty if
   * that has not been enough.
   */
  public Optional<Packet> next(Supply supply) throws IOException {
    failures = 0;
    Optional<Packet> held = find();
    if (held.isPresent() || failures >= MOST_FAILURES && isWhole(start)) {
      return held;
    }
    System.arraycopy(bytes, start, bytes, 0, end - start);
    end -= start;
    start = 0;
    end += supply.read(bytes, end, bytes.length - end);
    failures = 0;
    return find();
  }

  private Optional<Packet> find() {
    for (; start + Packet.OVERHEAD <= end; start++) {
      if (!isHeader(start)) {
        continue;
      }
      if (!isWhole(start)) {
        return idAt(start) == id && sizeAt(start) == size ? Optional.empty() : lookAhead();
      }
      if (failures >= MOST_FAILURES) {
        break;
      }
      if (isSound(start)) {
        return Optional.of(take(start));
      }
    }
    return Optional.empty();
  }

  /** Rubbish that claims to be a long frame would hold a slow stream up for a minute. */
  private Optional<Packet> lookAhead() {
    for (int at = start + 1; at + Packet.OVERHEAD <= end && failures < MOST_FAILURES; at++) {
      if (isHeader(at) && (id == UNKNOWN || idAt(at) == id) && isWhole(at) && isSound(at)) {
        return Optional.of(take(at));
      }
    }
    return Optional.empty();
  }

  private boolean isHeader(int at) {
    if (bytes[at] != Packet.SYNC) {
      return false;
    }
    int version = bytes[at + 1] & 0xf;
    return typeAt(at) < TYPES.length
        && (version == 1 || version == 2)
        && sizeAt(at) >= Packet.OVERHEAD;
  }

  private boolean isWhole(int at) {
    return at + Packet.OVERHEAD <= end && at + sizeAt(at) <= end;
  }

  private boolean isSound(int at) {
    boolean sound = Crc.of(bytes, at, at + sizeAt(at)) == 0;
    failures += sound ? 0 : 1;
    return sound;
  }

  private int typeAt(int at) {
    return bytes[at + 1] >> 4 & 0xf;
  }

  private int sizeAt(int at) {
    return words.getChar(at + 2);
  }

  private int idAt(int at) {
    return words.getChar(at + 4);
  }

  private Packet take(int at) {
    id = idAt(at);
    size = sizeAt(at);
    start = at + size;
    return new Packet(
        TYPES[typeAt(at)],
        id,
        Integer.toUnsignedLong(words.getInt(at + 6)),
        words.getInt(at + 10),
        words.slice(at + Packet.HEADER, size - Packet.OVERHEAD));
  }
}
