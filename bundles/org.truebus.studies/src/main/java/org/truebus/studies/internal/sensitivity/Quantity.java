package org.truebus.studies.internal.sensitivity;

import org.truebus.report.table.Element;

/**
 * What a wrong model does to one voltage or flow, in pu, degrees, MW or Mvar and their squares.
 *
 * @param rating of its branch; NaN if there is none
 * @param sampledError the mean error of the Monte Carlo trials; NaN without them
 */
record Quantity(
    Element element,
    String place,
    String unit,
    double value,
    double rating,
    double expectedError,
    double optimumVariance,
    double calculatedVariance,
    double actualVariance,
    double sampledError,
    double sampledVariance) {

  /** Less than this, in MW or Mvar, is no flow to take a percentage of. */
  private static final double IDLE = 1e-6;

  double percentOfFlow() {
    return Math.abs(value) < IDLE ? Double.NaN : 100 * expectedError / Math.abs(value);
  }

  double percentOfRating() {
    return 100 * expectedError / rating;
  }

  /** Whether the expected error lies outside the 95% band that the estimator would report. */
  boolean isMisleading() {
    return Math.abs(expectedError) > Math.max(IDLE, 1.96 * Math.sqrt(calculatedVariance));
  }
}
