package org.truebus.core.internal.observability;

/** Whether active power may tell of magnitudes, and reactive power of angles. */
public enum Coupling {
  /** It may not: every branch is taken as a pure reactance. */
  NONE,
  /** It may, on a branch that has resistance. */
  THROUGH_RESISTANCE
}
