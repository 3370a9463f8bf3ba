package org.truebus.engine.internal.solve;

import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.Cancellation;

/**
 * By how much the readings of a whole network are noisier than their sigmas say. Against sigmas
 * that are far too small, every other meter would look bad.
 */
public final class NoiseLevel {
  /** In a smaller network, a few faults can move most of the residuals. */
  private static final int LEAST_REDUNDANCY = 200;

  private static final int LARGE = 1000;
  private static final double NOTICEABLE_IF_SMALL = 2.5;
  private static final double NOTICEABLE = 1.25;

  /** The median size of a standard normal number. */
  private static final double MEDIAN = 0.6745;

  /** Cutting a normal distribution off at so many sigmas hardly moves its median. */
  private static final double TRIM = 2.5;

  /** At a bus with a dozen meters, noise alone seldom reaches so many sigmas. */
  private static final double OUTLIER = 3.5;

  /** Levels within this factor of each other are the same. */
  private static final double SAME = 1.1;

  private static final int PASSES = 30;

  private NoiseLevel() {}

  /**
   * The factor; exactly 1 if it is not noticeable. Many bad meters raise the median too, since each
   * spreads to its neighbours. But the median then falls each time that the worst are left out.
   */
  public static double of(Estimate estimate, Cancellation cancellation) {
    Problem problem = estimate.problem();
    int redundancy = problem.inUseCount() - problem.freeStateCount();
    if (redundancy < LEAST_REDUNDANCY
        || estimate.residuals().objective() < NOTICEABLE * NOTICEABLE * redundancy) {
      return 1;
    }
    double noticeable = redundancy < LARGE ? NOTICEABLE_IF_SMALL : NOTICEABLE;
    if (isMostlyWithin(estimate.residuals(), MEDIAN * noticeable)) {
      return 1;
    }
    RobustFit fit = new RobustFit(problem, estimate, new BitSet());
    double level = median(estimate.residuals());
    if (isCalmAwayFromOutliers(estimate.residuals(), level, noticeable)) {
      return 1;
    }
    for (int pass = 0; pass < PASSES && level >= noticeable && hasOutliers(fit, level); pass++) {
      RobustFit trimmed = trimmed(fit, TRIM * level, cancellation);
      if (!trimmed.estimate().converged() || trimmed.bad().equals(fit.bad())) {
        break;
      }
      fit = trimmed;
      level = median(fit.estimate().residuals());
    }
    return level >= noticeable ? level : 1;
  }

  /** Counting shows that the median is small much sooner than finding it would. */
  private static boolean isMostlyWithin(Residuals residuals, double size) {
    int lead = 0;
    for (int i = 0; i < residuals.problem().meterCount(); i++) {
      double own = residuals.problem().isInUse(i) ? Math.abs(residuals.normalized(i)) : Double.NaN;
      lead += (own < size ? 1 : 0) - (own >= size ? 1 : 0);
    }
    return lead > 0;
  }

  /** Sigmas that are too small throughout are so at the buses without an outlier, too. */
  private static boolean isCalmAwayFromOutliers(
      Residuals residuals, double level, double noticeable) {
    Problem problem = residuals.problem();
    BitSet troubled = new BitSet();
    residuals.above(OUTLIER * level).forEach(i -> troubled.set(problem.meter(i).bus()));
    return median(
            residuals, problem.metersInUse().filter(i -> !troubled.get(problem.meter(i).bus())))
        < noticeable;
  }

  /** Noise that is larger throughout raises the mean square no more than it does the median. */
  private static boolean hasOutliers(RobustFit fit, double level) {
    Residuals residuals = fit.estimate().residuals();
    return residuals.objective() > Math.pow(SAME * level, 2) * residuals.degreesOfFreedom();
  }

  /** One pass of elimination. The level need not wait for the last bad meter. */
  private static RobustFit trimmed(RobustFit fit, double threshold, Cancellation cancellation) {
    BitSet bad = (BitSet) fit.bad().clone();
    IntStream.of(fit.worst(threshold)).forEach(bad::set);
    return RobustFit.without(bad, fit.all(), Optional.of(fit.estimate().state()), cancellation);
  }

  private static double median(Residuals residuals) {
    return median(residuals, residuals.problem().metersInUse());
  }

  private static double median(Residuals residuals, IntStream meters) {
    double[] sizes =
        meters
            .mapToDouble(i -> Math.abs(residuals.normalized(i)))
            .filter(Double::isFinite)
            .toArray();
    return new Median().evaluate(sizes) / MEDIAN;
  }
}
