package org.truebus.io.feed;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.ReadOptions;

/**
 * When the scans of an export or a live feed fall, and for how long a reading counts. In seconds.
 *
 * @param interval 0 if each time of the export is a scan
 */
public record Cadence(double interval, double maxAge) {
  /** A point that is polled once an interval may then be late, or miss a poll or two. */
  private static final int INTERVALS_HELD = 3;

  /** The seconds since 1970 are no finer than this in a double. */
  private static final double TOLERANCE = 1e-6;

  private static final Pattern FRACTION = Pattern.compile("(\\d{1,6})/([1-9]\\d{0,5})");

  private static final Option<Double> AGE =
      Option.number(ReadOptions.MAX_AGE.key(), 0, 0, 1e10, "");

  /** From the values of {@link ReadOptions#INTERVAL} and {@link ReadOptions#MAX_AGE}. */
  public static Cadence of(Settings settings) {
    return of(settings, 0);
  }

  /**
   * As {@link #of(Settings)}. The interval may also be a fraction, such as {@code 1/60}.
   *
   * @param shortestAge a reading holds for at least this long, unless the settings say how long
   */
  public static Cadence of(Settings settings, double shortestAge) {
    double interval = interval(settings);
    String age = settings.get(ReadOptions.MAX_AGE);
    boolean auto = age.isEmpty() || ReadOptions.AUTO.equalsIgnoreCase(age);
    return new Cadence(
        interval, auto ? Math.max(shortestAge, INTERVALS_HELD * interval) : AGE.parse(age));
  }

  private static double interval(Settings settings) {
    Matcher fraction =
        FRACTION.matcher(settings.given().getOrDefault(ReadOptions.INTERVAL.key(), "").strip());
    return fraction.matches()
        ? Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2))
        : settings.get(ReadOptions.INTERVAL);
  }

  public boolean isRegular() {
    return interval > 0;
  }

  /** Whether a reading may count in a scan that is later than itself. */
  public boolean holds() {
    return isRegular() || maxAge > 0;
  }

  /** The time of the first scan in which a value of this time counts. */
  public double due(double time) {
    return isRegular() ? Math.ceil((time - TOLERANCE) / interval) * interval : time;
  }

  /** The time of the regular scan that follows another. */
  public double after(double scan) {
    return due(scan + interval / 2);
  }

  public boolean isFresh(double reading, double scan) {
    return scan - reading <= (holds() ? maxAge + TOLERANCE : 0);
  }
}
