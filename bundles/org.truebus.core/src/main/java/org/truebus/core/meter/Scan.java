package org.truebus.core.meter;

import java.util.List;

/**
 * The readings of a list of meters at one time, in per unit and radians. Immutable. Scans that
 * share one list of meters (take it from {@link #meters}) share the work of analysing it.
 */
public final class Scan {
  private final String time;
  private final List<Meter> meters;
  private final double[] values;
  private final double[] sigmas;

  /**
   * Makes a scan.
   *
   * @param time ISO 8601, a number of seconds, or empty
   * @param values NaN for a lost reading
   * @param sigmas standard deviations of the noise; 0 makes a power reading an exact constraint
   * @throws IllegalArgumentException if a reading is infinite or has no usable sigma
   */
  public Scan(String time, List<Meter> meters, double[] values, double[] sigmas) {
    if (values.length != meters.size() || sigmas.length != meters.size()) {
      throw new IllegalArgumentException("a scan needs one value and one sigma for each meter");
    }
    this.time = time;
    this.meters = List.copyOf(meters);
    this.values = values.clone();
    this.sigmas = sigmas.clone();
    for (int i = 0; i < values.length; i++) {
      if (!isLost(i)) {
        requireUsable(i);
      }
    }
  }

  private void requireUsable(int i) {
    double sigma = sigmas[i];
    if (Double.isInfinite(values[i])) {
      throw new IllegalArgumentException("meter " + meter(i).id() + " reads " + values[i]);
    }
    if (!Double.isFinite(sigma) || sigma < 0 || sigma == 0 && !meter(i).type().isPower()) {
      throw new IllegalArgumentException("meter " + meter(i).id() + " has sigma " + sigma);
    }
  }

  /** ISO 8601, a number of seconds, or empty when the scan has no time. */
  public String time() {
    return time;
  }

  public List<Meter> meters() {
    return meters;
  }

  public Meter meter(int index) {
    return meters.get(index);
  }

  public int size() {
    return values.length;
  }

  public double value(int meter) {
    return values[meter];
  }

  public double sigma(int meter) {
    return sigmas[meter];
  }

  public boolean isLost(int meter) {
    return Double.isNaN(values[meter]);
  }

  /** A copy of all readings. */
  public double[] values() {
    return values.clone();
  }

  /** A copy of all sigmas. */
  public double[] sigmas() {
    return sigmas.clone();
  }

  /** The same meters with other readings. */
  public Scan withValues(double[] others) {
    return new Scan(time, meters, others, sigmas);
  }

  /** The same readings with other sigmas. */
  public Scan withSigmas(double[] others) {
    return new Scan(time, meters, values, others);
  }

  /** This scan with one reading changed. */
  public Scan withValue(int meter, double value) {
    double[] changed = values();
    changed[meter] = value;
    return withValues(changed);
  }
}
