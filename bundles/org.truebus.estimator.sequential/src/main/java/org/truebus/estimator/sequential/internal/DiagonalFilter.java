package org.truebus.estimator.sequential.internal;

import java.util.Optional;
import org.truebus.core.estimation.Continuity;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;

/** Follows a series one meter at a time. Between restarts, its state needs no matrix. */
final class DiagonalFilter implements Estimator.Session {
  /**
   * The power of a tie or a unit moves as a short line's would: by its admittance times the angles'
   * moves.
   */
  private static final double TIE_ADMITTANCE = 100;

  private final ScanFit alone = new ScanFit();
  private final MeterOrder order;
  private final boolean carries;
  private final double addedSigma;
  private final double criticalLoss;
  private final int mostPasses;
  private final boolean restarts;
  private Optional<Memory> accepted = Optional.empty();
  private Optional<Outcome> latest = Optional.empty();

  private record Memory(Problem problem, Belief belief, Yardstick yardstick) {
    Memory shiftedTo(Problem next) {
      double[] step = Continuity.shift(belief.state(), problem.topology(), next);
      Belief shifted = new Belief(belief.state().plus(step), belief.variances());
      return new Memory(next, shifted, yardstick.plus(step));
    }
  }

  /** The passes over one scan. Its yardstick is worked out only if it is reported or accepted. */
  private static final class Outcome {
    final Problem problem;
    final Belief belief;
    final int passes;
    private final Optional<Yardstick> before;
    private Yardstick yardstick;

    Outcome(Problem problem, Belief belief, int passes, Optional<Yardstick> before) {
      this.problem = problem;
      this.belief = belief;
      this.passes = passes;
      this.before = before;
    }

    Yardstick yardstick() {
      if (yardstick == null) {
        yardstick =
            before
                .map(last -> last.after(problem, belief.state()))
                .orElseGet(() -> Yardstick.of(problem, belief.state()));
      }
      return yardstick;
    }
  }

  DiagonalFilter(Settings settings) {
    order = new MeterOrder(settings.get(Sequential.ORDER));
    carries = settings.get(Sequential.COVARIANCE).equals("carry");
    addedSigma = settings.get(carries ? Sequential.PROCESS_SIGMA : Sequential.RESET_SIGMA);
    criticalLoss = settings.get(Sequential.CRITICAL_LOSS);
    mostPasses = settings.get(Sequential.PASSES);
    restarts = settings.get(Sequential.RESTART);
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    return follow(problem.withExactModel(), cancellation).withProblem(problem);
  }

  private Estimate follow(Problem problem, Cancellation cancellation) {
    Problem noisy = problem.withBiasAsNoise();
    Continuity continuity =
        accepted
            .filter(last -> problem.canStartFrom(last.problem()))
            .map(last -> Continuity.between(last.problem().topology(), problem.topology()))
            .orElse(Continuity.SWITCHED);
    Optional<Memory> prior =
        switch (continuity) {
          case SAME -> accepted;
          case ADJUSTED -> accepted.map(last -> last.shiftedTo(problem));
          case SWITCHED -> Optional.empty();
        };
    Optional<Outcome> filtered =
        prior.map(
            last ->
                filter(
                    problem,
                    predict(problem, last.belief()),
                    Optional.of(last.yardstick()),
                    cancellation));
    int shifts = continuity == Continuity.ADJUSTED ? 1 : 0;
    if (filtered.isPresent() && (!restarts || fitsPlainly(noisy, filtered.get()))) {
      return report(filtered.get()).withFactorizations(shifts);
    }
    Estimate fit = alone.solve(noisy, cancellation);
    if (!fit.converged()) {
      return fit.withProblem(problem);
    }
    if (filtered.isPresent() && !ScanFit.rulesOut(fit, filtered.get().belief.state())) {
      return report(filtered.get()).withFactorizations(shifts + fit.factorizations());
    }
    Outcome fresh =
        filter(problem, Belief.around(problem, fit.state()), Optional.empty(), cancellation);
    Estimate estimate = report(fresh).withFactorizations(shifts + fit.factorizations());
    return prior
        .map(last -> estimate.withFinding(restart(fit, last.belief().state())))
        .orElse(estimate);
  }

  /** If the last state still fits, the filter did not lag behind: its own pass spoiled it. */
  private Finding restart(Estimate fit, State last) {
    return ScanFit.rulesOut(fit, last)
        ? ScanFit.restart()
        : ScanFit.restart(
            "The filter's pass pulled the ends of short lines apart, so it",
            "lower " + (carries ? "process-sigma" : "reset-sigma") + " or use kalman");
  }

  /** Whether a state fits so well that no least-squares fit is needed to judge it. */
  private static boolean fitsPlainly(Problem noisy, Outcome outcome) {
    return noisy.objective(outcome.belief.state()) < redundancy(noisy) + ScanFit.tolerated(noisy);
  }

  private static int redundancy(Problem problem) {
    return Math.max(1, problem.inUseCount() - problem.freeStateCount());
  }

  private Belief predict(Problem problem, Belief last) {
    double[] variances = new double[problem.stateCount()];
    for (int k = 0; k < variances.length; k++) {
      double sigma = addedSigma * (k < 2 * problem.topology().nodeCount() ? 1 : TIE_ADMITTANCE);
      double kept = carries ? last.variances()[k] : 0;
      variances[k] = problem.isFixed(k) ? 0 : kept + sigma * sigma;
    }
    return new Belief(last.state().on(problem.topology()), variances);
  }

  /** Every pass starts with the same variances, and one that raises the loss is taken back. */
  private Outcome filter(
      Problem problem, Belief prior, Optional<Yardstick> yardstick, Cancellation cancellation) {
    int[] meters = order.of(problem);
    Problem noisy = problem.withBiasAsNoise();
    double critical =
        criticalLoss > 0 ? criticalLoss : Significance.chiSquareLimit(redundancy(problem));
    Belief best = prior;
    double loss = Double.POSITIVE_INFINITY;
    int passes = 0;
    while (passes < mostPasses && loss >= critical) {
      cancellation.check();
      Belief next = new Belief(best.state(), prior.variances()).after(problem, meters);
      double nextLoss = noisy.objective(next.state());
      passes++;
      if (!(nextLoss < loss)) {
        break;
      }
      best = next;
      loss = nextLoss;
    }
    return new Outcome(problem, best, passes, yardstick);
  }

  private Estimate report(Outcome outcome) {
    latest = Optional.of(outcome);
    State state = outcome.belief.state();
    return state.isFinite()
        ? Estimate.converged(outcome.problem, state, outcome.passes)
            .withVariancesFrom(() -> outcome.yardstick().variancesOf(state))
        : Estimate.diverged(
            outcome.problem, state, outcome.passes, "a wild reading overflowed the state");
  }

  @Override
  public void accept(Estimate estimate) {
    if (latest.filter(last -> last.belief.state() == estimate.state()).isEmpty()) {
      latest = Optional.empty();
      estimate(estimate.problem(), Cancellation.NEVER);
    }
    latest
        .filter(last -> last.belief.state().isRealistic())
        .ifPresent(
            last ->
                accepted = Optional.of(new Memory(last.problem, last.belief, last.yardstick())));
  }
}
