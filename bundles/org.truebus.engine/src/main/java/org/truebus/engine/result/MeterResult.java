package org.truebus.engine.result;

import java.util.Locale;

/**
 * A reading beside its estimate, in the meter's own unit. What is lost or undetermined is NaN.
 *
 * @param estimate for a bad, lost or unused meter, what it should have read
 * @param residual value minus estimate
 * @param normalizedResidual the residual over its own standard deviation
 */
public record MeterResult(
    String id,
    double value,
    double estimate,
    double residual,
    double normalizedResidual,
    State status) {

  /** The part that a meter played. */
  public enum State {
    GOOD,
    BAD,
    /** In use, but no other meter checks it. */
    CRITICAL,
    UNUSED;

    private final String code = name().toLowerCase(Locale.ROOT);

    /** The name of this status in JSON. */
    public String code() {
      return code;
    }
  }
}
