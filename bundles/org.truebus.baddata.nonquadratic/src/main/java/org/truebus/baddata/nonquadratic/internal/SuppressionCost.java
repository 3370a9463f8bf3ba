package org.truebus.baddata.nonquadratic.internal;

import java.util.Arrays;

/**
 * The bad-data suppression cost: u² up to the break point a, and a²(4√(|u|/a) - 3) beyond, for a
 * residual of u sigmas. The two pieces meet with the same slope.
 */
record SuppressionCost(double breakPoint) {

  double of(double misfit) {
    double excess = Math.abs(misfit) / breakPoint;
    return excess <= 1 ? misfit * misfit : breakPoint * breakPoint * (4 * Math.sqrt(excess) - 3);
  }

  double total(double[] misfits) {
    return Arrays.stream(misfits).map(this::of).sum();
  }

  /** The share of its weight with which a squared residual has the same slope as this cost. */
  double weight(double misfit) {
    double excess = Math.abs(misfit) / breakPoint;
    return excess <= 1 ? 1 : 1 / (excess * Math.sqrt(excess));
  }
}
