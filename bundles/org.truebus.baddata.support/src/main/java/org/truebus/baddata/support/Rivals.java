package org.truebus.baddata.support;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;

/**
 * The meters that, set aside in place of an accused one, would explain the readings about as well.
 *
 * @param acquits whether one of them explains the readings just as well, or better
 */
record Rivals(int accused, List<Integer> others, boolean acquits) {
  /** A rival that leaves this much more objective is a tenth as likely. */
  private static final double PLAUSIBLE = 4.6;

  private static final double TOSS_UP = 0.2;

  /** Finds the rivals of a meter that is set aside, by taking it back to first order. */
  static Rivals of(Examination current, int accused) {
    current.cancellation().check();
    Residuals residuals = current.residuals();
    double[] covariances = covariancesWith(residuals, accused);
    double error = residuals.residual(accused);
    double variance = residuals.variance(accused);
    List<Integer> others = new ArrayList<>();
    boolean acquits = false;
    Problem problem = residuals.problem();
    for (int i : problem.metersInUse().filter(i -> !problem.isExact(i)).toArray()) {
      double share = covariances[i] / variance;
      double residual = residuals.residual(i) - share * error;
      double own = residuals.variance(i) + share * covariances[i];
      double explained = residual * residual / own;
      // A meter that is bad in its own right is no rival: it would leave the accused's error.
      double apart = current.size(i) * current.size(i);
      double left = error * error / variance + apart - explained;
      boolean linked = own * Separable.BARELY > problem.sigma(i) * problem.sigma(i);
      double extra = left - apart;
      if (linked && extra < PLAUSIBLE && left < current.threshold() * current.threshold()) {
        others.add(i);
        acquits |= extra < TOSS_UP;
      }
    }
    return new Rivals(accused, others, acquits);
  }

  private static double[] covariancesWith(Residuals residuals, int meter) {
    int count = residuals.problem().meterCount();
    if (!residuals.problem().modelError().isNone()) {
      // Readings also covary through the branches' errors, which the state does not hold.
      return IntStream.range(0, count)
          .mapToDouble(i -> residuals.estimateCovariance(meter, i))
          .toArray();
    }
    double[] unit = new double[count];
    unit[meter] = 1;
    Jacobian jacobian = residuals.gain().jacobian();
    return jacobian.times(residuals.gain().solve(jacobian.transposeTimes(unit)));
  }

  /** The accused and its rivals. */
  Set<Integer> group() {
    Set<Integer> group = new LinkedHashSet<>(List.of(accused));
    group.addAll(others);
    return group;
  }
}
