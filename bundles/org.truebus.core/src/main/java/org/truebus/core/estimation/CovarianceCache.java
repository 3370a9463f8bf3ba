package org.truebus.core.estimation;

import java.util.Optional;
import org.truebus.core.grid.State;
import org.truebus.core.internal.equations.Linearization;

/**
 * Lets an earlier scan's covariance show that no residual of this one is suspect, for as long as
 * the network hardly moves. A clean scan then needs no factorization until its sigmas are read.
 * Every number that is reported is still the scan's own. Not thread-safe.
 */
public final class CovarianceCache {
  /** By this share a row of the weighted Jacobian may have changed. */
  private static final double DRIFT = 0.03;

  /** A normalized residual then changes by up to half as much, which this allows for amply. */
  private static final double MARGIN = 1.04;

  /** A smaller network is quick enough without. */
  private static final int LEAST_STATES = 2000;

  /** In sigmas. An old gain gives the step to the least-squares fit only if that is short. */
  private static final double SHORT_STEP = 0.1;

  /** Less redundancy may come of resistance alone, and then changes greatly with the flows. */
  private static final double BARELY_CHECKED = 0.02;

  private static final double WIDE_MARGIN = 1.5;

  private Optional<Residuals> last = Optional.empty();

  /** For a state that may be known to be the optimum, and so needs no step to the fit. */
  Residuals residuals(Problem problem, State state, boolean isOptimum) {
    if (problem.stateCount() < LEAST_STATES
        || !problem.modelError().isNone()
        || !problem.usesAllMeters()
        || !isFirm(problem.observability())) {
      return Residuals.of(problem, state);
    }
    Linearization at = problem.equations().linearize(state);
    last =
        last.map(Residuals::latestCovariance)
            .filter(earlier -> isNear(earlier.gain, problem, at))
            .flatMap(
                earlier ->
                    foresee(
                        problem,
                        isOptimum
                            ? NearFit.atOptimum(problem, at)
                            : NearFit.of(problem, at, earlier.gain),
                        earlier))
            .map(preview -> new Residuals(problem, state, at, Optional.of(preview)))
            .or(() -> Optional.of(new Residuals(problem, state, at, Optional.empty())));
    return last.get();
  }

  /**
   * What an earlier covariance says of a scan.
   *
   * @param ceiling no normalized residual is larger
   */
  record Preview(Covariance covariance, NearFit fit, double ceiling) {}

  /** Whether no state is known only by way of resistance. Its sigma would not hold still. */
  private static boolean isFirm(Observability seen) {
    return seen.isPlain() || seen.decoupled().fixed.equals(seen.fixed);
  }

  private static boolean isNear(Gain gain, Problem problem, Linearization at) {
    return gain.suits(problem)
        && at.jacobian()
            .hasRowsLike(
                gain.at.jacobian(),
                problem.targets().weights(),
                gain.problem().targets().weights(),
                DRIFT);
  }

  private static Optional<Preview> foresee(Problem problem, NearFit fit, Covariance earlier) {
    double[] weights = problem.targets().weights();
    double[] earlierWeights = earlier.gain.problem().targets().weights();
    double most = 0;
    for (int i = 0; i < problem.meterCount(); i++) {
      if (problem.isInUse(i) && !problem.isExact(i)) {
        int channel = problem.equations().layout.channel(i);
        double own = problem.sigma(i) * problem.sigma(i);
        // It is the share of a channel's variance that holds still as the weights drift.
        double left = own - earlier.ofChannel(channel) * earlierWeights[channel] / weights[channel];
        double margin = left < BARELY_CHECKED * own ? WIDE_MARGIN : MARGIN;
        double size = margin * fit.residuals()[i];
        double variance = left > Residuals.CRITICAL * own ? left : Residuals.CRITICAL * own;
        most = size * size > most * variance ? size * size / variance : most;
      }
    }
    return Optional.of(new Preview(earlier, fit, Math.sqrt(most)))
        .filter(any -> fit.longestStep() < SHORT_STEP);
  }
}
