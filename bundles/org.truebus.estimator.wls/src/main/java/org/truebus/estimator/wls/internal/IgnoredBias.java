package org.truebus.estimator.wls.internal;

import java.util.Arrays;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.State;

/**
 * The variances of an estimate whose weights leave the meters' biases out: Σ + ΣHᵀWBWHΣ, with B the
 * variances of the biases. The second term is the slope of Σ as the weights fall by WBW, so two
 * selected inversions give it.
 */
final class IgnoredBias {
  /** The largest share by which a weight is lowered to find that slope. */
  private static final double NUDGE = 1e-4;

  private IgnoredBias() {}

  static double[] variances(Problem problem, State state) {
    double[] share = new double[problem.meterCount()];
    problem
        .metersInUse()
        .filter(i -> !problem.isExact(i))
        .forEach(i -> share[i] = Math.pow(problem.meter(i).biasSigma() / problem.sigma(i), 2));
    double step = NUDGE / Math.max(1, Arrays.stream(share).max().orElse(0));
    double[] sigmas = problem.scan().sigmas();
    Arrays.setAll(sigmas, i -> sigmas[i] * Math.sqrt(1 + step * share[i]));
    Residuals plain = Residuals.of(problem, state);
    Residuals nudged = Residuals.of(problem.withScan(problem.scan().withSigmas(sigmas)), state);
    double[] variances = new double[problem.stateCount()];
    Arrays.setAll(
        variances,
        k -> plain.stateVariance(k) + (nudged.stateVariance(k) - plain.stateVariance(k)) / step);
    return variances;
  }
}
