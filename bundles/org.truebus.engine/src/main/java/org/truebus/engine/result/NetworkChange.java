package org.truebus.engine.result;

import java.util.Locale;
import org.truebus.core.plugin.Finding;

/**
 * One way in which the network as solved differs from the network on record.
 *
 * @param recorded the value on record, in the unit of its {@link Property}
 * @param solved the value in this result
 */
public record NetworkChange(
    Finding.Subject subject,
    String element,
    Property property,
    double recorded,
    double solved,
    Source source) {
  /** What has changed. A status is 1 for closed or in service, and 0 for open. */
  public enum Property {
    FROM_CLOSED("fromClosed"),
    TO_CLOSED("toClosed"),
    IN_SERVICE("inService"),
    /** In pu. */
    RATIO("ratio"),
    /** In degrees. */
    SHIFT("shift"),
    /** In pu. */
    RESISTANCE("r"),
    /** In pu. */
    REACTANCE("x"),
    /** The charging of a branch in pu, or the Mvar of a bank at 1 pu. */
    SUSCEPTANCE("b");

    private final String code;

    Property(String code) {
      this.code = code;
    }

    /** The name of this property in JSON. */
    public String code() {
      return code;
    }
  }

  /** Who says so. */
  public enum Source {
    /** A status, tap or section count of this scan or an earlier one. */
    TELEMETRY,
    /** The analog readings; a finding gives the reason. */
    CORRECTION;

    /** The name of this source in JSON. */
    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
