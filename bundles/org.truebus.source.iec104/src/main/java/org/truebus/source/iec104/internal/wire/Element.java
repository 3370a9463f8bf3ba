package org.truebus.source.iec104.internal.wire;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.truebus.core.meter.Quality;

/** The kinds of value that a station reports, each with its quality bits. */
public enum Element {
  SINGLE(1, 1, 2, 30),
  DOUBLE(1, 3, 4, 31),
  STEP(2, 5, 6, 32),
  NORMALIZED(3, 9, 10, 34),
  SCALED(3, 11, 12, 35),
  FLOAT(5, 13, 14, 36),
  /** Normalized, and without quality bits. */
  BARE(2, 21);

  private static final int INVALID = 0x80;
  private static final int NOT_TOPICAL = 0x40;
  private static final int SUBSTITUTED = 0x20;
  private static final int BLOCKED = 0x10;
  private static final int OVERFLOW = 0x01;

  /** What we send for a value that is not there at all. */
  private static final int LOST = INVALID | NOT_TOPICAL;

  private static final double FULL_SCALE = 32_768;

  public final int bytes;

  /** Its type numbers, in the order of {@link TimeTag}. */
  private final int[] types;

  Element(int bytes, int... types) {
    this.bytes = bytes;
    this.types = types;
  }

  /** What the objects of an ASDU hold after their address. */
  public record Layout(Element element, TimeTag tag) {
    /** Empty for a type that holds nothing for an estimator, such as a counter. */
    public static Optional<Layout> of(int type) {
      for (Element element : values()) {
        for (int k = 0; k < element.types.length; k++) {
          if (element.types[k] == type) {
            return Optional.of(new Layout(element, TimeTag.values()[k]));
          }
        }
      }
      return Optional.empty();
    }

    public int type() {
      return element.types[tag.ordinal()];
    }

    public int bytes() {
      return element.bytes + tag.bytes;
    }
  }

  /** A number as it was sent, or NaN for none. */
  public record Value(double number, Quality quality) {}

  public Value read(ByteBuffer in) {
    return switch (this) {
      case SINGLE -> {
        int bits = in.get();
        yield new Value(bits & 1, quality(bits & 0xf0));
      }
      case DOUBLE -> {
        // 0 is a switch that is travelling, and 3 one whose contacts disagree.
        int bits = in.get();
        int state = bits & 3;
        yield state == 1 || state == 2
            ? new Value(state - 1, quality(bits & 0xf0))
            : new Value(Double.NaN, Quality.BAD);
      }
      case STEP -> {
        // Seven bits with a sign, and one for a tap changer that is moving.
        int bits = in.get();
        yield new Value((byte) (bits << 1) >> 1, quality(in.get() | (bits < 0 ? NOT_TOPICAL : 0)));
      }
      case NORMALIZED -> new Value(in.getShort() / FULL_SCALE, quality(in.get()));
      case SCALED -> new Value(in.getShort(), quality(in.get()));
      case FLOAT -> ofFloat(in.getFloat(), in.get());
      case BARE -> new Value(in.getShort() / FULL_SCALE, Quality.GOOD);
    };
  }

  private static Quality quality(int bits) {
    if ((bits & (INVALID | OVERFLOW)) != 0) {
      return Quality.BAD;
    }
    return (bits & (NOT_TOPICAL | SUBSTITUTED | BLOCKED)) == 0 ? Quality.GOOD : Quality.SUSPECT;
  }

  private static Value ofFloat(float number, int bits) {
    if (Float.isFinite(number)) {
      return new Value(decimal(number), quality(bits));
    }
    // No number, and none has come of late: the reading is lost, as an empty cell's is.
    return new Value(Double.NaN, (bits & NOT_TOPICAL) != 0 ? Quality.GOOD : quality(bits));
  }

  /** The short decimal for which a float stands: a ratio of 0.9875 must not be 0.98750001. */
  private static double decimal(float number) {
    double size = Math.abs(number);
    if (size > 1e-12 && size < 1e6) {
      double scale = 1;
      while (size * scale < 1e5) {
        scale *= 10;
      }
      for (int digits = 6; digits <= 8; digits++, scale *= 10) {
        double rounded = Math.rint(number * scale) / scale;
        if ((float) rounded == number) {
          return rounded;
        }
      }
    }
    return number;
  }

  /** Writes a {@link #DOUBLE} point, a {@link #STEP} position or a {@link #FLOAT}. */
  public void write(ByteBuffer out, double number, Quality quality) {
    int bits =
        switch (quality) {
          case GOOD -> Double.isNaN(number) ? LOST : 0;
          case SUSPECT -> Double.isNaN(number) ? LOST : SUBSTITUTED;
          case BAD -> INVALID;
        };
    switch (this) {
      case DOUBLE -> out.put((byte) (bits | (number == 0 ? 1 : number == 1 ? 2 : 3)));
      case STEP -> out.put((byte) ((int) number & 0x7f)).put((byte) bits);
      case FLOAT -> out.putFloat((float) number).put((byte) bits);
      default -> throw new UnsupportedOperationException(name());
    }
  }

  /** Whether {@link #write} can send a number as this kind. */
  public boolean holds(double number) {
    double whole = Math.rint(number);
    return Double.isNaN(number)
        || switch (this) {
          case DOUBLE -> number == 0 || number == 1;
          case STEP -> number == whole && whole >= -64 && whole <= 63;
          default -> this == FLOAT;
        };
  }
}
