package org.truebus.testkit.internal;

import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.PluginException;

/** The assertions of the contract suites, which cannot rely on a test framework. */
public final class Expect {
  private Expect() {}

  /** Fails with the given words unless the condition holds. */
  public static void that(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }

  /** Fails unless a number is at most its limit. NaN fails. */
  public static void atMost(double limit, double value, String what) {
    that(value <= limit, what + " is " + value + ", and should be at most " + limit);
  }

  /** Fails on an answer that the engine would refuse. */
  static Estimate wellShaped(Estimate answer, Problem problem) {
    if (answer == null) {
      throw new AssertionError("it returned null");
    }
    try {
      Estimate estimate = answer.checkedAgainst(problem, "tested");
      if (estimate.converged() && problem.stateCount() > 0) {
        // Variances are checked when they are first asked for.
        estimate.variance(0);
      }
      return estimate;
    } catch (PluginException e) {
      throw new AssertionError(e.getMessage().replace("plug-in 'tested'", "it"), e);
    }
  }
}
