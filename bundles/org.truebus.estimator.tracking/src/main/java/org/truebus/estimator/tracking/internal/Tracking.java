package org.truebus.estimator.tracking.internal;

import java.util.List;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Van Overbeek's method A: least squares that does no more work in a scan than it must. */
public final class Tracking implements Estimator {
  static final Option<Double> DISTANCE =
      Option.number(
          "linearize-distance",
          0.01,
          0,
          Double.MAX_VALUE,
          "Factorize again once the angles (rad) and magnitudes (pu) have moved this far, in rms");
  static final Option<Double> CRITICAL_LOSS =
      Option.number(
          "critical-loss",
          0,
          0,
          Double.MAX_VALUE,
          "Stop once the objective is below this; 0 takes the scan's chi-square limit");
  static final Option<String> ON_DIVERGENCE =
      Option.choice(
          "on-divergence",
          List.of("recover", "stop", "continue"),
          "If a step raises the objective: go back to the last good state and take shorter steps,"
              + " go back and give the scan up, or go on");
  static final Option<Integer> FEWEST_ITERATIONS =
      Option.integer(
          "min-iterations", 1, 0, 10_000, "With 0, the last state stands while it still fits");
  static final Option<Integer> MOST_ITERATIONS =
      Option.integer("max-iterations", 20, 1, 10_000, "Take a scan to diverge after this many");

  @Override
  public List<Option<?>> options() {
    return List.of(DISTANCE, CRITICAL_LOSS, ON_DIVERGENCE, FEWEST_ITERATIONS, MOST_ITERATIONS);
  }

  @Override
  public Session open(Settings settings) {
    return new Tracker(settings);
  }
}
