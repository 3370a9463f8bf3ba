package org.truebus.audit.internal.calibration;

/** What the readings say of one error θ: 2 ln L = 2 × score × θ − precision × θ². */
public record Likelihood(double score, double precision) {
  /** Below this share of its prior's precision, what is known of an error is round-off. */
  private static final double ROUND_OFF = 1e-7;

  /** Takes a prior about zero out of a posterior. */
  static Likelihood of(double mean, double variance, double prior) {
    double precision = 1 / variance - 1 / prior;
    return variance > 0 && precision * prior > ROUND_OFF
        ? new Likelihood(mean / variance, precision)
        : new Likelihood(0, 0);
  }

  /** The most likely error; NaN if nothing is known. */
  public double estimate() {
    return score / precision;
  }

  public double sigma() {
    return 1 / Math.sqrt(precision);
  }

  /** 2 ln of the odds for one value against no error. */
  double support(double value) {
    return 2 * score * value - precision * value * value;
  }

  /** The same, for an error that is drawn from a normal prior of this variance. */
  double evidence(double prior) {
    return score * score * prior / (1 + precision * prior) - Math.log1p(precision * prior);
  }
}
