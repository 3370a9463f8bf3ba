package org.truebus.engine.result;

import java.util.Locale;

/** How an estimate or a load flow ended. */
public enum Status {
  /** Every live bus has a voltage. */
  SOLVED,
  /** Some live buses are unobservable. */
  PARTIAL,
  /** The meters determine no voltage. */
  UNOBSERVABLE,
  /** The iteration did not converge; no value is given. */
  DIVERGED;

  /** The name of this status in JSON. */
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }
}
