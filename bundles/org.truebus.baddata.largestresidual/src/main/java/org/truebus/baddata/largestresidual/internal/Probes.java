package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Inquiry;

/**
 * Tries explanations by full estimates where linearizing misleads. An ammeter fits a flow in either
 * direction, so an error can pull the state into a mirror image. Seen from there, the culprit looks
 * healthy and no linear step leads back.
 */
final class Probes {
  /** At each place, so many of the meters that have looked worst are tried. */
  private static final int CANDIDATES = 8;

  /** A scan's estimates may take this many meters in all, and there may always be a few. */
  private static final int WORK = 300_000;

  private static final int FEW = 16;

  private final Problem problem;
  private final Elimination elimination;

  /** The cost of every set that was tried. */
  private final Map<BitSet, Double> costs = new HashMap<>();

  Probes(Inquiry inquiry, Elimination elimination) {
    problem = inquiry.problem();
    this.elimination = elimination;
  }

  /** Adopts the cheaper sets that it finds, and says whether there was one. */
  boolean improve(List<Place> places) {
    BitSet changed = new BitSet();
    for (Place place : places) {
      if (!place.touches(changed) && hasLoneAmmeter(place)) {
        BitSet before = elimination.removed();
        alternatives(place).stream()
            .map(each -> replaced(place, each))
            .toList()
            .forEach(this::probe);
        before.xor(elimination.removed());
        changed.or(before);
      }
    }
    if (!changed.isEmpty()) {
      elimination.run();
    }
    return !changed.isEmpty();
  }

  /** A place with the explanations that were tried there. */
  Place withRivals(Place place) {
    if (!hasLoneAmmeter(place)) {
      return place;
    }
    List<Explanation> all = new ArrayList<>(place.explanations());
    for (BitSet meters : alternatives(place)) {
      Double cost = costs.get(replaced(place, meters));
      if (cost != null && all.stream().noneMatch(known -> known.meters().equals(meters))) {
        all.add(new Explanation(meters, cost - elimination.cost(), 0));
      }
    }
    return new Place(place.meters(), place.removed(), all);
  }

  private void probe(BitSet meters) {
    if (costs.containsKey(meters) || meters.equals(elimination.removed())) {
      return;
    }
    if (costs.size() >= Math.max(FEW, WORK / problem.meterCount())) {
      elimination.cutShort();
      return;
    }
    costs.put(meters, Double.POSITIVE_INFINITY);
    elimination.trial(meters).ifPresent(trial -> weigh(meters, trial));
  }

  /** Errors that are left cost no more than their price, since elimination will take them. */
  private void weigh(BitSet meters, Estimate trial) {
    costs.put(meters, elimination.cost(meters, trial));
    elimination.adoptIfCheaper(meters, trial, Review.CHEAPER);
  }

  /** The removed meters but one, and each candidate in place of them all. */
  private List<BitSet> alternatives(Place place) {
    List<BitSet> sets = new ArrayList<>();
    for (int meter : place.removed().stream().toArray()) {
      BitSet others = (BitSet) place.removed().clone();
      others.clear(meter);
      sets.add(others);
    }
    BitSet removed = elimination.removed();
    Arrays.stream(place.meters())
        .filter(i -> place.removed().get(i) || !removed.get(i))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -elimination.peak(i)))
        .limit(CANDIDATES)
        .forEach(
            meter -> {
              BitSet alone = new BitSet();
              alone.set(meter);
              sets.add(alone);
            });
    return sets;
  }

  private BitSet replaced(Place place, BitSet meters) {
    BitSet all = elimination.removed();
    all.andNot(place.removed());
    all.or(meters);
    return all;
  }

  private boolean hasLoneAmmeter(Place place) {
    return IntStream.of(place.meters()).mapToObj(problem::meter).anyMatch(this::isLoneAmmeter);
  }

  private boolean isLoneAmmeter(Meter meter) {
    return meter.type() == MeterType.I
        && problem
            .equations()
            .metersAt(meter.bus())
            .filter(problem::isInUse)
            .mapToObj(problem::meter)
            .noneMatch(other -> other.type() == MeterType.IA && other.branch() == meter.branch());
  }
}
