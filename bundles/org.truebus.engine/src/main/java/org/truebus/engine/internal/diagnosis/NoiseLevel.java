package org.truebus.engine.internal.diagnosis;

import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;

/**
 * By how much the readings of a whole network are noisier than their sigmas say. Against sigmas
 * that are far too small every other meter would look bad, so the threshold is raised by this
 * factor.
 */
public final class NoiseLevel {
  /** In a smaller network, a few faults can move most of the residuals. */
  private static final int LEAST_REDUNDANCY = 200;

  private static final int LARGE = 1000;
  private static final double NOTICEABLE_IF_SMALL = 2.5;

  private static final double NOTICEABLE = 1.25;

  /** The median size of a standard normal number. */
  private static final double MEDIAN = 0.6745;

  private NoiseLevel() {}

  /** The factor, from the median normalized residual; exactly 1 if it is not noticeable. */
  public static double of(Estimate estimate) {
    Problem problem = estimate.problem();
    int redundancy = problem.inUseCount() - problem.freeStateCount();
    if (redundancy < LEAST_REDUNDANCY
        || estimate.residuals().objective() < NOTICEABLE * NOTICEABLE * redundancy) {
      return 1;
    }
    Residuals residuals = estimate.residuals();
    double[] sizes =
        problem
            .metersInUse()
            .mapToDouble(i -> Math.abs(residuals.normalized(i)))
            .filter(Double::isFinite)
            .toArray();
    double level = new Median().evaluate(sizes) / MEDIAN;
    return level >= (redundancy < LARGE ? NOTICEABLE_IF_SMALL : NOTICEABLE) ? level : 1;
  }

  public static Finding finding(double level) {
    String message =
        "Throughout the network the readings disagree about %s times as much as their sigmas allow. The threshold for bad meters was raised to match; the sigmas of the state are too small by as much."
            .formatted(Phrases.rounded(level, 2));
    return Finding.general(Finding.Kind.PLAUSIBILITY, message).withValue(level);
  }
}
