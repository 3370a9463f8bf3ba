package org.truebus.estimator.kalman.internal;

import java.util.Arrays;
import org.truebus.core.estimation.Drift;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.State;

/** S, the covariance of the state's move from one scan to the next. */
final class ProcessNoise {
  /**
   * The power of a tie or a unit follows the loads, not the voltages: it may move so far, in pu.
   */
  private static final double POWER_SIGMA = 1;

  /**
   * A constraint is curved, so the state needs some room across what the last scan held exactly.
   */
  private static final double LEAST_CONSTRAINED_SIGMA = 1e-5;

  /**
   * With so many times the variance of one scan, memory has no say; more would only cost digits.
   */
  private static final double FORGOTTEN = 1e3;

  /**
   * A slope is seen late, and understates a load that wanders, so it gets this many times the noise
   * of a steady ramp. The gain grows only with the root of it. Set by seeded trials.
   */
  private static final double MARGIN = 20;

  private ProcessNoise() {}

  /** The thesis's form: the numbers of the state move independently, each voltage by one sigma. */
  static double[][] fixed(Problem problem, double processSigma) {
    boolean constrained = problem.metersInUse().anyMatch(problem::isExact);
    double voltageSigma = Math.max(processSigma, constrained ? LEAST_CONSTRAINED_SIGMA : 0);
    double[][] noise = new double[problem.stateCount()][problem.stateCount()];
    for (int k = 0; k < noise.length; k++) {
      double sigma = k < 2 * problem.topology().nodeCount() ? voltageSigma : POWER_SIGMA;
      noise[k][k] = problem.isFixed(k) ? 0 : sigma * sigma;
    }
    return noise;
  }

  /**
   * The fixed form, and what the scans show beyond it. Loads move neighbouring voltages together,
   * much as noise moves their fit, so this part has the correlations of the fit's covariance.
   *
   * @param last the state that the filter remembers
   * @param drift includes this scan's fit
   */
  static double[][] adapted(Residuals fit, State last, Drift drift, double processSigma) {
    double[][] noise = fixed(fit.problem(), processSigma);
    double[][] covariance = Dense.inverse(fit.gain(), noise.length);
    double jump = jump(fit, last);
    double[] scales =
        Arrays.stream(drift.processNoise())
            .map(own -> Math.sqrt(Math.min(FORGOTTEN, jump + MARGIN * own)))
            .toArray();
    for (int row = 0; row < scales.length; row++) {
      for (int column = 0; column < scales.length; column++) {
        noise[row][column] += scales[row] * scales[column] * covariance[row][column];
      }
    }
    return noise;
  }

  /**
   * The squared move since the last scan that noise in the two states cannot explain, for each
   * number and in its variances. It shows in the flows where it is too small to show in a voltage.
   */
  private static double jump(Residuals fit, State last) {
    Problem problem = fit.problem();
    int free = Math.max(1, problem.freeStateCount());
    double distance = problem.objective(last) - problem.objective(fit.gain().state());
    return Math.max(0, distance - 2 * Significance.chiSquareLimit(free)) / free;
  }
}
