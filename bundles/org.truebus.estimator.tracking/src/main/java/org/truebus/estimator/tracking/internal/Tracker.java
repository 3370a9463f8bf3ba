package org.truebus.estimator.tracking.internal;

import java.util.Optional;
import org.truebus.core.estimation.Continuity;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.IgnoredBias;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;

/** Follows a series, with each scan starting from the state of the last good one. */
final class Tracker implements Estimator.Session {
  /**
   * Bad or biased readings keep the loss above its critical value; such a short step ends a scan.
   */
  private static final double SETTLED = 1e-6;

  /** An old gain whose steps shrink by less than this factor costs more than a new one. */
  private static final double SLOW = 0.5;

  private final ScanFit startUp = new ScanFit();
  private final Gains gains;
  private final double criticalLoss;
  private final String onDivergence;
  private final int fewestIterations;
  private final int mostIterations;
  private Optional<Estimate> lastGood = Optional.empty();

  Tracker(Settings settings) {
    gains = new Gains(settings.get(Tracking.DISTANCE));
    criticalLoss = settings.get(Tracking.CRITICAL_LOSS);
    onDivergence = settings.get(Tracking.ON_DIVERGENCE);
    mostIterations = settings.get(Tracking.MOST_ITERATIONS);
    fewestIterations = Math.min(mostIterations, settings.get(Tracking.FEWEST_ITERATIONS));
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    Estimate estimate = solve(problem.withExactModel(), cancellation).withProblem(problem);
    State state = estimate.state();
    if (estimate.iterations() == 0) {
      return estimate.withVariancesFrom(() -> variancesOfStanding(problem, state));
    }
    return problem.equations().hasBiasedMeters()
        ? estimate.withVariancesFrom(() -> IgnoredBias.variances(problem, state))
        : estimate;
  }

  /** Without a step it is an earlier scan's state, and may lag. */
  private static double[] variancesOfStanding(Problem problem, State state) {
    double[] toFit = Gain.of(problem.withExactModel(), state).step(problem, state);
    return ScanFit.widened(IgnoredBias.variances(problem, state), toFit);
  }

  private Estimate solve(Problem problem, Cancellation cancellation) {
    cancellation.check();
    Optional<Estimate> last = lastGood.filter(good -> follows(good.problem(), problem));
    if (last.isEmpty()) {
      return startUp.solve(problem, cancellation);
    }
    int before = gains.factorizations();
    Estimate tracked = track(problem, last.get().state().on(problem.topology()), cancellation);
    int factorizations = gains.factorizations() - before;
    if (tracked.converged() || !onDivergence.equals("recover")) {
      return tracked.withFactorizations(factorizations);
    }
    Estimate recovered = new LeastSquares().solve(problem, tracked.state(), cancellation);
    if (!recovered.converged() || !recovered.state().isRealistic()) {
      factorizations += recovered.factorizations();
      recovered = startUp.solve(problem, cancellation);
    }
    return recovered.withFactorizations(factorizations + recovered.factorizations());
  }

  /** After a switching, the first state under the critical loss could still be sigmas away. */
  private static boolean follows(Problem last, Problem next) {
    return next.canStartFrom(last)
        && Continuity.between(last.topology(), next.topology()) != Continuity.SWITCHED;
  }

  private Estimate track(Problem problem, State start, Cancellation cancellation) {
    double critical = criticalLoss(problem);
    State state = start;
    Loss loss = Loss.of(problem, state);
    double length = Double.POSITIVE_INFINITY;
    boolean renew = false;
    for (int done = 0; ; done++) {
      if (done >= fewestIterations && (loss.isBelow(critical) || length < SETTLED)) {
        return Estimate.converged(problem, state, done);
      }
      if (done == mostIterations) {
        return Estimate.diverged(
            problem, state, done, "its objective had not settled at max-iterations=" + done);
      }
      cancellation.check();
      Gain gain = renew ? gains.at(problem, state) : gains.near(problem, state);
      State next = state.plus(gain.step(problem, state));
      Loss nextLoss = Loss.of(problem, next);
      boolean usable = !gain.isSingular() && next.isRealistic();
      if (usable && (!nextLoss.isWorseThan(loss) || onDivergence.equals("continue"))) {
        double moved = next.distanceTo(state);
        renew = moved > SLOW * length;
        length = moved;
        state = next;
        loss = nextLoss;
      } else if (gain.state() == state) {
        return Estimate.diverged(problem, state, done + 1, "a step led away from the readings");
      } else {
        renew = true;
      }
    }
  }

  private double criticalLoss(Problem problem) {
    int redundancy = problem.inUseCount() - problem.freeStateCount();
    return criticalLoss > 0 ? criticalLoss : Significance.chiSquareLimit(Math.max(1, redundancy));
  }

  @Override
  public void accept(Estimate estimate) {
    if (estimate.state().isRealistic()) {
      lastGood = Optional.of(Estimate.converged(estimate.problem(), estimate.state(), 0));
    }
  }
}
