package org.truebus.core.plugin;

import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;

/** What a bad-data scheme is given for one scan: a first estimate, and the means to make more. */
public final class Inquiry {
  private final String estimatorId;
  private final Estimator.Session estimator;
  private final Estimate first;
  private final double threshold;
  private final Cancellation cancellation;

  public Inquiry(
      String estimatorId,
      Estimator.Session estimator,
      Estimate first,
      double threshold,
      Cancellation cancellation) {
    this.estimatorId = estimatorId;
    this.estimator = estimator;
    this.first = first;
    this.threshold = threshold;
    this.cancellation = cancellation;
  }

  /** The id of the estimator, for messages. */
  public String estimatorId() {
    return estimatorId;
  }

  /** The converged estimate from all usable meters. */
  public Estimate first() {
    return first;
  }

  /** The problem of the first estimate. */
  public Problem problem() {
    return first.problem();
  }

  /** The normalized residual above which a meter is suspect. */
  public double threshold() {
    return threshold;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  /** Runs the user's estimator on a changed problem. The result may not have converged. */
  public Estimate estimate(Problem changed) {
    cancellation.check();
    return estimator.estimate(changed, cancellation);
  }
}
