package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.truebus.core.grid.State;

/**
 * The variances of an estimate whose weights leave the meters' biases out: Σ + ΣHᵀWBWHΣ, with B the
 * variances of the biases. The second term is the slope of Σ as the weights fall by WBW, so two
 * selected inversions give it.
 */
public final class IgnoredBias {
  /** The largest share by which a weight is lowered to find that slope. */
  private static final double NUDGE = 1e-4;

  private IgnoredBias() {}

  /** The variances of the least-squares state. */
  public static double[] variances(Problem problem, State state) {
    return variances(problem, problem.withBiasAsNoise(), state);
  }

  /** The same, for any weights that are too heavy: {@code actual} has the errors' true sigmas. */
  public static double[] variances(Problem weighted, Problem actual, State state) {
    return sandwich(
        weighted,
        actual,
        problem -> {
          Residuals fit = Residuals.of(problem.withExactModel(), state);
          return IntStream.range(0, problem.stateCount()).mapToDouble(fit::stateVariance).toArray();
        });
  }

  /**
   * The variances of another weighted fit.
   *
   * @param unbiased its variances for a problem whose sigmas are the whole of its meters' errors
   */
  public static double[] variances(Problem problem, Function<Problem, double[]> unbiased) {
    return sandwich(problem, problem.withBiasAsNoise(), unbiased);
  }

  private static double[] sandwich(
      Problem problem, Problem actual, Function<Problem, double[]> unbiased) {
    if (actual == problem) {
      return unbiased.apply(problem);
    }
    double[] share = new double[problem.meterCount()];
    problem
        .metersInUse()
        .filter(i -> !problem.isExact(i))
        .forEach(i -> share[i] = Math.pow(actual.sigma(i) / problem.sigma(i), 2) - 1);
    double step = NUDGE / Math.max(1, Arrays.stream(share).max().orElse(0));
    double[] sigmas = problem.scan().sigmas();
    Arrays.setAll(sigmas, i -> sigmas[i] * Math.sqrt(1 + step * share[i]));
    double[] plain = unbiased.apply(problem);
    double[] nudged = unbiased.apply(problem.withScan(problem.scan().withSigmas(sigmas)));
    double[] variances = new double[plain.length];
    Arrays.setAll(variances, k -> plain[k] + (nudged[k] - plain[k]) / step);
    return variances;
  }
}
