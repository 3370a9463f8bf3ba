package org.truebus.acceptance.live.c37118;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The frames of a stream with the IDCODE 7, in any format, written without the product's code. Its
 * PMUs 7, 8 and so on each have the phasors V and I, the analog MW and the bits CB0 to CB15.
 */
final class Device {
  static final int ID = 7;
  static final int POLAR = 1;
  static final int FLOAT_PHASORS = 2;
  static final int FLOAT_ANALOGS = 4;
  static final int FLOATS = 15;
  static final Instant NOON = Instant.parse("2026-03-10T12:00:00Z");

  private static final int TIME_BASE = 1 << 20;

  private final int[] formats;

  double volts = 133_000;
  double voltageAngle = -2.5;
  double amperes = 450;
  double currentAngle = 0.7;
  double analog = -321;
  int bits = 0b10;
  int validBits = 0x7fff;
  int stat;
  int timeQuality;
  double voltsPerCount = 5;
  String currentName = "I";

  // Only a CFG-3 has these.
  float angleOffset;
  float analogScale = 1;
  float analogOffset;

  /** One PMU for each FORMAT word. */
  Device(int... formats) {
    this.formats = formats.clone();
  }

  byte[] frame(int type, Instant time, byte[] body) {
    ByteBuffer out = ByteBuffer.allocate(16 + body.length);
    out.put((byte) 0xaa).put((byte) (type << 4 | (type == 5 ? 2 : 1)));
    out.putShort((short) out.capacity()).putShort((short) ID).putInt((int) time.getEpochSecond());
    out.putInt(timeQuality << 24 | (int) (time.getNano() / 1e9 * TIME_BASE)).put(body);
    return sealed(out.array());
  }

  /** Sets the check word, bit by bit. */
  static byte[] sealed(byte[] frame) {
    int crc = 0xffff;
    for (int bit = 0; bit < 8 * (frame.length - 2); bit++) {
      int top = crc >> 15 ^ frame[bit / 8] >> 7 - bit % 8;
      crc = (crc << 1 ^ (top & 1) * 0x1021) & 0xffff;
    }
    return ByteBuffer.wrap(frame).putShort(frame.length - 2, (short) crc).array();
  }

  /** CFG-1, CFG-2 or CFG-3, in one frame. */
  byte[] configuration(int number) {
    return number == 3
        ? fragments(Integer.MAX_VALUE / 2).get(0)
        : frame(number + 1, NOON, describe(false));
  }

  List<byte[]> fragments(int size) {
    byte[] body = describe(true);
    List<byte[]> frames = new ArrayList<>();
    for (int at = 0; at < body.length; at += size) {
      int length = Math.min(size, body.length - at);
      int index = length == body.length ? 0 : at + size < body.length ? at / size + 1 : 0xffff;
      ByteBuffer part = ByteBuffer.allocate(2 + length).putShort((short) index);
      frames.add(frame(5, NOON, part.put(body, at, length).array()));
    }
    return frames;
  }

  private byte[] describe(boolean third) {
    ByteBuffer out = ByteBuffer.allocate(400 * formats.length);
    out.putInt(TIME_BASE).putShort((short) formats.length);
    for (int pmu = 0; pmu < formats.length; pmu++) {
      name(out, "Station " + pmu, third);
      out.putShort((short) (ID + pmu)).put(new byte[third ? 16 : 0]);
      out.putShort((short) formats[pmu])
          .putShort((short) 2)
          .putShort((short) 1)
          .putShort((short) 1);
      List.of("V", currentName, "MW").forEach(name -> name(out, name, third));
      for (int bit = 0; bit < 16; bit++) {
        name(out, "CB" + bit, third);
      }
      boolean floats = (formats[pmu] & FLOAT_PHASORS) != 0;
      if (third) {
        out.putInt(0x0100).putFloat(floats ? 1 : (float) voltsPerCount).putFloat(angleOffset);
        out.putInt(0x0900).putFloat(floats ? 1 : 0.02f).putFloat(angleOffset);
        out.putFloat(analogScale).putFloat(analogOffset);
      } else {
        out.putInt((int) (voltsPerCount * 1e5)).putInt(1 << 24 | 2000).putInt(1 << 24 | 1);
      }
      out.putInt(validBits);
      if (third) {
        out.putFloat(48).putFloat(11).putFloat(500).put((byte) 'P').putLong(0);
      }
      out.putShort((short) 1).putShort((short) 0);
    }
    out.putShort((short) 50);
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void name(ByteBuffer out, String name, boolean third) {
    byte[] bytes = (third ? name : "%-16s".formatted(name)).getBytes(UTF_8);
    (third ? out.put((byte) bytes.length) : out).put(bytes);
  }

  byte[] data() {
    return data(Instant.now());
  }

  byte[] data(Instant time) {
    ByteBuffer out = ByteBuffer.allocate(32 * formats.length);
    for (int format : formats) {
      out.putShort((short) stat);
      phasor(out, format, volts, voltageAngle, voltsPerCount);
      phasor(out, format, amperes, currentAngle, 0.02);
      out.put(new byte[(format & 8) == 0 ? 4 : 8]);
      number(out, (format & FLOAT_ANALOGS) != 0, analog, 1);
      out.putShort((short) bits);
    }
    return frame(0, time, Arrays.copyOf(out.array(), out.position()));
  }

  private static void phasor(ByteBuffer out, int format, double size, double angle, double unit) {
    boolean floats = (format & FLOAT_PHASORS) != 0;
    boolean polar = (format & POLAR) != 0;
    number(out, floats, polar ? size : size * Math.cos(angle), unit);
    number(out, floats, polar ? angle : size * Math.sin(angle), polar ? 1e-4 : unit);
  }

  private static void number(ByteBuffer out, boolean floats, double value, double unit) {
    if (floats) {
      out.putFloat((float) value);
    } else {
      out.putShort((short) (Double.isNaN(value) ? 0x8000 : Math.round(value / unit)));
    }
  }
}
