package org.truebus.io;

import org.truebus.core.meter.Unit;

/**
 * How accurate a meter is, in its own unit.
 *
 * @param sigma the standard deviation; NaN if the percentages give it
 */
public record Accuracy(
    double sigma, double percentOfReading, double percentOfScale, double fullScale) {

  /** A fixed standard deviation. */
  public static Accuracy of(double sigma) {
    return new Accuracy(sigma, 0, 0, 0);
  }

  /** Whether it says how accurate the meter is. */
  public boolean isKnown() {
    return !Double.isNaN(sigma) || percentOfReading > 0 || percentOfScale * fullScale > 0;
  }

  /**
   * The standard deviation of a reading. A meter with only a percentage of its reading would be
   * exact when it reads zero, so its reading counts as at least 0.01 of its unit (0.0001 of the
   * large units pu, kA and rad).
   */
  public double sigmaAt(double reading, Unit unit) {
    if (!Double.isNaN(sigma)) {
      return sigma;
    }
    double fixed = percentOfScale * fullScale;
    boolean large = unit == Unit.PU || unit == Unit.KA || unit == Unit.RADIAN;
    double least = large ? 1e-4 : 1e-2;
    double size = Double.isNaN(reading) ? 0 : Math.abs(reading);
    return (percentOfReading * (fixed > 0 ? size : Math.max(size, least)) + fixed) / 100;
  }
}
