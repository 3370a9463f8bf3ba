package org.truebus.engine.result;

/**
 * The test of whether the meters in use agree as well as their sigmas promise.
 *
 * @param statistic the least objective that any state gives them; for least squares, the objective
 * @param limit what clean readings exceed in one scan of 100
 */
public record ChiSquare(double statistic, double limit) {

  public boolean passed() {
    return statistic <= limit;
  }
}
