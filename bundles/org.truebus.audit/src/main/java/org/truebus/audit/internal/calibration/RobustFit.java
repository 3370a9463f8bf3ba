package org.truebus.audit.internal.calibration;

import java.util.BitSet;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;

/**
 * The least-squares fit of one scan, without the readings that the others contradict. Those keep a
 * trace of weight, so that observability never changes.
 *
 * @param problem with every reading at its own sigma
 * @param residuals each reading less its fitted value
 * @param misfits each reading less what the other meters say
 * @param blurs the variance of what the others say; infinite if they say nothing
 * @param aside the readings that were left out
 */
record RobustFit(
    Problem problem,
    State state,
    double[] residuals,
    double[] misfits,
    double[] blurs,
    BitSet aside) {
  /** In sigmas. Clean readings stay within it, but for 1 in 16,000. */
  static final double GROSS = 4;

  /** Whether a reading was in use, with a sigma of its own. */
  boolean has(int meter) {
    return problem.isInUse(meter) && !problem.isExact(meter);
  }

  /** A reading's misfit over the standard deviation that it should have. */
  double normalized(int meter) {
    return misfits[meter] / Math.sqrt(problem.sigma(meter) * problem.sigma(meter) + blurs[meter]);
  }

  /** The share of a meter's error that shows in its residual. */
  double redundancy(int meter) {
    return 1 / (1 + blurs[meter] / (problem.sigma(meter) * problem.sigma(meter)));
  }
}
