package org.truebus.source.iec104.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * An application service data unit: a header, and information objects of one type.
 *
 * @param sequence whether only the first object has an address, and the others follow it
 * @param station the common address
 * @param objects little-endian
 */
public record Asdu(
    int type,
    boolean sequence,
    int count,
    int cause,
    boolean negative,
    boolean test,
    int originator,
    int station,
    ByteBuffer objects) {

  public static final int LONGEST = 249;
  public static final int HEADER_BYTES = 6;
  public static final int ADDRESS_BYTES = 3;

  /** The common address of all stations at once. */
  public static final int BROADCAST = 0xffff;

  // Types that are not measurements.
  public static final int END_OF_INITIALISATION = 70;
  public static final int INTERROGATION = 100;

  /** The qualifier that asks an interrogation for all of a station's points. */
  public static final int WHOLE_STATION = 20;

  // Causes of transmission.
  public static final int SPONTANEOUS = 3;
  public static final int ACTIVATION = 6;
  public static final int CONFIRMATION = 7;
  public static final int TERMINATION = 10;
  public static final int INTERROGATED = 20;
  public static final int UNKNOWN_TYPE = 44;
  public static final int UNKNOWN_CAUSE = 45;
  public static final int UNKNOWN_STATION = 46;

  /** The bit of a cause that makes it a refusal. */
  public static final int NEGATIVE = 0x40;

  static Asdu of(ByteBuffer bytes) throws ProtocolException {
    if (bytes.remaining() < HEADER_BYTES) {
      throw new ProtocolException("an ASDU has only " + bytes.remaining() + " bytes");
    }
    int type = bytes.get() & 0xff;
    int qualifier = bytes.get();
    int cause = bytes.get();
    return new Asdu(
        type,
        qualifier < 0,
        qualifier & 0x7f,
        cause & 0x3f,
        (cause & NEGATIVE) != 0,
        cause < 0,
        bytes.get() & 0xff,
        bytes.getShort() & 0xffff,
        bytes.slice().order(ByteOrder.LITTLE_ENDIAN));
  }

  /** Whether it answers an interrogation, of the station or of one of its 16 groups. */
  public boolean isInterrogated() {
    return cause >= INTERROGATED && cause <= INTERROGATED + 16;
  }

  /** Whether this interrogation is the general one, and not that of a group. */
  public boolean asksForWholeStation() {
    return objects.limit() == ADDRESS_BYTES + 1 && objects.get(ADDRESS_BYTES) == WHOLE_STATION;
  }

  /** A new ASDU with its header written, and room for objects of so many bytes in all. */
  public static ByteBuffer start(
      int type, int count, int cause, int originator, int station, int bytes) {
    return ByteBuffer.allocate(HEADER_BYTES + bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) type)
        .put((byte) count)
        .put((byte) cause)
        .put((byte) originator)
        .putShort((short) station);
  }

  /** The request for all the points of a station, or with another cause an answer to it. */
  public static byte[] interrogation(int cause, int originator, int station) {
    ByteBuffer asdu = start(INTERROGATION, 1, cause, originator, station, ADDRESS_BYTES + 1);
    return putAddress(asdu, 0).put((byte) WHOLE_STATION).array();
  }

  /** This request, sent back as refused. */
  public byte[] refusal(int reason) {
    int qualifier = count | (sequence ? 0x80 : 0);
    return start(type, qualifier, reason | NEGATIVE, originator, station, objects.limit())
        .put(objects.slice(0, objects.limit()))
        .array();
  }

  public static ByteBuffer putAddress(ByteBuffer out, int object) {
    return out.putShort((short) object).put((byte) (object >> 16));
  }

  public static int getAddress(ByteBuffer in) {
    return in.getShort() & 0xffff | (in.get() & 0xff) << 16;
  }
}
