package org.truebus.engine.internal.solve;

import java.util.BitSet;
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

  /** Levels within this factor of each other are the same. */
  private static final double SAME = 1.1;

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
    RobustFit fit = new RobustFit(problem, estimate, new BitSet());
    double level = median(estimate.residuals());
    boolean falling = estimate.residuals().objective() > Math.pow(SAME * level, 2) * redundancy;
    while (falling && level >= noticeable) {
      fit = fit.settled(TRIM * level, cancellation);
      double before = level;
      level = median(fit.estimate().residuals());
      falling = SAME * level < before;
    }
    return level >= noticeable ? level : 1;
  }

  private static double median(Residuals residuals) {
    double[] sizes =
        residuals
            .problem()
            .metersInUse()
            .mapToDouble(i -> Math.abs(residuals.normalized(i)))
            .filter(Double::isFinite)
            .toArray();
    return new Median().evaluate(sizes) / MEDIAN;
  }
}
