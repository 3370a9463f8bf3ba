package org.truebus.estimator.kalman.internal;

import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.State;

/**
 * Whether the readings pull further from the filtered state than their noise can: in all, or at one
 * voltage. A lag that all the angles share hardly shows in the objective. Its array never changes.
 *
 * @param means for each angle and magnitude, the recent mean of the filtered state less the scan's
 *     own fit, in the fit's sigmas; empty before the first update
 */
record Lag(double[] means, boolean shows) {
  static final Lag NONE = new Lag(new double[0], false);

  /** In chi-square limits; half of what rules a state out. */
  private static final double OBJECTIVE = 2;

  /** The share of the newest scan in a mean. */
  private static final double NEWEST = 0.3;

  /** The standard deviation that such a mean leaves of white noise. */
  private static final double MEAN_SIGMA = Math.sqrt(NEWEST / (2 - NEWEST));

  /** In pu or radians: more than the iteration leaves of a voltage that constraints determine. */
  private static final double LEAST_SIGMA = 1e-6;

  /** The lag after one more scan. */
  Lag after(Residuals fit, State filtered) {
    Problem problem = fit.problem();
    State alone = fit.gain().state();
    int free = Math.max(1, problem.freeStateCount());
    double limit = Significance.residualThreshold(free);
    // Biases keep the two states apart for good, so they do not average out.
    double meanLimit = problem.equations().hasBiasedMeters() ? limit : MEAN_SIGMA * limit;
    boolean found =
        problem.objective(filtered) - problem.objective(alone)
            > OBJECTIVE * Significance.chiSquareLimit(free);
    double[] apart = filtered.minus(alone);
    double[] next = new double[2 * problem.topology().nodeCount()];
    for (int k = 0; k < next.length; k++) {
      double now = apart[k] / Math.max(LEAST_SIGMA, Math.sqrt(fit.stateVariance(k)));
      next[k] = NEWEST * now + (1 - NEWEST) * (means.length > 0 ? means[k] : 0);
      found |= Math.abs(now) > limit || Math.abs(next[k]) > meanLimit;
    }
    return new Lag(next, found);
  }
}
