package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.Inquiry;

/**
 * The explanations around every removed meter. A place is searched again only when a meter in it
 * has come or gone, so the cost follows the trouble.
 */
final class Survey {
  private static final int MOST_REOPENED = 6;

  /** Two removed meters are reconsidered together if their errors' estimates correlate so much. */
  private static final double RELATED = 0.06;

  /** A neighbour matters if its residual is, or has been, this share of the one to beat. */
  private static final double CLOSE = 0.6;

  /** Two errors that agree share a residual, so each shows less than the one that they mimic. */
  private static final double SHARED = 0.35;

  /** The residual of a meter that is among so many of the nearest can have come from the error. */
  private static final int NEAREST = 30;

  private final Inquiry inquiry;
  private final Elimination elimination;
  private final Prior prior;
  private final Neighbours neighbours;
  private final Map<Integer, Place> byMeter = new LinkedHashMap<>();
  private BitSet surveyed = new BitSet();

  Survey(Inquiry inquiry, Elimination elimination, Prior prior) {
    this.inquiry = inquiry;
    this.elimination = elimination;
    this.prior = prior;
    neighbours = new Neighbours(inquiry.problem());
  }

  /** The places as they are now. */
  List<Place> places() {
    BitSet removed = elimination.removed();
    BitSet changed = surveyed;
    changed.xor(removed);
    surveyed = removed;
    byMeter.values().removeIf(place -> place.touches(changed));
    Map<BitSet, Place> searched = new HashMap<>();
    removed.stream().forEach(i -> byMeter.computeIfAbsent(i, meter -> around(meter, searched)));
    return byMeter.values().stream().distinct().toList();
  }

  private Place around(int meter, Map<BitSet, Place> searched) {
    inquiry.cancellation().check();
    List<Integer> near = neighbours.around(meter, SubsetSearch.LARGEST_POOL);
    BitSet reopened = new BitSet();
    near.stream()
        .filter(other -> surveyed.get(other) && relation(meter, other) > RELATED)
        .sorted(Comparator.comparingDouble(other -> -relation(meter, other)))
        .limit(MOST_REOPENED)
        .forEach(reopened::set);
    reopened.set(meter);
    return searched.computeIfAbsent(reopened, any -> search(meter, near, reopened));
  }

  private double relation(int meter, int other) {
    Residuals residuals = elimination.estimate().residuals();
    return meter == other
        ? 1
        : Math.abs(residuals.estimateCovariance(meter, other))
            / Math.sqrt(residuals.variance(meter) * residuals.variance(other));
  }

  private Place search(int meter, List<Integer> near, BitSet reopened) {
    List<Integer> pool = new ArrayList<>(near);
    pool.removeIf(other -> surveyed.get(other) && !reopened.get(other));
    boolean quiet =
        pool.stream()
            .limit(NEAREST)
            .noneMatch(other -> !reopened.get(other) && size(other) > CLOSE * inquiry.threshold());
    if (quiet && reopened.cardinality() <= 2) {
      // An error or two explain all here. Only meters that have looked bad could take their place.
      double bar = reopened.cardinality() == 1 ? SHARED * size(meter) : CLOSE * inquiry.threshold();
      pool.removeIf(other -> !reopened.get(other) && elimination.peak(other) < bar);
    }
    Residuals residuals = elimination.estimate().residuals();
    return new Place(
        near.stream().mapToInt(Integer::intValue).toArray(),
        reopened,
        new SubsetSearch(residuals, pool, inquiry.threshold()).rank(prior));
  }

  private double size(int meter) {
    return Math.abs(elimination.estimate().residuals().normalized(meter));
  }
}
