package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

  private final int siteCount;
  private final int zoneCount;
  private final int[][] pmusOfZone;
  private final BitSet installed = new BitSet();
  private final boolean isRedundant;
  private final Sight sight;
  private final Cover cover;

  /** With the nodes that each PMU sees; none for a site that cannot have one. */
  PmuSearch(PmuZones zones, List<int[]> sees, int siteCount, boolean isRedundant) {
    this.siteCount = siteCount;
    this.isRedundant = isRedundant;
    zoneCount = zones.count();
    int[][] zonesOfPmu = sees.stream().map(zones::of).toArray(int[][]::new);
    pmusOfZone = zones.holding(zonesOfPmu);
    installed.set(siteCount, sees.size());
    sight = new Sight(zones, zonesOfPmu);
    cover = new Cover(siteCount);
  }

  /** The chosen sites, and the installed PMUs. */
  BitSet run() {
    BitSet best = settled();
    int steps = LEAST_STEPS + STEPS_PER_ROOT_ZONE * (int) Math.sqrt(zoneCount);
    for (int round = 0; round < ROUNDS; round++) {
      cover.improve(Math.min(steps, 10 * zoneCount));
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
      hasNewNeeds = require(sight.with(pmus));
      if (isRedundant && !hasNewNeeds) {
        for (int pmu = pmus.nextSetBit(0); pmu >= 0; pmu = pmus.nextSetBit(pmu + 1)) {
          hasNewNeeds |= require(sight.lose(pmu));
          sight.regain(pmu);
        }
      }
    } while (hasNewNeeds);
    return pmus;
  }

  private boolean require(List<int[]> spots) {
    boolean isNew = false;
    for (int[] spot : spots) {
      int[] pmus =
          spot.length == 1
              ? pmusOfZone[spot[0]]
              : IntStream.of(spot)
                  .flatMap(zone -> IntStream.of(pmusOfZone[zone]))
                  .sorted()
                  .distinct()
                  .toArray();
      int sites = pmus.length;
      while (sites > 0 && pmus[sites - 1] >= siteCount) {
        sites--;
      }
      isNew |=
          cover.require(Arrays.copyOf(pmus, sites), (isRedundant ? 2 : 1) - (pmus.length - sites));
    }
    return isNew;
  }

  /**
   * Deals PMUs into a few batches, each of which can be lost as a whole by the count of equations.
   */
  List<int[]> batches(BitSet pmus) {
    List<int[]> batches = new ArrayList<>();
    BitSet left = (BitSet) pmus.clone();
    while (!left.isEmpty()) {
      sight.with(pmus);
      BitSet batch = new BitSet();
      for (int pmu = left.nextSetBit(0); pmu >= 0; pmu = left.nextSetBit(pmu + 1)) {
        if (sight.lose(pmu).isEmpty()) {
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
