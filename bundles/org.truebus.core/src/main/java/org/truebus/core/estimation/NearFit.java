package org.truebus.core.estimation;

import org.truebus.core.internal.equations.Linearization;

/**
 * The least-squares fit that is one linear step from a state.
 *
 * @param step of all the unknowns
 * @param adjustments the change of each uncertain parameter's error with that step
 * @param longestStep the most by which it changes a reading, in sigmas
 */
record NearFit(double[] step, double[] adjustments, double[] residuals, double longestStep) {
  /** With the linearization at that state. The gain may be an earlier scan's. */
  static NearFit of(Problem problem, Linearization at, Gain gain) {
    double[] step = gain.wideStep(problem, at == gain.at ? gain.wide : at);
    double[] residuals = gain.readingsChange(step);
    double longest = 0;
    for (int i = 0; i < residuals.length; i++) {
      if (Math.abs(residuals[i]) > longest * problem.sigma(i) && !problem.isExact(i)) {
        longest = Math.abs(residuals[i]) / problem.sigma(i);
      }
      residuals[i] =
          problem.equations().residual(i, problem.value(i), at.reading(i)) - residuals[i];
    }
    return new NearFit(step, gain.errorsChange(step), residuals, longest);
  }

  /** On an exact model, at a state that is the fit. */
  static NearFit atOptimum(Problem problem, Linearization at) {
    double[] residuals = new double[problem.meterCount()];
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] = problem.equations().residual(i, problem.value(i), at.reading(i));
    }
    return new NearFit(new double[problem.stateCount()], new double[0], residuals, 0);
  }
}
