package org.truebus.acceptance.service;

import java.util.concurrent.atomic.AtomicInteger;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;

/** Least squares, but each session breaks for good after a few estimates. */
public final class FlakyEstimator implements Estimator {
  @Override
  public Session open(Settings settings) {
    Session sound = new TrueBus().plugins().estimator("wls").create().open(settings);
    AtomicInteger calls = new AtomicInteger();
    return (problem, cancellation) -> {
      if (calls.incrementAndGet() > 10) {
        throw new IllegalStateException("worn out");
      }
      return sound.estimate(problem, cancellation);
    };
  }
}
