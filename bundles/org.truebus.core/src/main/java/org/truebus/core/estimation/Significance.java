package org.truebus.core.estimation;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.special.Erf;

/** The limits of the statistical tests: each is passed by 99 clean scans in 100. */
public final class Significance {
  private static final double FALSE_ALARMS = 0.01;
  private static final double LEAST_THRESHOLD = 3;

  /** A series asks for the same few limits in every scan, and each takes a search for a root. */
  private static final Map<Integer, Double> LIMITS = new ConcurrentHashMap<>();

  private Significance() {}

  /** The objective that clean readings rarely exceed, for at least one degree of freedom. */
  public static double chiSquareLimit(int degreesOfFreedom) {
    return LIMITS.computeIfAbsent(degreesOfFreedom, Significance::findLimit);
  }

  private static double findLimit(int degreesOfFreedom) {
    // It draws no samples, so it needs no random generator.
    return new ChiSquaredDistribution(null, degreesOfFreedom)
        .inverseCumulativeProbability(1 - FALSE_ALARMS);
  }

  /** The size that the largest of so many clean normalized residuals rarely exceeds; 3 or more. */
  public static double residualThreshold(int meters) {
    double bonferroni = Math.sqrt(2) * Erf.erfcInv(FALSE_ALARMS / Math.max(1, meters));
    return Math.max(LEAST_THRESHOLD, bonferroni);
  }

  /** Φ: the probability that a standard normal variable is below z; NaN for NaN. */
  public static double normal(double z) {
    return Double.isNaN(z) ? z : Erf.erfc(-z / Math.sqrt(2)) / 2;
  }
}
