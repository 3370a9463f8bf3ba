package org.truebus.engine.result;

/**
 * The test of whether the meters in use agree, with each other and with the state, as well as their
 * sigmas promise.
 *
 * @param statistic the least objective that any state gives them; for least squares, and for a poor
 *     state, the objective
 * @param limit what clean readings exceed in one scan of 100
 * @param poorState whether the estimator's state is much further from the best fit than noise
 *     explains, which fails the test by itself
 */
public record ChiSquare(double statistic, double limit, boolean poorState) {
  /** The test of a sound state. */
  public ChiSquare(double statistic, double limit) {
    this(statistic, limit, false);
  }

  public boolean passed() {
    return statistic <= limit && !poorState;
  }
}
