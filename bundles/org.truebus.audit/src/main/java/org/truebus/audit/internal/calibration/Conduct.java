package org.truebus.audit.internal.calibration;

import org.truebus.core.meter.Scan;

/** How one meter behaved in a pass, against what the other meters said. */
public final class Conduct {
  /** With less redundancy than this, an error of 40 sigmas would pass. */
  private static final double CHECKED = 0.01;

  /** An r.m.s. normalized residual that no sigma that is merely guessed explains. */
  private static final double CONTRADICTED = 3;

  /** A reading of less than this share of its quantity is as good as none. */
  private static final double NOTHING = 0.1;

  private int checked;
  private int badAsGiven;
  private int upsets;
  private double readingSquares;
  private double errorSquares;
  private double pulls;
  private double redundancies;
  private String firstUpset = "";
  private String lastUpset = "";
  private int held;
  private double heldMisfits;
  private double largestHeldError;

  /**
   * Takes in one scan.
   *
   * @param given the scan before it was tuned
   */
  void add(int meter, RobustFit fit, Scan given, boolean isHeld) {
    double variance = given.sigma(meter) * given.sigma(meter);
    double blur = fit.blurs()[meter];
    if (fit.redundancy(meter) < CHECKED) {
      return;
    }
    checked++;
    redundancies += fit.redundancy(meter);
    double error = given.value(meter) - fit.problem().value(meter) + fit.misfits()[meter];
    readingSquares += given.value(meter) * given.value(meter);
    errorSquares += error * error;
    badAsGiven += Math.abs(error) > RobustFit.GROSS * Math.sqrt(variance + blur) ? 1 : 0;
    // An error e moves the estimate by e × blur / (σ² + blur), whose own variance is σ² times that
    // share.
    pulls += error * error * blur / (variance + blur) / variance;
    if (isHeld) {
      held++;
      heldMisfits += fit.misfits()[meter] * fit.misfits()[meter] / (variance + blur);
      largestHeldError = Math.max(largestHeldError, Math.abs(error));
    } else if (fit.aside().get(meter)) {
      firstUpset = upsets++ == 0 ? given.time() : firstUpset;
      lastUpset = given.time();
    }
  }

  /** Whether it is mostly wrong, by far more than it reads. */
  boolean readsNothing() {
    return badShare() > 0.5 && readingSquares < NOTHING * NOTHING * errorSquares;
  }

  /** The scans in which other meters checked it. */
  public int checked() {
    return checked;
  }

  /** The mean share of its error that shows in its residual. */
  public double redundancy() {
    return checked == 0 ? 0 : redundancies / checked;
  }

  /** The share of the checked scans in which its reading, as given, was grossly wrong. */
  public double badShare() {
    return checked == 0 ? 0 : (double) badAsGiven / checked;
  }

  /**
   * How far its errors as given would move an estimate that trusted it: r.m.s., in the estimate's
   * sigmas.
   */
  public double harm() {
    return checked == 0 ? 0 : Math.sqrt(pulls / checked);
  }

  /** The scans in which it was grossly wrong even after tuning. */
  public int upsets() {
    return upsets;
  }

  public String firstUpset() {
    return firstUpset;
  }

  public String lastUpset() {
    return lastUpset;
  }

  /** Whether the other meters contradicted its reading while that stood still. */
  public boolean isHeldWrongly() {
    return heldMisfits > CONTRADICTED * CONTRADICTED * held;
  }

  public double largestHeldError() {
    return largestHeldError;
  }
}
