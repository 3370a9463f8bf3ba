package org.truebus.engine.internal.prepare;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.truebus.core.meter.Meter;

/**
 * What the case expects a meter to read, as a function of the levels of load and generation.
 *
 * @param zone that of its bus, or {@link Zones#SEEN}
 * @param leastSigma what it is trusted to if its parts are idle
 * @param isWanted whether it becomes a pseudo-meter; the others only tell the level
 */
record Forecast(Meter meter, int zone, List<Part> parts, double leastSigma, boolean isWanted) {
  /** A load or generator is trusted to this share of its apparent power. */
  private static final double ERROR = 0.3;

  /** A low level may be load less hidden generation, so the sigmas do not follow it below this. */
  private static final double LOWEST_LEVEL = 0.25;

  /**
   * A way in which the day may differ from the case, with its usual size as a share of the case.
   */
  enum Cause {
    /** The hour and the season, which the power stations follow. */
    DEMAND(1),
    /** The weather, for generators that do not hold a voltage. */
    EMBEDDED_GENERATION(0.5),
    LOCAL_LOAD(0.3),
    LOCAL_POWER_FACTOR(0.2),
    LOCAL_GENERATION(0.3);

    final double sigma;

    Cause(double sigma) {
      this.sigma = sigma;
    }
  }

  /**
   * One unknown: how much a cause adds to the level of a zone, or of all with {@link Zones#SEEN}.
   */
  record Factor(Cause cause, int zone) {}

  /**
   * What one load or generator adds to the reading in the case.
   *
   * @param size its apparent power
   */
  record Part(double scheduled, double size, List<Factor> factors) {
    double level(ToDoubleFunction<Factor> amounts) {
      double level = 1;
      for (Factor factor : factors) {
        level += amounts.applyAsDouble(factor);
      }
      return level;
    }
  }

  double value(ToDoubleFunction<Factor> amounts) {
    return parts.stream().mapToDouble(part -> part.scheduled() * part.level(amounts)).sum();
  }

  double sigma(ToDoubleFunction<Factor> amounts) {
    double variance = 0;
    for (Part part : parts) {
      double level = Math.max(LOWEST_LEVEL, Math.abs(part.level(amounts)));
      variance += Math.pow(ERROR * part.size() * level, 2);
    }
    return Math.max(leastSigma, Math.sqrt(variance));
  }
}
