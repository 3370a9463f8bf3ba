package org.truebus.estimator.tracking.internal;

import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;

/**
 * How well a state fits a scan.
 *
 * @param objective the sum of the squared weighted residuals
 * @param violation the most by which an exact constraint is missed, in pu
 */
record Loss(double objective, double violation) {
  private static final double MET = 1e-9;

  /** A rise of less than one sigma in one meter is no sign of divergence. */
  private static final double NOTICEABLE = 1;

  static Loss of(Problem problem, State state) {
    double[] residuals = problem.residualsAt(state);
    double objective = 0;
    double violation = 0;
    for (int i = 0; i < residuals.length; i++) {
      if (problem.isInUse(i) && problem.isExact(i)) {
        violation = Math.max(violation, Math.abs(residuals[i]));
      } else if (problem.isInUse(i)) {
        double weighted = residuals[i] / problem.sigma(i);
        objective += weighted * weighted;
      }
    }
    return new Loss(objective, violation);
  }

  boolean isBelow(double critical) {
    return objective < critical && violation < MET;
  }

  /** A step that brings the constraints nearer may raise the objective. */
  boolean isWorseThan(Loss before) {
    boolean nearer = before.violation >= MET && violation < before.violation;
    return !nearer && !(objective <= before.objective + NOTICEABLE);
  }
}
