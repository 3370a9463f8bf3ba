package org.truebus.core.internal.observability;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Which {@link PmuZones} a set of PMUs gives, by counting equations: a zone that no PMU sees needs
 * a balance of its own. Where the balances do not go round, it names a <em>blind spot</em>: some
 * zones that together have too few, so that any placement must see one of them.
 */
final class Sight {
  private static final int NONE = -1;

  private final int[][] zonesOfPmu;
  private final int[][] balancesOfZone;
  private final int[] watchers;
  private final int[] balanceOfZone;
  private final int[] zoneOfBalance;
  private final int[] reachedFrom;
  private final int[] queue;
  private final int[] visited;
  private int search;

  Sight(PmuZones zones, int[][] zonesOfPmu) {
    this.zonesOfPmu = zonesOfPmu;
    int[][] balances = zones.balances();
    balancesOfZone = zones.holding(balances);
    watchers = new int[zones.count()];
    balanceOfZone = new int[zones.count()];
    queue = new int[zones.count()];
    zoneOfBalance = new int[balances.length];
    reachedFrom = new int[balances.length];
    visited = new int[balances.length];
  }

  /** Starts afresh with some PMUs. No zone has a balance until it is asked about. */
  void start(BitSet pmus) {
    Arrays.fill(watchers, 0);
    Arrays.fill(balanceOfZone, NONE);
    Arrays.fill(zoneOfBalance, NONE);
    pmus.stream().forEach(this::regain);
  }

  /**
   * The blind spot of a zone, which comes first in it, unless a PMU or a balance gives that zone.
   */
  Optional<int[]> spotOf(int zone) {
    return watchers[zone] > 0 || balanceOfZone[zone] != NONE ? Optional.empty() : assign(zone);
  }

  /** How many of its zones no PMU sees. */
  long unseenBy(int pmu) {
    return Arrays.stream(zonesOfPmu[pmu]).filter(zone -> watchers[zone] == 0).count();
  }

  /** Goes on without a PMU, and gives the zones that it saw. */
  int[] lose(int pmu) {
    for (int zone : zonesOfPmu[pmu]) {
      watchers[zone]--;
    }
    return zonesOfPmu[pmu];
  }

  void regain(int pmu) {
    for (int zone : zonesOfPmu[pmu]) {
      watchers[zone]++;
      if (balanceOfZone[zone] != NONE) {
        zoneOfBalance[balanceOfZone[zone]] = NONE;
        balanceOfZone[zone] = NONE;
      }
    }
  }

  /** Finds a zone a balance, if need be by moving other zones on to theirs. */
  private Optional<int[]> assign(int start) {
    search++;
    queue[0] = start;
    int size = 1;
    for (int head = 0; head < size; head++) {
      for (int balance : balancesOfZone[queue[head]]) {
        if (visited[balance] != search) {
          visited[balance] = search;
          reachedFrom[balance] = queue[head];
          if (zoneOfBalance[balance] == NONE) {
            shiftTo(balance);
            return Optional.empty();
          }
          queue[size++] = zoneOfBalance[balance];
        }
      }
    }
    return Optional.of(Arrays.copyOf(queue, size));
  }

  private void shiftTo(int spare) {
    int balance = spare;
    while (balance != NONE) {
      int zone = reachedFrom[balance];
      int freed = balanceOfZone[zone];
      balanceOfZone[zone] = balance;
      zoneOfBalance[balance] = zone;
      balance = freed;
    }
  }
}
