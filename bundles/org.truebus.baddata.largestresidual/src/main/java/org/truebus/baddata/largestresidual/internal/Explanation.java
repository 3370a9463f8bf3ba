package org.truebus.baddata.largestresidual.internal;

import java.util.BitSet;

/**
 * A set of meters to remove from a place. Its costs are over those of the set that is removed now.
 *
 * @param extraCost its objective plus the price of its meters
 * @param extraPrior what the {@link Prior} adds for the errors that it implies
 */
record Explanation(BitSet meters, double extraCost, double extraPrior) {
  double extraTotal() {
    return extraCost + extraPrior;
  }
}
