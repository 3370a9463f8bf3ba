package org.truebus.estimator.sequential.internal;

import java.util.List;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Van Overbeek's method B: a Kalman filter that keeps only the diagonal of its covariance. */
public final class Sequential implements Estimator {
  static final Option<Double> PROCESS_SIGMA =
      Option.number(
          "process-sigma",
          1e-4,
          0,
          1,
          "How far an angle (rad) or a magnitude (pu) typically moves from scan to scan");
  static final Option<String> COVARIANCE =
      Option.choice(
          "covariance",
          List.of("carry", "reset"),
          "Between scans, add the process noise to each variance, or reset it to reset-sigma²");
  static final Option<Double> RESET_SIGMA =
      Option.number(
          "reset-sigma",
          3e-4,
          1e-9,
          1,
          "The standard deviation that covariance=reset gives a state");
  static final Option<String> ORDER =
      Option.choice(
          "order",
          List.of("stiffest-last", "voltages-first", "flows-first", "file"),
          "By the admittance that a meter sees; voltages, injections, then flows; the reverse;"
              + " or as the meters are listed");
  static final Option<Double> CRITICAL_LOSS =
      Option.number(
          "critical-loss",
          0,
          0,
          Double.MAX_VALUE,
          "Make no further pass once the objective is below this; 0 takes the chi-square limit");
  static final Option<Integer> PASSES =
      Option.integer("max-iterations", 1, 1, 10_000, "The most passes over one scan's meters");
  static final Option<Boolean> RESTART =
      Option.flag("restart", true, "Start afresh when the readings rule the filtered state out");

  @Override
  public List<Option<?>> options() {
    return List.of(PROCESS_SIGMA, COVARIANCE, RESET_SIGMA, ORDER, CRITICAL_LOSS, PASSES, RESTART);
  }

  @Override
  public boolean dependsOnMeterOrder(Settings settings) {
    return settings.get(ORDER).equals("file");
  }

  @Override
  public boolean isFilter() {
    return true;
  }

  @Override
  public Session open(Settings settings) {
    return new DiagonalFilter(settings);
  }
}
