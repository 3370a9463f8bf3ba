package org.truebus.engine.internal.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;

/**
 * Least squares without the meters that do not fit. The engine judges models with it, since it is
 * the same whatever the user's estimator and scheme. It names no meter in a result.
 *
 * @param all the problem with every usable meter
 * @param bad the meters that the estimate leaves out
 */
public record RobustFit(Problem all, Estimate estimate, BitSet bad) {
  private static final int PASSES = 12;
  private static final int SUSPECTS = 1500;

  /** Beside a much larger error, a small one is lost in the error of the linearization. */
  private static final double RANGE_OF_A_PASS = 0.1;

  /** The fit without some meters or, if it cannot do without them, with all. */
  public static RobustFit without(
      BitSet doubted, Problem all, Optional<State> start, Cancellation cancellation) {
    int[] out = doubted.stream().filter(all::isInUse).toArray();
    Problem rest = out.length > 0 && all.staysObservableWithout(out) ? all.without(out) : all;
    LeastSquares solver = new LeastSquares(1e-6, 25);
    Estimate estimate =
        start
            .map(state -> solver.solve(rest, state, cancellation))
            .filter(Estimate::isRealistic)
            .orElseGet(() -> solver.solve(rest, cancellation));
    BitSet bad = new BitSet();
    IntStream.of(out).filter(i -> !rest.isInUse(i)).forEach(bad::set);
    return new RobustFit(all, estimate, bad);
  }

  /** This fit once no meter in use is above a threshold, and none that is left out is below it. */
  public RobustFit settled(double threshold, Cancellation cancellation) {
    RobustFit fit = this;
    BitSet takenBack = new BitSet();
    int most = SUSPECTS;
    for (int pass = 0; pass < PASSES && fit.estimate.converged(); pass++) {
      BitSet next = (BitSet) fit.bad.clone();
      int[] worst = IntStream.of(fit.worst(threshold)).limit(most).toArray();
      IntStream.of(worst).forEach(next::set);
      if (worst.length == 0) {
        Residuals residuals = fit.estimate.residuals();
        // Once each, or two that contradict each other would come and go for ever.
        fit.bad.stream()
            .filter(i -> !takenBack.get(i) && Math.abs(residuals.normalized(i)) <= threshold)
            .forEach(
                i -> {
                  next.clear(i);
                  takenBack.set(i);
                });
      }
      if (next.equals(fit.bad)) {
        break;
      }
      RobustFit trial = without(next, all, Optional.of(fit.estimate.state()), cancellation);
      boolean isSound =
          trial.estimate.isRealistic() || trial.estimate.converged() && !fit.estimate.isRealistic();
      if (!isSound && worst.length < 2) {
        break;
      }
      fit = isSound ? trial : fit;
      most = isSound ? SUSPECTS : worst.length / 2;
    }
    return fit;
  }

  /** The meters that elimination would remove next, as far as the rest can do without them. */
  int[] worst(double threshold) {
    Suspects suspects = Suspects.above(estimate.residuals(), threshold, SUSPECTS);
    double floor = RANGE_OF_A_PASS * suspects.largest();
    IntStream.Builder found = IntStream.builder();
    while (suspects.hasNext() && suspects.largest() > floor) {
      found.add(suspects.removeWorst());
    }
    int[] meters = found.build().toArray();
    while (meters.length > 0 && !estimate.problem().staysObservableWithout(meters)) {
      meters = Arrays.copyOf(meters, meters.length / 2);
    }
    return meters;
  }

  /**
   * The objective, in which no error counts for more than the threshold squared, whether its meter
   * can be spared or not.
   */
  public static double cappedObjective(Residuals residuals, double threshold) {
    double objective = residuals.objective();
    Suspects kept = Suspects.above(residuals, threshold, SUSPECTS);
    while (kept.largest() > threshold) {
      objective -= kept.largest() * kept.largest() - threshold * threshold;
      kept.removeWorst();
    }
    return objective;
  }
}
