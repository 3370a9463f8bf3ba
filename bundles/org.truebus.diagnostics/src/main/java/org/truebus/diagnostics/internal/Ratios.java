package org.truebus.diagnostics.internal;

import java.util.Arrays;
import java.util.Optional;

/**
 * The ratios of a class of readings to what they should be, and the one mistake that most share.
 */
final class Ratios {
  /** A mistake must account for this share of the readings that can be judged. */
  private static final double MAJORITY = 0.7;

  /** A mistake that most readings share cannot spare most of so many. */
  private static final int SAMPLE = 200;

  private final double[] factors;
  private final double tolerance;
  private final int[] votes;
  private int count;
  private int right;

  /**
   * Starts a count.
   *
   * @param tolerance a ratio votes for the nearest factor, if it is within this multiple of it
   * @param factors what the readings would be multiplied by, for each possible mistake
   */
  Ratios(double tolerance, double... factors) {
    this.tolerance = tolerance;
    this.factors = Arrays.stream(factors).filter(f -> f < 0 || f > 5 || f < 0.2).toArray();
    votes = new int[this.factors.length];
  }

  void add(double ratio) {
    count++;
    if (ratio > 1 / tolerance && ratio < tolerance) {
      right++;
      return;
    }
    int nearest = -1;
    double least = tolerance;
    for (int k = 0; k < factors.length; k++) {
      double apart = Math.max(ratio / factors[k], factors[k] / ratio);
      if (apart > 0 && apart < least) {
        least = apart;
        nearest = k;
      }
    }
    if (nearest >= 0) {
      votes[nearest]++;
    }
  }

  /** Whether enough readings could be judged to speak of a class. */
  boolean isConclusive() {
    return count > 1;
  }

  /** Whether most of the readings are as they should be. */
  boolean agree() {
    return isConclusive() && right >= MAJORITY * count;
  }

  /** Whether so many agree that the rest need not be asked. */
  boolean isSurelyRight() {
    return count >= SAMPLE && agree();
  }

  /** The factor by which most of the readings are wrong. */
  Optional<Double> mistake() {
    for (int k = 0; k < factors.length; k++) {
      if (isConclusive() && votes[k] >= MAJORITY * count) {
        return Optional.of(factors[k]);
      }
    }
    return Optional.empty();
  }
}
