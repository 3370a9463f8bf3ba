package org.truebus.report;

/** The large tables of a result, among which a user chooses. */
public enum Part {
  BUSES,
  BRANCHES,
  METERS,
  EQUIPMENT
}
