package org.truebus.audit.internal.calibration;

/**
 * What the residuals of one meter say of its noise.
 *
 * @param squares their sum of squares, in given sigmas
 * @param redundancy what that sum should be, if the given sigma is right
 * @param information the sum of the squared redundancies: ln σ has the variance 1 / (2 × this)
 * @param freedom the number of independent residuals
 */
record Scatter(double squares, double redundancy, double information, int freedom) {
  static final Scatter NONE = new Scatter(0, 0, 0, 0);

  Scatter plus(Scatter other) {
    return new Scatter(
        squares + other.squares,
        redundancy + other.redundancy,
        information + other.information,
        freedom + other.freedom);
  }
}
