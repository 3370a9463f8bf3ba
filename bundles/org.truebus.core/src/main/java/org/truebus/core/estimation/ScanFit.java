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

  private static final String AFRESH = " started afresh. If that happens often, ";

  /** A normal variable exceeds this as often as it is more than two sigmas off, either way. */
  private static final double ONE_TAIL = 1.69;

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
    return restart(
        "The readings rule out the state that earlier scans led to, so the filter",
        "raise process-sigma");
  }

  /**
   * The same, for another cause.
   *
   * @param cause the start of a sentence that goes on with "started afresh"
   * @param remedy what to do if it happens often, as a clause
   */
  public static Finding restart(String cause, String remedy) {
    return Finding.general(Finding.Kind.PLAUSIBILITY, cause + AFRESH + remedy + ".");
  }

  /** Whether a finding is one of a {@link #restart}. */
  public static boolean isRestart(Finding finding) {
    return finding.message().contains(AFRESH);
  }

  /**
   * Variances for a state that lies apart from a better one, such as the scan's own fit. Each sigma
   * is so wide that two of them reach the truth as often as two sigmas should.
   *
   * @param variances those of the better state
   * @param apart the step from one state to the other
   */
  public static double[] widened(double[] variances, double[] apart) {
    double[] wider = new double[variances.length];
    for (int k = 0; k < wider.length; k++) {
      double sigma = Math.sqrt(variances[k]);
      double distance = Math.abs(apart[k]);
      wider[k] = Math.pow((distance + (sigma > 0 ? sigma * margin(distance / sigma) : 0)) / 2, 2);
    }
    return wider;
  }

  /**
   * How far an interval must reach beyond the mean of a standard normal variable, if its centre is
   * so far from that mean. It falls from 2 to 1.69, where only one tail is left outside. The curve
   * between is a fit, good to 0.01.
   */
  private static double margin(double apart) {
    return ONE_TAIL + (2 - ONE_TAIL) * Math.exp(-apart * (3.2 + 3 * apart));
  }

  /** The objective that a state may have beyond that of the fit, without being ruled out. */
  public static double tolerated(Problem problem) {
    return OUT_OF_REACH * Significance.chiSquareLimit(Math.max(1, problem.freeStateCount()));
  }
}
