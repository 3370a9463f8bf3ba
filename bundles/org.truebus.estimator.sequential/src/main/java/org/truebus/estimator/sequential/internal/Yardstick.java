package org.truebus.estimator.sequential.internal;

import java.util.Arrays;
import org.truebus.core.estimation.Drift;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.grid.State;

/**
 * Where the truth lies, by the scans' own least-squares fits, with each voltage averaged over as
 * many of them as its drift allows. The filter's error is measured against it, since a diagonal P
 * says little of that error. It has no say in the filter's state. Its array is never changed.
 */
record Yardstick(State state, double[] variances, Drift drift) {
  /** Allows for a slope that is seen late. Set by seeded trials. */
  private static final double MARGIN = 2;

  /** The yardstick of one scan alone, fitted from a state near its solution. */
  static Yardstick of(Problem problem, State near) {
    return of(Residuals.of(problem.withBiasAsNoise(), near), Drift.NONE);
  }

  private static Yardstick of(Residuals fit, Drift before) {
    double[] variances = new double[fit.problem().stateCount()];
    Arrays.setAll(variances, fit::stateVariance);
    Drift drift = before.after(fit);
    return new Yardstick(drift.newest(), variances, drift);
  }

  /** This yardstick after one more scan. */
  Yardstick after(Problem problem, State near) {
    if (problem.equations().hasBiasedMeters()) {
      // A bias does not average out.
      return of(problem, near);
    }
    Yardstick fit = of(Residuals.of(problem, near), drift);
    double[] noise = fit.drift.processNoise();
    double[] toMemory = state.minus(fit.state);
    double[] step = new double[toMemory.length];
    double[] narrowed = fit.variances.clone();
    for (int k = 0; k < noise.length; k++) {
      double own = fit.variances[k];
      double kept = own > 0 ? own / (own + variances[k] + MARGIN * noise[k] * own) : 0;
      step[k] = kept * toMemory[k];
      narrowed[k] *= 1 - kept;
    }
    return new Yardstick(fit.state.plus(step), narrowed, fit.drift);
  }

  Yardstick plus(double[] step) {
    return new Yardstick(state.plus(step), variances, drift.plus(step));
  }

  /** The variances of another state's errors. */
  double[] variancesOf(State other) {
    double[] apart = other.minus(state);
    return ScanFit.widened(variances, apart);
  }
}
