package org.truebus.engine.internal.explain;

import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.internal.solve.GuardedMethod;
import org.truebus.engine.internal.solve.Tolerance;

/**
 * What accounts are judged by.
 *
 * @param threshold for bad meters, widened by the tolerance; infinite if every reading is trusted
 * @param badMeter the price of one
 * @param markup the factor on the price of every hypothesis
 */
record Terms(
    Tolerance tolerance,
    double threshold,
    double badMeter,
    double markup,
    Cancellation cancellation) {
  /** The share of meters that is bad on an ordinary day. */
  private static final double USUALLY_BAD = 0.002;

  /** So many bad meters can come of a few errors of the model, and say nothing of the meters. */
  private static final int OF_THE_MODEL = 24;

  private static final double HIGHEST_MARKUP = 3;

  static Terms of(
      GuardedMethod method, Problem problem, Tolerance tolerance, Cancellation cancellation) {
    double threshold =
        method.doubtsReadings() ? method.threshold(problem, tolerance) : Double.POSITIVE_INFINITY;
    return new Terms(
        tolerance,
        threshold,
        Math.pow(method.threshold(problem, Tolerance.EXACT), 2),
        1,
        cancellation);
  }

  /**
   * Where bad meters are common, several at one place need no common cause. One is then cheaper by
   * 2 ln(share / usual share).
   */
  Terms among(int bad, int meters) {
    double cheaper = 2 * Math.log(Math.max(1, (bad - OF_THE_MODEL) / (USUALLY_BAD * meters)));
    return new Terms(
        tolerance,
        threshold,
        badMeter,
        badMeter / Math.max(badMeter / HIGHEST_MARKUP, badMeter - cheaper),
        cancellation);
  }

  boolean doubtsReadings() {
    return Double.isFinite(threshold);
  }

  double price(Hypothesis hypothesis, double amount) {
    return markup * hypothesis.price(badMeter, amount);
  }

  /** From the objective to a cost. */
  double scale() {
    return badMeter / (threshold * threshold);
  }
}
