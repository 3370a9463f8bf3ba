package org.truebus.core.estimation;

import java.util.Optional;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;

/**
 * The least-squares state of each scan alone, for an estimator that starts from it or checks its
 * memory against it. An earlier fit serves only to save iterations. Use one for each session.
 */
public final class ScanFit {
  /**
   * A state is out of reach of the noise when it is about twice as far off as noise ever puts it.
   */
  private static final double OUT_OF_REACH = 4;

  private final LeastSquares solver = new LeastSquares();
  private Optional<Estimate> start = Optional.empty();

  /** Solves from the last realistic fit where that is a valid start, and otherwise from cold. */
  public Estimate solve(Problem problem, Cancellation cancellation) {
    Estimate fit =
        start
            .filter(earlier -> problem.canStartFrom(earlier.problem()))
            .map(earlier -> solver.solve(problem, earlier.state(), cancellation))
            .filter(Estimate::isRealistic)
            .orElseGet(() -> solver.solve(problem, cancellation));
    if (fit.isRealistic()) {
      start = Optional.of(Estimate.converged(problem, fit.state(), 0));
    }
    return fit;
  }

  /**
   * Whether the readings rule a state out: it fits them so much worse than their own fit does that
   * noise cannot be the cause. A filter has then lost the true state.
   */
  public static boolean rulesOut(Estimate fit, State state) {
    Problem problem = fit.problem();
    return !(problem.objective(state) <= problem.objective(fit.state()) + tolerated(problem));
  }

  /** Tells the analyst that a filter has dropped its memory, since the readings ruled it out. */
  public static Finding restart() {
    return Finding.general(
        Finding.Kind.PLAUSIBILITY,
        "The readings rule out the state that earlier scans led to, so the filter started afresh."
            + " If that happens often, raise process-sigma.");
  }

  /** The objective that a state may have beyond that of the fit, without being ruled out. */
  public static double tolerated(Problem problem) {
    return OUT_OF_REACH * Significance.chiSquareLimit(Math.max(1, problem.freeStateCount()));
  }
}
