package org.truebus.estimator.lav.internal;

import java.util.Arrays;
import java.util.List;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.IgnoredBias;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Minimizes Σ|r|/σ on each scan alone, by a sequence of linear programs on the sparse gain. */
public final class LeastAbsoluteValue implements Estimator {
  private static final Option<Double> TOLERANCE =
      Option.number(
          "tolerance",
          1e-5,
          1e-8,
          1,
          "Stop when a step can gain less than this many sigmas for each meter");
  private static final Option<Integer> ITERATIONS =
      Option.integer("max-iterations", 100, 1, 10_000, "Give up after this many linear programs");

  /** The least-squares state is only a start, so a rough one will do. */
  private static final double ROUGH = 1e-4;

  private static final int ROUGH_ITERATIONS = 10;

  /** Under normal noise, the variance of a median over that of a mean of many readings. */
  private static final double INEFFICIENCY = Math.PI / 2;

  @Override
  public List<Option<?>> options() {
    return List.of(TOLERANCE, ITERATIONS);
  }

  @Override
  public Session open(Settings settings) {
    double tolerance = settings.get(TOLERANCE);
    int iterations = settings.get(ITERATIONS);
    LeastSquares leastSquares = new LeastSquares(ROUGH, ROUGH_ITERATIONS);
    return (problem, cancellation) ->
        withVariances(
            new Descent(
                    leastSquares.solve(problem.withExactModel(), cancellation),
                    tolerance,
                    cancellation)
                .run(iterations)
                .withProblem(problem));
  }

  private static Estimate withVariances(Estimate estimate) {
    return estimate.withVariancesFrom(
        () -> Arrays.stream(ofLeastSquares(estimate)).map(v -> INEFFICIENCY * v).toArray());
  }

  /** A reading pulls with 1/σ, and holds the state as firmly as its errors are dense around 0. */
  private static double[] ofLeastSquares(Estimate estimate) {
    Problem problem = estimate.problem();
    Problem actual = problem.withBiasAsNoise();
    double[] sigmas = problem.scan().sigmas();
    Arrays.setAll(sigmas, i -> Math.sqrt(sigmas[i] * actual.sigma(i)));
    Problem weighted =
        actual == problem ? problem : problem.withScan(problem.scan().withSigmas(sigmas));
    return IgnoredBias.variances(weighted, actual, estimate.state());
  }
}
