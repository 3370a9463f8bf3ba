package org.truebus.estimator.linearphasor.internal;

import java.util.List;
import java.util.Set;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Weighted least squares on phasors, whose equations are linear in rectangular coordinates. */
public final class LinearPhasor implements Estimator {
  static final Option<String> WEIGHTS =
      Option.choice(
          "weights",
          List.of("kept", "fresh"),
          "Keep the factorized gain while its weights suit the phasors, or factorize for each scan");

  @Override
  public List<Option<?>> options() {
    return List.of(WEIGHTS);
  }

  @Override
  public Set<MeterType> neededTypes() {
    return Set.of(MeterType.VA);
  }

  @Override
  public Session open(Settings settings) {
    return new PhasorFitter("kept".equals(settings.get(WEIGHTS)));
  }
}
