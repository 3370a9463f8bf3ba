package org.truebus.source.c37118.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.truebus.source.c37118.internal.Channel.Encoding;
import org.truebus.source.c37118.internal.Channel.Kind;
import org.truebus.source.c37118.internal.Configuration.Pmu;
import org.truebus.source.c37118.internal.wire.Packet;

/** Reads the body of a configuration frame. CFG-1 and CFG-2 have one layout, and CFG-3 another. */
final class ConfigurationReader {
  private static final int NAME = 16;
  private static final int BITS = 16;
  private static final int GLOBAL_ID = 16;

  /** Latitude, longitude, elevation, service class, window and group delay. */
  private static final int SITE = 21;

  private static final double UNITS_PER_COUNT = 1e-5;

  /** Eight times what the phasors of the largest frame can be. It bounds the memory taken. */
  private static final int MOST_CHANNELS = 1 << 17;

  private final ByteBuffer in;
  private final boolean third;

  /** The offset, in a data frame's body, of what is being described. */
  private int at;

  private int channelCount;

  private ConfigurationReader(ByteBuffer in, boolean third) {
    this.in = in;
    this.third = third;
  }

  /** Reads a body that begins at TIME_BASE. */
  static Configuration read(ByteBuffer body, boolean third) throws ProtocolException {
    try {
      return new ConfigurationReader(body, third).stream();
    } catch (BufferUnderflowException e) {
      throw new ProtocolException("a configuration frame is too short for its channels");
    }
  }

  private Configuration stream() throws ProtocolException {
    int timeBase = in.getInt() & 0xff_ffff;
    if (timeBase == 0) {
      throw new ProtocolException("a configuration frame has a time base of 0");
    }
    List<Pmu> pmus = new ArrayList<>();
    for (int count = in.getChar(); count > 0; count--) {
      pmus.add(pmu());
    }
    int rate = in.getShort();
    if (in.hasRemaining()) {
      throw new ProtocolException("a configuration frame is too long for its channels");
    }
    return new Configuration(timeBase, pmus, at, rate > 0 ? 1.0 / rate : -rate);
  }

  private Pmu pmu() throws ProtocolException {
    name();
    int id = in.getChar();
    bytes(third ? GLOBAL_ID : 0);
    int format = in.getChar();
    int phasors = in.getChar();
    int analogs = in.getChar();
    int words = in.getChar();
    Iterator<String> names = names(phasors + analogs + BITS * words);
    List<Channel> channels = new ArrayList<>();
    int stat = advance(2);
    Encoding ofPhasors = new Encoding((format & 2) != 0, (format & 1) != 0);
    for (int k = 0; k < phasors; k++) {
      channels.add(phasor(names.next(), ofPhasors));
    }
    // The frequency, and its rate of change.
    advance((format & 8) != 0 ? 8 : 4);
    Encoding ofAnalogs = new Encoding((format & 4) != 0, false);
    for (int k = 0; k < analogs; k++) {
      channels.add(analog(names.next(), ofAnalogs));
    }
    for (int k = 0; k < words; k++) {
      addBits(names, channels);
    }
    // Then come the nominal frequency and the count of changes.
    bytes((third ? SITE : 0) + 4);
    return new Pmu(id, stat, channels);
  }

  private Channel phasor(String name, Encoding encoding) throws ProtocolException {
    int unit = in.getInt();
    boolean current = third ? (unit & 0x800) != 0 : unit >>> 24 == 1;
    double scale = encoding.floating() ? 1 : (unit & 0xff_ffff) * UNITS_PER_COUNT;
    return new Channel(
        name,
        current ? Kind.CURRENT : Kind.VOLTAGE,
        encoding,
        advance(2 * encoding.width()),
        third ? scale() : scale,
        third ? -in.getFloat() : 0,
        0);
  }

  /** Before CFG-3, the standard leaves the meaning of an analog's factor to the user. */
  private Channel analog(String name, Encoding encoding) throws ProtocolException {
    bytes(third ? 0 : 4);
    int place = advance(encoding.width());
    return new Channel(
        name, Kind.ANALOG, encoding, place, third ? scale() : 1, third ? in.getFloat() : 0, 0);
  }

  /** A factor of 0 was never filled in. */
  private double scale() {
    float scale = in.getFloat();
    return scale == 0 ? 1 : scale;
  }

  /** Some devices that send bits leave the whole mask of valid ones at 0. */
  private void addBits(Iterator<String> names, List<Channel> channels) throws ProtocolException {
    int stated = in.getInt() & 0xffff;
    int valid = stated == 0 ? 0xffff : stated;
    int place = advance(2);
    Encoding word = new Encoding(false, false);
    for (int bit = 0; bit < BITS; bit++) {
      channels.add(new Channel(names.next(), Kind.DIGITAL, word, place, 1, 0, valid & 1 << bit));
    }
  }

  private int advance(int size) throws ProtocolException {
    at += size;
    if (third && at > Packet.LARGEST - Packet.OVERHEAD) {
      throw new ProtocolException(
          "a configuration describes data frames of more than 65,535 bytes");
    }
    return at - size;
  }

  private Iterator<String> names(int count) throws ProtocolException {
    channelCount += count;
    if (channelCount > MOST_CHANNELS) {
      throw new ProtocolException("a configuration has more than " + MOST_CHANNELS + " channels");
    }
    List<String> names = new ArrayList<>();
    while (names.size() < count) {
      names.add(name());
    }
    return names.iterator();
  }

  /** Devices pad a name with spaces, or end it with a zero. */
  private String name() {
    byte[] bytes = bytes(third ? in.get() & 0xff : NAME);
    String text = new String(bytes, UTF_8);
    String name = text.indexOf(0xfffd) < 0 ? text : new String(bytes, ISO_8859_1);
    return (name.indexOf(0) < 0 ? name : name.substring(0, name.indexOf(0))).trim();
  }

  private byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }
}
