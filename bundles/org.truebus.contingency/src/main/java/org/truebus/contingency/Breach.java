package org.truebus.contingency;

import java.util.Optional;
import org.truebus.core.estimation.Significance;
import org.truebus.engine.result.Violation;

/**
 * A limit that is broken, or that the true state may break though the estimate does not.
 *
 * @param before the value before the outage or action; NaN where there was no voltage
 * @param sigma the standard deviation of the value; NaN from a load flow
 * @param advice for one that {@link #isDoubtful is doubtful}, if any meter would help
 */
public record Breach(
    Limit limit, double value, double before, double sigma, Optional<Advice> advice) {

  /** Within so many sigmas of its limit, a value's probability is between 5% and 95%. */
  static final double DOUBT = 1.645;

  /** How a broken limit stood before. */
  public enum Trend {
    NEW,
    /** It was broken, and has gained a point of severity or more. */
    WORSE,
    STANDING
  }

  /** Whether the value itself is beyond the limit. */
  public boolean isViolation() {
    return limit.isBrokenBy(value);
  }

  /** That the true state breaks the limit; NaN from a load flow. */
  public double probability() {
    return sigma == 0 ? (isViolation() ? 1 : 0) : Significance.normal(limit.excess(value) / sigma);
  }

  /** Whether that is between 5% and 95%. */
  public boolean isDoubtful() {
    return Math.abs(limit.excess(value)) < DOUBT * sigma;
  }

  public Trend trend() {
    if (!limit.isBrokenBy(before)) {
      return Trend.NEW;
    }
    return limit.points(value) - limit.points(before) >= 1 ? Trend.WORSE : Trend.STANDING;
  }

  /** The points that it has gained; none if it is standing. */
  public double severity() {
    return trend() == Trend.STANDING ? 0 : limit.points(value) - limit.points(before);
  }

  /** As an estimate or a load flow reports it. */
  public Violation violation() {
    return new Violation(
        limit.kind(), limit.subject(), limit.element(), value, limit.bound(), probability());
  }
}
