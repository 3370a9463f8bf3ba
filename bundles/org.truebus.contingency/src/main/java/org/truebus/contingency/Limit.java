package org.truebus.contingency;

import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.Violation;

/**
 * A limit on a branch's loading in percent, a bus's voltage in pu, or its unsupplied load in MW.
 *
 * @param element the id of the branch or bus
 * @param upper false for a lowest voltage
 */
public record Limit(Violation.Kind kind, String element, double bound, boolean upper) {

  public Subject subject() {
    return kind == Violation.Kind.OVERLOAD ? Subject.BRANCH : Subject.BUS;
  }

  /** How far a value is beyond it; negative if it is within. */
  public double excess(double value) {
    return upper ? value - bound : bound - value;
  }

  /** Whether a value is beyond it by more than round-off, as a load flow judges that. */
  public boolean isBrokenBy(double value) {
    return excess(value)
        > switch (kind) {
          case OVERLOAD -> 1e-5;
          case VOLTAGE -> 5e-5;
          case UNSUPPLIED -> 0;
        };
  }

  /** The excess in points of severity: one for 1% of a rating, for 0.002 pu, and for 1 MW. */
  double points(double value) {
    return isBrokenBy(value) ? excess(value) * (kind == Violation.Kind.VOLTAGE ? 500 : 1) : 0;
  }
}
