package org.truebus.core.meter;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The readings of a list of meters at one time, in per unit and radians. Immutable. Scans that
 * share one list of meters (take it from {@link #meters}) share the work of analysing it.
 */
public final class Scan {
  /** In pu. */
  private static final double INDUCED_VOLTAGE = 0.1;

  private final String time;
  private final List<Meter> meters;
  private final double[] values;
  private final double[] sigmas;

  /** Null for a good reading. It may be shorter than the scan, and is empty if all are good. */
  private final Flag[] flags;

  private final List<Indication> indications;

  /** A quality other than good, and the value that came with it. */
  private record Flag(Quality quality, double value) {}

  /**
   * Makes a scan.
   *
   * @param time ISO 8601, a number of seconds, or empty
   * @param values NaN for a lost reading
   * @param sigmas standard deviations of the noise; 0 makes a power reading an exact constraint
   * @throws IllegalArgumentException if a reading is infinite or has no usable sigma
   */
  public Scan(String time, List<Meter> meters, double[] values, double[] sigmas) {
    this(time, meters, values.clone(), sigmas.clone(), new Flag[0], List.of());
  }

  /** Scans share their arrays, which nothing changes. */
  private Scan(
      String time,
      List<Meter> meters,
      double[] values,
      double[] sigmas,
      Flag[] flags,
      List<Indication> indications) {
    if (values.length != meters.size() || sigmas.length != meters.size()) {
      throw new IllegalArgumentException("a scan needs one value and one sigma for each meter");
    }
    this.time = time;
    this.meters = List.copyOf(meters);
    this.values = values;
    this.sigmas = sigmas;
    this.flags = flags;
    this.indications = List.copyOf(indications);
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
    return new Scan(time, meters, others.clone(), sigmas, flags, indications);
  }

  /** The same readings with other sigmas. */
  public Scan withSigmas(double[] others) {
    return new Scan(time, meters, values, others.clone(), flags, indications);
  }

  /** This scan with one reading changed. */
  public Scan withValue(int meter, double value) {
    double[] changed = values();
    changed[meter] = value;
    return withValues(changed);
  }

  /**
   * What the source said of a reading. A bad one {@link #isLost}; a suspect one has a wider {@link
   * #sigma}.
   */
  public Quality quality(int meter) {
    return isFlagged(meter) ? flags[meter].quality() : Quality.GOOD;
  }

  private boolean isFlagged(int meter) {
    return meter >= 0 && meter < flags.length && flags[meter] != null;
  }

  /** The meters whose quality is not good, ascending. */
  public IntStream flagged() {
    return IntStream.range(0, flags.length).filter(this::isFlagged);
  }

  /** A reading's value, even if its quality is bad. */
  public double asRead(int meter) {
    return isLost(meter) && isFlagged(meter) ? flags[meter].value() : values[meter];
  }

  /**
   * This scan of good readings with the quality of each applied. An exact reading has no sigma to
   * widen, so a suspect one is taken as bad.
   */
  public Scan withQualities(IntFunction<Quality> qualities) {
    double[] used = values();
    double[] widened = sigmas();
    Flag[] all = Arrays.copyOf(flags, size());
    for (int i = 0; i < used.length; i++) {
      Quality quality = qualities.apply(i);
      if (quality != Quality.GOOD && all[i] == null) {
        boolean usable = quality == Quality.SUSPECT && sigmas[i] != 0;
        all[i] = new Flag(usable ? quality : Quality.BAD, values[i]);
        used[i] = usable ? values[i] : Double.NaN;
        widened[i] *= usable ? Quality.SUSPECT_WIDENING : 1;
      }
    }
    return new Scan(time, meters, used, widened, all, indications);
  }

  /** The statuses, taps and section counts that came with the readings. */
  public List<Indication> indications() {
    return indications;
  }

  /** The same readings with other statuses, taps and section counts. */
  public Scan withIndications(List<Indication> others) {
    return new Scan(time, meters, values, sigmas, flags, others);
  }

  /**
   * This scan followed by more readings.
   *
   * @param all its own meters, then the added ones
   */
  public Scan extendedTo(List<Meter> all, double[] moreValues, double[] moreSigmas) {
    return new Scan(
        time, all, joined(values, moreValues), joined(sigmas, moreSigmas), flags, indications);
  }

  private static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }

  /**
   * Whether a voltmeter shows no voltage. A disconnected bus may show a little, but a meter must be
   * sharp enough to rule out a live one.
   */
  public boolean showsNoVoltage(int meter) {
    return meter(meter).type() == MeterType.V
        && Math.abs(values[meter]) < INDUCED_VOLTAGE
        && values[meter] + 6 * sigmas[meter] < 1;
  }
}
