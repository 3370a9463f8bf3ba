package org.truebus.format.pgm.internal;

/** A value and its standard deviation. */
record Reading(double value, double sigma) {
  /** In SI units, a sigma of this size or more means that there is no reading. */
  static final double NO_SIGMA = 1e15;

  boolean isUsable() {
    return !Double.isNaN(value) && sigma < NO_SIGMA;
  }

  Reading times(double factor) {
    // Adding zero keeps a reading from showing as -0.
    return new Reading(value * factor + 0, sigma * Math.abs(factor));
  }

  Reading plus(Reading other) {
    return new Reading(value + other.value, Math.hypot(sigma, other.sigma));
  }

  /** The best estimate from this and another reading of the same quantity. */
  Reading merge(Reading other) {
    double both = Math.hypot(sigma, other.sigma);
    double share = Math.pow(sigma / both, 2);
    return new Reading(value + share * (other.value - value), sigma * other.sigma / both);
  }
}
