package org.truebus.studies.internal.simulation;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The load of a winter weekday, as a share of its evening peak. */
final class LoadCurve {
  static final int HOURS = 24;
  static final double TROUGH = 0.62;

  private static final double[] HOURLY = {
    0.7, 0.66, 0.63, TROUGH, 0.63, 0.67, 0.76, 0.87, 0.92, 0.93, 0.93, 0.92, 0.91, 0.9, 0.89, 0.9,
    0.93, 0.98, 1, 0.98, 0.94, 0.89, 0.82, 0.75, 0.7
  };

  private LoadCurve() {}

  /** The load during an hour, from 0 to 23. */
  static double at(int hour) {
    return HOURLY[hour];
  }

  /** The curve as the text of {@link Ramps#RAMP}, for a day that lasts so many seconds. */
  static String asRamp(double seconds) {
    return IntStream.rangeClosed(0, HOURS)
        .mapToObj(hour -> seconds * hour / HOURS + ":" + HOURLY[hour])
        .collect(Collectors.joining(","));
  }
}
