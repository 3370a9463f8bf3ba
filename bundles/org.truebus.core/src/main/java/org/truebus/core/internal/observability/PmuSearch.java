package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for few sites whose PMUs leave no blind spot. A placement survives the loss of any one PMU
 * exactly if two see each spot. The spots are too many to list, so those that a trial placement
 * shows are added to the needs, and the search goes on.
 *
 * <p>PMUs are numbered: first one for each node, and then the installed ones.
 */
final class PmuSearch {
  private static final int ROUNDS = 40;

  /** In each round. A large network gets more, but fewer for each of its zones. */
  private static final int LEAST_STEPS = 500;

  private static final int STEPS_PER_ROOT_ZONE = 40;

  /** The zones in all the spots that are looked at. Many injection meters make spots very large. */
  private static final int ALLOWANCE_PER_ZONE = 20;

  private static final int LEAST_ALLOWANCE = 50_000;
  private static final int SITES_COMPARED = 200;

  private final int siteCount;
  private final int[] allZones;
  private final int[][] pmusOfZone;
  private final BitSet installed = new BitSet();
  private final boolean isRedundant;
  private final Sight sight;
  private final Cover cover;
  private long allowance;

  /** With the nodes that each PMU sees; none for a site that cannot have one. */
  PmuSearch(PmuZones zones, List<int[]> sees, int siteCount, boolean isRedundant) {
    this.siteCount = siteCount;
    this.isRedundant = isRedundant;
    allZones = IntStream.range(0, zones.count()).toArray();
    allowance = LEAST_ALLOWANCE + (long) ALLOWANCE_PER_ZONE * zones.count();
    int[][] zonesOfPmu = sees.stream().map(zones::of).toArray(int[][]::new);
    pmusOfZone = zones.holding(zonesOfPmu);
    installed.set(siteCount, sees.size());
    sight = new Sight(zones, zonesOfPmu);
    cover = new Cover(siteCount);
  }

  /** The chosen sites, and the installed PMUs. */
  BitSet run() {
    BitSet best = settled();
    int steps = LEAST_STEPS + STEPS_PER_ROOT_ZONE * (int) Math.sqrt(allZones.length);
    for (int round = 0; round < ROUNDS && allowance > 0; round++) {
      cover.improve(Math.min(steps, 10 * allZones.length));
      BitSet found = settled();
      best = found.cardinality() < best.cardinality() ? found : best;
    }
    return best;
  }

  private BitSet settled() {
    BitSet pmus;
    boolean hasNewNeeds;
    do {
      cover.complete();
      pmus = cover.chosen();
      pmus.or(installed);
      sight.start(pmus);
      hasNewNeeds = requireSpotsOf(allZones);
      if (isRedundant && !hasNewNeeds) {
        for (int pmu = pmus.nextSetBit(0); pmu >= 0; pmu = pmus.nextSetBit(pmu + 1)) {
          hasNewNeeds |= requireSpotsOf(sight.lose(pmu));
          sight.regain(pmu);
        }
      }
    } while (hasNewNeeds);
    return allowance > 0 ? pmus : filled(pmus);
  }

  private boolean requireSpotsOf(int[] zones) {
    boolean isNew = false;
    for (int k = 0; k < zones.length && allowance > 0; k++) {
      isNew |= sight.spotOf(zones[k]).filter(this::require).isPresent();
    }
    return isNew;
  }

  private boolean require(int[] spot) {
    allowance -= spot.length;
    int[] pmus =
        spot.length == 1 ? pmusOfZone[spot[0]] : seeing(spot).sorted().distinct().toArray();
    int sites = pmus.length;
    while (sites > 0 && pmus[sites - 1] >= siteCount) {
      sites--;
    }
    return cover.require(Arrays.copyOf(pmus, sites), (isRedundant ? 2 : 1) - (pmus.length - sites));
  }

  private IntStream seeing(int[] zones) {
    return IntStream.of(zones).flatMap(zone -> IntStream.of(pmusOfZone[zone]));
  }

  /** Adds a PMU wherever one is still missing, without any search. */
  private BitSet filled(BitSet pmus) {
    sight.start(pmus);
    fill(allZones, pmus);
    for (int pmu : isRedundant ? pmus.stream().toArray() : new int[0]) {
      fill(sight.lose(pmu), pmus);
      sight.regain(pmu);
    }
    return pmus;
  }

  private void fill(int[] zones, BitSet pmus) {
    for (int zone : zones) {
      Optional<Integer> site;
      do {
        site = sight.spotOf(zone).flatMap(spot -> bestFor(spot, pmus));
        site.ifPresent(pmus::set);
        site.ifPresent(sight::regain);
      } while (site.isPresent());
    }
  }

  private Optional<Integer> bestFor(int[] spot, BitSet pmus) {
    return seeing(spot)
        .filter(site -> !pmus.get(site))
        .limit(SITES_COMPARED)
        .boxed()
        .max(Comparator.comparingLong(sight::unseenBy));
  }

  private boolean givesAll(int[] zones) {
    return IntStream.of(zones).allMatch(zone -> sight.spotOf(zone).isEmpty());
  }

  /**
   * Deals PMUs into a few batches, each of which can be lost as a whole by the count of equations.
   */
  List<int[]> batches(BitSet pmus) {
    List<int[]> batches = new ArrayList<>();
    BitSet left = (BitSet) pmus.clone();
    while (!left.isEmpty()) {
      sight.start(pmus);
      IntStream.of(allZones).forEach(sight::spotOf);
      BitSet batch = new BitSet();
      for (int pmu = left.nextSetBit(0); pmu >= 0; pmu = left.nextSetBit(pmu + 1)) {
        if (givesAll(sight.lose(pmu))) {
          batch.set(pmu);
        } else {
          sight.regain(pmu);
        }
      }
      // Those that cannot be spared even alone come last.
      batch.or(batch.isEmpty() ? left : batch);
      left.andNot(batch);
      batches.add(batch.stream().toArray());
    }
    return batches;
  }
}
