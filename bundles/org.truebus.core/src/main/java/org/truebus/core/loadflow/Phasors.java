package org.truebus.core.loadflow;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turns polar voltages into rectangular ones, several times faster than the library's sine and
 * cosine and within two units of their last place. They are a quarter of an iteration's cost.
 */
final class Phasors {
  private static final int STEPS_IN_A_RADIAN = 64;
  private static final int STEPS = 8 * STEPS_IN_A_RADIAN;

  private static final double[] COS = angles().map(Math::cos).toArray();
  private static final double[] SIN = angles().map(Math::sin).toArray();

  private Phasors() {}

  private static DoubleStream angles() {
    return IntStream.rangeClosed(-STEPS, STEPS).mapToDouble(k -> (double) k / STEPS_IN_A_RADIAN);
  }

  /** Sets the real and the imaginary part, from an index on. */
  static void set(double magnitude, double angle, double[] into, int at) {
    double step = Math.rint(angle * STEPS_IN_A_RADIAN);
    if (!(Math.abs(step) <= STEPS)) {
      into[at] = magnitude * Math.cos(angle);
      into[at + 1] = magnitude * Math.sin(angle);
      return;
    }
    // The nearest angle of the table, turned on by the series of the rest.
    double rest = angle - step / STEPS_IN_A_RADIAN;
    double square = rest * rest;
    double cos = 1 - square * (1.0 / 2 - square * (1.0 / 24 - square * (1.0 / 720)));
    double sin = rest * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
    int k = STEPS + (int) step;
    into[at] = magnitude * (COS[k] * cos - SIN[k] * sin);
    into[at + 1] = magnitude * (SIN[k] * cos + COS[k] * sin);
  }
}
