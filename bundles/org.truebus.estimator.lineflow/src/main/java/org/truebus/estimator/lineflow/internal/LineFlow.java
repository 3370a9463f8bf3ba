package org.truebus.estimator.lineflow.internal;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Dopazo's method, with Porretta and Dhillon's weight for each terminal. */
public final class LineFlow implements Estimator {
  static final Option<String> REFERENCES =
      Option.text(
          "references",
          "",
          "The buses whose voltmeters set the voltage level, separated by commas, or 'all';"
              + " by default the reference bus");
  static final Option<Double> TOLERANCE =
      Option.number(
          "tolerance",
          1e-8,
          1e-14,
          1,
          "Stop when no angle (rad) or magnitude (pu) moves this much");
  static final Option<Integer> ITERATIONS =
      Option.integer("max-iterations", 100, 1, 10_000, "Give up after this many iterations");

  @Override
  public List<Option<?>> options() {
    return List.of(REFERENCES, TOLERANCE, ITERATIONS);
  }

  @Override
  public Set<MeterType> meterTypes() {
    return EnumSet.of(MeterType.V, MeterType.P, MeterType.Q);
  }

  @Override
  public Session open(Settings settings) {
    return new DropFitter(settings);
  }
}
