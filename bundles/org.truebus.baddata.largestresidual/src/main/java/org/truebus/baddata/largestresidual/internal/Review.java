package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.truebus.baddata.largestresidual.internal.SubsetSearch.Explanation;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;

/**
 * Reconsiders what elimination decided. Errors that agree with each other make their healthy
 * neighbours look worst, so the surroundings of each removed meter are searched for a cheaper
 * explanation.
 */
final class Review {
  private static final int ROUNDS = 8;
  private static final int MOST_REOPENED = 6;

  /** A search around one meter serves for so many of the nearest. */
  private static final int SAME_PLACE = 20;

  /** Only the largest errors are reviewed where there are more than this. */
  private static final int MOST_PLACES = 400;

  /** A neighbour matters if its residual is, or has been, this share of the one to beat. */
  private static final double CLOSE = 0.6;

  /** An explanation must be cheaper by this much, so that two equal ones do not alternate. */
  private static final double CHEAPER = 0.05;

  /** The removed meters in one neighbourhood, and the explanations there, cheapest first. */
  record Place(BitSet removed, List<Explanation> explanations) {}

  private final Inquiry inquiry;
  private final Elimination elimination;
  private final Neighbours neighbours;

  Review(Inquiry inquiry, Elimination elimination) {
    this.inquiry = inquiry;
    this.elimination = elimination;
    neighbours = new Neighbours(inquiry.problem());
  }

  Identification run() {
    List<Place> places = survey();
    for (int round = 0; round < ROUNDS && improve(places); round++) {
      elimination.run();
      places = survey();
    }
    return new Ambiguities(inquiry, elimination).settle(places);
  }

  private List<Place> survey() {
    Residuals residuals = elimination.estimate().residuals();
    BitSet removed = elimination.removed();
    List<Integer> worstFirst =
        removed.stream()
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -size(residuals, i)))
            .toList();
    List<Place> places = new ArrayList<>();
    BitSet covered = new BitSet();
    for (int meter : worstFirst) {
      if (!covered.get(meter) && places.size() < MOST_PLACES) {
        Place place = search(meter, removed, residuals);
        places.add(place);
        neighbours.around(meter, SAME_PLACE).stream()
            .filter(place.removed()::get)
            .forEach(covered::set);
      }
    }
    return places;
  }

  private Place search(int meter, BitSet removed, Residuals residuals) {
    inquiry.cancellation().check();
    List<Integer> pool = new ArrayList<>();
    BitSet reopened = new BitSet();
    boolean quiet = true;
    for (int other : neighbours.around(meter, SubsetSearch.LARGEST_POOL)) {
      if (!removed.get(other)) {
        pool.add(other);
        quiet &= !(size(residuals, other) > CLOSE * inquiry.threshold());
      } else if (reopened.cardinality() < MOST_REOPENED) {
        pool.add(other);
        reopened.set(other);
      }
    }
    if (quiet && reopened.cardinality() == 1) {
      // One error explains all here. Only a meter that looked nearly as bad could take its place.
      double bar = CLOSE * size(residuals, meter);
      pool.removeIf(other -> other != meter && elimination.peak(other) < bar);
    }
    return new Place(reopened, new SubsetSearch(residuals, pool, inquiry.threshold()).rank());
  }

  private static double size(Residuals residuals, int meter) {
    return Math.abs(residuals.normalized(meter));
  }

  /** Tries the best explanation of every place together, or else the best one alone. */
  private boolean improve(List<Place> places) {
    List<Place> hopeful =
        places.stream()
            .filter(place -> saving(place) > CHEAPER)
            .sorted((a, b) -> Double.compare(saving(b), saving(a)))
            .toList();
    return !hopeful.isEmpty()
        && (tryChanges(hopeful) || hopeful.size() > 1 && tryChanges(hopeful.subList(0, 1)));
  }

  private static double saving(Place place) {
    return -place.explanations().get(0).extraCost();
  }

  private boolean tryChanges(List<Place> places) {
    BitSet proposed = elimination.removed();
    BitSet touched = new BitSet();
    for (Place place : places) {
      if (!touched.intersects(place.removed())) {
        touched.or(place.removed());
        proposed.andNot(place.removed());
        proposed.or(place.explanations().get(0).meters());
      }
    }
    double now = cost(elimination.estimate(), elimination.removed());
    Optional<Estimate> better =
        elimination.trial(proposed).filter(trial -> cost(trial, proposed) < now);
    better.ifPresent(trial -> elimination.adopt(proposed, trial));
    return better.isPresent();
  }

  private double cost(Estimate estimate, BitSet removed) {
    double price = inquiry.threshold() * inquiry.threshold();
    return estimate.residuals().objective() + price * removed.cardinality();
  }
}
