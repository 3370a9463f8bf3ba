package org.truebus.estimator.kalman.internal;

import java.util.List;
import java.util.Locale;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;

/** Stuart's Kalman filter: a random-walk state, and meter biases allowed for but not estimated. */
public final class Kalman implements Estimator {
  /** Two for each node and each closed switch, and for some metered units. */
  static final int MOST_STATES = 1_000;

  static final int MOST_METERS = 3_000;

  static final Option<Double> PROCESS_SIGMA =
      Option.number(
          "process-sigma",
          1e-4,
          0,
          1,
          "How far an angle (rad) or a magnitude (pu) typically moves from scan to scan");
  static final Option<String> PROCESS_NOISE =
      Option.choice(
          "process-noise",
          List.of("auto", "adaptive", "fixed"),
          "Add to process-sigma what the scans show of the state's movement, or keep to it;"
              + " auto adapts unless process-sigma is given");
  static final Option<String> BIAS =
      Option.choice(
          "bias",
          List.of("allow", "ignore"),
          "Allow for each meter's bias_sigma, or take every error to be white noise");
  static final Option<Boolean> RESTART =
      Option.flag("restart", true, "Start afresh when the readings rule the filtered state out");

  @Override
  public List<Option<?>> options() {
    return List.of(PROCESS_SIGMA, PROCESS_NOISE, BIAS, RESTART);
  }

  @Override
  public boolean isFilter() {
    return true;
  }

  @Override
  public Session open(Settings settings) {
    return new Filter(settings);
  }

  /** Refuses a problem whose dense matrices would take too long. */
  static void requireSmall(int states, int meters) {
    if (states > MOST_STATES || meters > MOST_METERS) {
      throw new RefusalException(
          String.format(
              Locale.ROOT,
              "kalman keeps dense matrices, so its limit is %,d buses and %,d meters, but this scan"
                  + " has %,d and %,d. Use tracking or sequential for a series, or wls or lav for"
                  + " each scan alone",
              MOST_STATES / 2,
              MOST_METERS,
              states / 2,
              meters));
    }
  }
}
