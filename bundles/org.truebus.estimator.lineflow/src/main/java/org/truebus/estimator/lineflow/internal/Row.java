package org.truebus.estimator.lineflow.internal;

import org.apache.commons.math3.complex.Complex;

/**
 * One complex equation: the current through a branch's impedance, or the power through a tie.
 *
 * @param turn the factor that brings it to the axes on which its two parts are weighted
 * @param realWeight infinite if that part is exact, and likewise {@code imaginaryWeight}
 */
record Row(int branch, Complex turn, double realWeight, double imaginaryWeight) {
  double weight(int part) {
    return part == 0 ? realWeight : imaginaryWeight;
  }
}
