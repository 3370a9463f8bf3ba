package org.truebus.engine.result;

import java.util.Locale;
import org.truebus.core.plugin.Finding;

/**
 * A limit that a state breaks.
 *
 * @param element the id of the branch or bus
 * @param value for an overload, the larger end's MVA in percent of the rating; for a voltage, pu;
 *     for unsupplied load, MW
 * @param limit in the same unit: 100 for an overload, and 0 for unsupplied load
 * @param probability that the true state breaks the limit too; NaN for a load flow
 */
public record Violation(
    Kind kind,
    Finding.Subject subject,
    String element,
    double value,
    double limit,
    double probability) {
  /** The kinds of limit. */
  public enum Kind {
    OVERLOAD,
    VOLTAGE,
    /** Load in service at a bus that is cut off from every source. */
    UNSUPPLIED;

    /** The name of this kind in JSON. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
