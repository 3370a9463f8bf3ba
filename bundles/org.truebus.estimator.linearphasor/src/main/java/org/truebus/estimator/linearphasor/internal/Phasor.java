package org.truebus.estimator.linearphasor.internal;

import java.util.BitSet;

/**
 * One complex quantity that is linear in the unknowns: a voltage, a current, or a current that is
 * known to be zero. The unknowns are the voltage of each node and the current through each tie.
 *
 * @param magnitudes the meters of its magnitude; for a zero, those of P
 * @param angles the meters of its angle; for a zero, those of Q
 * @param columns the unknowns on which it depends, starting with the voltage at its own node
 * @param admittances the real and imaginary part of the factor on each
 */
record Phasor(
    Kind kind, int island, int[] magnitudes, int[] angles, int[] columns, double[] admittances) {

  enum Kind {
    VOLTAGE,
    CURRENT,
    ZERO
  }

  /** Adds its meters to a choice, if both parts are among those available. */
  void chooseIfWhole(BitSet available, BitSet chosen) {
    if (hasAny(magnitudes, available) && hasAny(angles, available)) {
      copy(magnitudes, available, chosen);
      copy(angles, available, chosen);
    }
  }

  private static boolean hasAny(int[] meters, BitSet available) {
    for (int meter : meters) {
      if (available.get(meter)) {
        return true;
      }
    }
    return false;
  }

  private static void copy(int[] meters, BitSet from, BitSet to) {
    for (int meter : meters) {
      to.set(meter, from.get(meter));
    }
  }

  /** Its part along the direction (cos, sin), at the unknowns x. */
  double along(double cos, double sin, double[] x) {
    double re = 0;
    double im = 0;
    for (int k = 0; k < columns.length; k++) {
      double g = admittances[2 * k];
      double b = admittances[2 * k + 1];
      re += g * x[2 * columns[k]] - b * x[2 * columns[k] + 1];
      im += b * x[2 * columns[k]] + g * x[2 * columns[k] + 1];
    }
    return cos * re + sin * im;
  }

  /** Gives the derivatives of {@link #along}, each with its place in x. */
  void slopes(double cos, double sin, Slopes into) {
    for (int k = 0; k < columns.length; k++) {
      double g = admittances[2 * k];
      double b = admittances[2 * k + 1];
      into.add(2 * columns[k], cos * g + sin * b);
      into.add(2 * columns[k] + 1, sin * g - cos * b);
    }
  }

  @FunctionalInterface
  interface Slopes {
    void add(int unknown, double slope);
  }
}
