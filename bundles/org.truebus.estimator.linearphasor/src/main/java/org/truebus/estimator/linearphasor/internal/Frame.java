package org.truebus.estimator.linearphasor.internal;

import java.util.BitSet;

/**
 * A value for each phasor. An error of magnitude lies along a phasor and an error of angle across
 * it, so each has a weight for those two directions. One without weight is left out.
 *
 * @param exact the zeros that are in use
 */
record Frame(double[] magnitude, double[] angle, double[] along, double[] across, BitSet exact) {

  static Frame empty(int count) {
    return new Frame(
        new double[count], new double[count], new double[count], new double[count], new BitSet());
  }

  Frame copy() {
    return new Frame(magnitude.clone(), angle.clone(), along.clone(), across.clone(), exact);
  }

  int count() {
    return angle.length;
  }

  boolean isWhole(int p) {
    return along[p] > 0 && across[p] > 0;
  }

  boolean isAbsent(int p) {
    return along[p] == 0 && across[p] == 0;
  }
}
