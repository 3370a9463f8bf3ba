package org.truebus.format.pgm.internal;

/** Where a sensor sits. The order is that of the codes of {@code measured_terminal_type}. */
enum Terminal {
  BRANCH_FROM,
  BRANCH_TO,
  SOURCE,
  SHUNT,
  LOAD,
  GENERATOR,
  BRANCH3_1,
  BRANCH3_2,
  BRANCH3_3,
  NODE;

  /** The sign that turns its sensors' power into an injection or a flow into a branch. */
  int sign() {
    return this == LOAD ? -1 : 1;
  }

  boolean isAppliance() {
    return this == SOURCE || this == LOAD || this == GENERATOR;
  }
}
