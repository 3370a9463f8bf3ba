package org.truebus.audit.internal.calibration;

import java.util.List;

/**
 * An error far beyond the ordinary.
 *
 * @param error its number in the {@link Tuning}
 * @param odds 2 ln of its odds against no fault
 * @param confidence the probability that it is this fault, and neither a rival nor none
 * @param rivals the faults that would explain the readings about as well, the likeliest first
 */
public record Fault(
    int error, Likelihood size, double odds, double confidence, List<Rival> rivals) {
  /** A reversed meter may be this far from a ratio of -1, as any meter may be from 1. */
  private static final double ORDINARY = 0.03;

  /** Another fault, with 2 ln of its odds against none. */
  public record Rival(int error, double odds) {}

  /** Whether a gain of this size is that of reversed polarity. */
  public boolean isReversal() {
    return Math.abs(size.estimate() - Priors.REVERSED) < Math.min(0.5, ORDINARY + 3 * size.sigma());
  }
}
