package org.truebus.format.cgmes.internal.read;

/**
 * What a tap changer does to its transformer. The voltage at its terminal is that of the winding,
 * times the ratio and advanced by the angle, in degrees. The other numbers scale the impedance and
 * the admittance.
 */
record Tap(double ratio, double angle, double r, double x, double g, double b) {
  static final Tap NEUTRAL = of(1, 0, 1);

  static Tap of(double ratio, double angle, double x) {
    return new Tap(ratio, angle, 1, x, 1, 1);
  }

  /** Both taps together. */
  Tap and(Tap other) {
    return new Tap(
        ratio * other.ratio,
        angle + other.angle,
        r * other.r,
        x * other.x,
        g * other.g,
        b * other.b);
  }

  /** The same tap at the far end of the impedance, as it is seen from the near end. */
  Tap moved() {
    double square = ratio * ratio;
    return new Tap(1 / ratio, -angle, r * square, x * square, g / square, b / square);
  }

  /** The setting that lies a share of the way to another. */
  Tap towards(Tap next, double share) {
    return new Tap(
        ratio + share * (next.ratio - ratio),
        angle + share * (next.angle - angle),
        r + share * (next.r - r),
        x + share * (next.x - x),
        g + share * (next.g - g),
        b + share * (next.b - b));
  }
}
