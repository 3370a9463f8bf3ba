package org.truebus.engine.internal.solve;

import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.State;

/**
 * A state that an estimator returned, though the readings point to another. A sound estimator may
 * stray from least squares as far as the truth does, or as its own sigmas admit, but not much
 * further.
 *
 * @param objective that of the state
 * @param least that of the least-squares fit near it
 * @param bus the one that is furthest from that fit, in its sigmas
 */
public record PoorState(double objective, double least, int bus) {
  /** In sigmas. */
  private static final double FAR = 6;

  /** The verdict on a converged estimate with an objective. Least squares itself costs nothing. */
  public static Optional<PoorState> of(Estimate estimate, double objective) {
    Problem problem = estimate.residuals().problem();
    State state = estimate.state();
    if (objective - estimate.residuals().objective() < FAR * FAR) {
      return Optional.empty();
    }
    // An estimator takes the branches as they are, and is free to weigh a bias or to ignore it.
    Residuals fit =
        problem.modelError().isNone()
            ? estimate.residuals()
            : Residuals.of(problem.withExactModel(), state);
    return against(fit, estimate)
        .filter(
            poor ->
                problem.scan() == estimate.problem().scan()
                    || against(Residuals.of(estimate.problem().withExactModel(), state), estimate)
                        .isPresent());
  }

  private static Optional<PoorState> against(Residuals fit, Estimate estimate) {
    Problem problem = fit.problem();
    double objective = problem.objective(estimate.state());
    double misfit = Math.max(1, fit.objective() / Math.max(1, fit.degreesOfFreedom()));
    double excess = (objective - fit.objective()) / misfit;
    if (excess < FAR * FAR || isRobust(fit, estimate.state())) {
      return Optional.empty();
    }
    double[] step = fit.gain().step(problem, estimate.state());
    double worst = 0;
    int node = 0;
    for (int k = 0; k < 2 * problem.topology().nodeCount(); k++) {
      double gap = step[k] * step[k] / (misfit * (estimate.variance(k) + fit.stateVariance(k)));
      if (gap > worst) {
        worst = gap;
        node = k / 2;
      }
    }
    // The truth's excess is chi-square in the states: its root is near the root of their number.
    boolean isPoor =
        worst > FAR * FAR
            || Math.sqrt(excess / admitted(estimate)) > Math.sqrt(problem.freeStateCount()) + FAR;
    return Optional.of(new PoorState(objective, fit.objective(), problem.topology().bus(node)))
        .filter(poor -> isPoor);
  }

  /** By what factor the estimator's own variances exceed those of least squares, at most. */
  private static double admitted(Estimate estimate) {
    return IntStream.range(0, 2 * estimate.problem().topology().nodeCount())
        .mapToDouble(k -> estimate.variance(k) / estimate.residuals().stateVariance(k))
        .filter(Double::isFinite)
        .reduce(1, Math::max);
  }

  /** Whether it beats least squares in absolute residuals, as by passing over a gross error. */
  private static boolean isRobust(Residuals fit, State state) {
    Problem problem = fit.problem();
    double[] own = problem.residualsAt(state);
    IntStream noisy = problem.metersInUse().filter(i -> !problem.isExact(i));
    return noisy
            .mapToDouble(i -> (Math.abs(own[i]) - Math.abs(fit.residual(i))) / problem.sigma(i))
            .sum()
        < 0;
  }
}
