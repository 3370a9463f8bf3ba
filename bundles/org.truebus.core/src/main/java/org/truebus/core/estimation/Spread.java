package org.truebus.core.estimation;

import org.truebus.core.internal.equations.PortLayout;

/**
 * The uncertainty of a linear function of an estimate: a weighted sum of what meters should read,
 * and of the errors of the branches. It costs one solve with the gain. Immutable.
 */
public final class Spread {
  private final double variance;
  private final double[] covariances;

  private Spread(double variance, double[] covariances) {
    this.variance = variance;
    this.covariances = covariances;
  }

  /**
   * That of one function.
   *
   * @param ofReadings a weight for each meter of the problem, whether it is in use or lost
   * @param ofErrors four for each branch: on the relative errors of R, of X, and of the charging at
   *     its from and to ends. They count only where the problem has a {@link ModelError}.
   */
  public static Spread of(Residuals fit, double[] ofReadings, double[] ofErrors) {
    Problem problem = fit.problem();
    if (ofReadings.length != problem.meterCount()
        || ofErrors.length != 4 * problem.grid().branchCount()) {
      throw new IllegalArgumentException("give one weight for each meter and four for each branch");
    }
    Gain gain = fit.gain();
    PortLayout layout = problem.equations().layout;
    double[] byRow = new double[layout.channelCount() + gain.parameterCount()];
    for (int meter = 0; meter < ofReadings.length; meter++) {
      if (layout.channel(meter) != PortLayout.NONE) {
        byRow[layout.channel(meter)] += ofReadings[meter];
      }
    }
    double unseen = gain.branches.map(each -> each.weigh(ofErrors, byRow)).orElse(0.0);

    // With c the gradient by the unknowns, the variance is cᵀΣc, and the covariances are HΣc.
    double[] gradient = new double[problem.stateCount() + gain.parameterCount()];
    gain.wide.jacobian().multiplyTransposed(byRow, gradient);
    double[] solved = gradient.clone();
    gain.factor.solve(solved);
    double variance = unseen * Math.pow(problem.modelError().sigma(), 2);
    for (int k = 0; k < gradient.length; k++) {
      variance += gradient[k] * solved[k];
    }
    return new Spread(Math.max(0, variance), gain.readingsChange(solved));
  }

  public double variance() {
    return variance;
  }

  /** Its covariance with the fitted value of a meter. */
  public double covariance(int meter) {
    return covariances[meter];
  }
}
