package org.truebus.core.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.truebus.core.grid.State;

/**
 * How fast each voltage moves, as the recent scans show it, each fitted alone. A filter has no part
 * in those fits, so its lag cannot hide a movement, and a constant bias drops out of their slope.
 * Immutable.
 */
public final class Drift {
  /** The record before the first scan. */
  public static final Drift NONE = new Drift(List.of());

  private static final int SCANS_KEPT = 48;

  /**
   * A slope over fewer than all the scans counts only beyond this many of its variances. There are
   * many such spans, and noise would make one of them steep.
   */
  private static final double SIGNIFICANT = 7;

  /** The newest comes first. */
  private final List<Fit> fits;

  /** A weight is one over a variance, or 0 for a number that the scan does not determine. */
  private record Fit(State state, double[] weights) {}

  private Drift(List<Fit> fits) {
    this.fits = fits;
  }

  /** This record with one more scan. */
  public Drift after(Residuals fit) {
    double[] weights = new double[2 * fit.problem().topology().nodeCount()];
    for (int k = 0; k < weights.length; k++) {
      double variance = fit.stateVariance(k);
      weights[k] = variance > 0 ? 1 / variance : 0;
    }
    List<Fit> more = new ArrayList<>(fits.subList(0, Math.min(fits.size(), SCANS_KEPT - 1)));
    State near = fit.gain().state();
    more.add(0, new Fit(near.plus(fit.gain().step(fit.problem(), near)), weights));
    return new Drift(more);
  }

  /** This record with every state moved by one step. */
  public Drift plus(double[] step) {
    return new Drift(fits.stream().map(fit -> new Fit(fit.state.plus(step), fit.weights)).toList());
  }

  /** This record of only some of the state's numbers. */
  public Drift keeping(IntPredicate kept) {
    List<Fit> masked = new ArrayList<>();
    for (Fit fit : fits) {
      double[] weights = new double[fit.weights.length];
      Arrays.setAll(weights, k -> kept.test(k) ? fit.weights[k] : 0);
      masked.add(new Fit(fit.state, weights));
    }
    return new Drift(masked);
  }

  /** The least-squares state of the last scan. */
  public State newest() {
    return fits.get(0).state;
  }

  /**
   * For each angle and magnitude, the process noise with which a filter's variance covers its lag
   * behind a steady ramp, as a multiple of the variance of the last scan's fit.
   */
  public double[] processNoise() {
    Fit newest = fits.get(0);
    List<double[]> offsets = fits.stream().map(fit -> fit.state.minus(newest.state)).toList();
    double[] noise = new double[newest.weights.length];
    Arrays.setAll(noise, k -> toFollow(squaredSlope(k, offsets) * newest.weights[k]));
    return noise;
  }

  /**
   * With a gain K on a ramp of d a scan, the variance covers the lag where d² = K³/((1 − K)(2 − K))
   * and the noise is K²/(1 − K). This is the sum of its limits for a slow and for a fast ramp.
   */
  private static double toFollow(double squaredSpeed) {
    return Math.cbrt(4 * squaredSpeed * squaredSpeed) + squaredSpeed;
  }

  /** The steepest of the straight lines through the last two fits, the last three, and so on. */
  private double squaredSlope(int k, List<double[]> offsets) {
    double total = 0;
    double meanAge = 0;
    double spread = 0;
    double meanOffset = 0;
    double covariance = 0;
    double slope = 0;
    double steepest = 0;
    for (int age = 0; age < fits.size(); age++) {
      double weight = fits.get(age).weights[k];
      if (weight > 0) {
        double offset = offsets.get(age)[k];
        double beyond = age - meanAge;
        total += weight;
        meanAge += beyond * (weight / total);
        meanOffset += (offset - meanOffset) * (weight / total);
        spread += weight * beyond * (age - meanAge);
        covariance += weight * beyond * (offset - meanOffset);
      }
      if (spread > 0) {
        slope = covariance / spread;
        steepest = Math.max(steepest, slope * slope - SIGNIFICANT / spread);
      }
    }
    return Math.max(steepest, slope * slope);
  }
}
