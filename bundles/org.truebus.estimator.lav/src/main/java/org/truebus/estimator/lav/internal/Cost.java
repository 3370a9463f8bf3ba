package org.truebus.estimator.lav.internal;

import org.truebus.core.estimation.Problem;

/** Σ|r|/σ over the meters in use. A missed constraint costs far more than any reading can gain. */
final class Cost {
  private static final double CONSTRAINT_PRICE = 100;

  private final double[] prices;

  Cost(Problem problem) {
    double finest =
        problem.metersInUse().mapToDouble(problem::sigma).filter(s -> s > 0).min().orElse(1);
    prices = new double[problem.meterCount()];
    problem
        .metersInUse()
        .forEach(
            i -> prices[i] = problem.isExact(i) ? CONSTRAINT_PRICE / finest : 1 / problem.sigma(i));
  }

  /** The cost of one residual for each meter. */
  double of(double[] residuals) {
    double sum = 0;
    for (int i = 0; i < prices.length; i++) {
      sum += prices[i] > 0 ? prices[i] * Math.abs(residuals[i]) : 0;
    }
    return sum;
  }
}
