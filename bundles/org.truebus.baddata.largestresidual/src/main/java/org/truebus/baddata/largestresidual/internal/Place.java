package org.truebus.baddata.largestresidual.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The surroundings of a removed meter.
 *
 * @param meters all that were looked at
 * @param removed those of them that are set aside now, and were reconsidered
 * @param explanations the sets that could take their place
 */
record Place(int[] meters, BitSet removed, List<Explanation> explanations) {
  boolean touches(BitSet others) {
    return Arrays.stream(meters).anyMatch(others::get);
  }

  /** The meters that an explanation would set aside or take back. */
  BitSet changedBy(Explanation explanation) {
    BitSet difference = (BitSet) explanation.meters().clone();
    difference.xor(removed);
    return difference;
  }

  /** Whether an explanation clears some meters and blames others. */
  boolean isRival(Explanation explanation) {
    BitSet changed = changedBy(explanation);
    return changed.intersects(removed) && changed.intersects(explanation.meters());
  }

  /** Whether an explanation blames as many meters as the present one. */
  boolean isSwap(Explanation explanation) {
    return explanation.meters().cardinality() == removed.cardinality();
  }
}
