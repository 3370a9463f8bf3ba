package org.truebus.engine.result;

import java.util.Locale;

/**
 * The voltage and injection of a bus, in pu, degrees, MW and Mvar. What the data do not determine
 * is NaN. An unobservable bus may still have a magnitude.
 */
public record BusResult(
    String id,
    double vm,
    double va,
    double p,
    double q,
    double vmSigma,
    double vaSigma,
    State state) {

  /** What is known of a bus. */
  public enum State {
    /** It has a voltage. Reports of a load flow call this solved. */
    ESTIMATED,
    /** It is live, and has no angle. Reports of a load flow call this unsolved. */
    UNOBSERVABLE,
    /** Out of service, or cut off from every source. */
    DEAD;

    private final String code = name().toLowerCase(Locale.ROOT);

    /** The name of this state in JSON. */
    public String code() {
      return code;
    }
  }
}
