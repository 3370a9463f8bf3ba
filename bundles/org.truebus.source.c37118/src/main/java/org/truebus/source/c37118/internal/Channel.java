package org.truebus.source.c37118.internal;

import java.nio.ByteBuffer;

/**
 * A phasor, an analog value or a digital bit: where it lies in a data frame, and how it is read.
 *
 * @param at the offset in the frame's body
 * @param scale multiplies a phasor's magnitude, or an analog value
 * @param shift is added to a phasor's angle, in radians, or to a scaled analog value
 * @param mask a digital's bit; 0 if the configuration says that it is not in use
 */
record Channel(
    String name, Kind kind, Encoding encoding, int at, double scale, double shift, int mask) {
  /** A 16-bit number with this value is missing. */
  private static final short MISSING = Short.MIN_VALUE;

  private static final double RADIANS_PER_COUNT = 1e-4;

  enum Kind {
    VOLTAGE("a voltage phasor"),
    CURRENT("a current phasor"),
    ANALOG("an analog value"),
    DIGITAL("a digital bit");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    String words() {
      return words;
    }
  }

  /** For an analog value, only whether it is floating counts. */
  record Encoding(boolean floating, boolean polar) {
    /** The bytes of one number. */
    int width() {
      return floating ? 4 : 2;
    }
  }

  /** A phasor's magnitude, an analog value, or a bit; NaN if it is missing. */
  double value(ByteBuffer body) {
    return switch (kind) {
      case DIGITAL -> mask == 0 ? Double.NaN : Integer.signum(body.getChar(at) & mask);
      case ANALOG -> scale * number(body, 0) + shift;
      case VOLTAGE, CURRENT -> scale * magnitude(body);
    };
  }

  private double magnitude(ByteBuffer body) {
    if (!encoding.polar()) {
      double real = number(body, 0);
      double imaginary = number(body, 1);
      return Math.sqrt(real * real + imaginary * imaginary);
    }
    if (encoding.floating()) {
      return number(body, 0);
    }
    // An integer magnitude has no sign, so only the angle can mark it as missing.
    return Double.isNaN(number(body, 1)) ? Double.NaN : body.getChar(at);
  }

  /** A phasor's angle, from -π to π. One of no magnitude has none. */
  double angle(ByteBuffer body) {
    if (magnitude(body) == 0) {
      return Double.NaN;
    }
    double sent =
        encoding.polar()
            ? number(body, 1) * (encoding.floating() ? 1 : RADIANS_PER_COUNT)
            : Math.atan2(number(body, 1), number(body, 0));
    double angle = sent + shift;
    return Math.abs(angle) <= Math.PI ? angle : Math.IEEEremainder(angle, 2 * Math.PI);
  }

  private double number(ByteBuffer body, int index) {
    if (encoding.floating()) {
      float number = body.getFloat(at + 4 * index);
      return Float.isFinite(number) ? number : Double.NaN;
    }
    short number = body.getShort(at + 2 * index);
    return number == MISSING ? Double.NaN : number;
  }
}
