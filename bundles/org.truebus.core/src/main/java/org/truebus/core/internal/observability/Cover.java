package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A small choice of sites that meets some needs, each for a number of the sites on its list. The
 * search swaps one site at a time, and a need gains weight for as long as it is unmet. It is
 * seeded, and counts steps and not time, so it gives the same answer on every machine.
 */
final class Cover {
  /** The site to give up is the cheapest of so many. */
  private static final int SAMPLE = 32;

  /**
   * In sites visited: several times what is usual. At a bus with very many lines, fewer steps are
   * made.
   */
  private static final int WORK_OF_A_STEP = 200;

  private final List<Need> unmet = new ArrayList<>();
  private final Need[][] needsOf;
  private final BitSet chosen = new BitSet();

  /** The chosen sites that have a rival in every need, in any order. */
  private final int[] movable;

  /** The weight that a site would meet if it were taken, or leave unmet if it were given up. */
  private final long[] worth;

  private final int[] movedAt;
  private final SplittableRandom random = new SplittableRandom(1);
  private int movableCount;
  private int clock;
  private long work;

  private static final class Need {
    final int[] sites;
    final int wanted;
    int met;
    long weight = 1;

    Need(int[] sites, int wanted) {
      this.sites = sites;
      this.wanted = wanted;
    }
  }

  Cover(int siteCount) {
    needsOf = new Need[siteCount][0];
    movable = new int[siteCount];
    worth = new long[siteCount];
    movedAt = new int[siteCount];
  }

  /** Asks for so many of some sites, or for all if they are fewer. False if that is met already. */
  boolean require(int[] sites, int wanted) {
    Need need = new Need(sites, Math.min(wanted, sites.length));
    need.met = (int) Arrays.stream(sites).filter(chosen::get).count();
    if (need.met >= need.wanted) {
      return false;
    }
    unmet.add(need);
    for (int site : sites) {
      needsOf[site] = Arrays.copyOf(needsOf[site], needsOf[site].length + 1);
      needsOf[site][needsOf[site].length - 1] = need;
      worth[site] += need.weight;
    }
    return true;
  }

  BitSet chosen() {
    return (BitSet) chosen.clone();
  }

  /** Meets every need greedily, and then gives up the sites that meet none alone. */
  void complete() {
    while (!unmet.isEmpty()) {
      take(best(unmet.get(unmet.size() - 1), -1));
    }
    for (int k = movableCount - 1; k >= 0; k--) {
      if (worth[movable[k]] == 0) {
        giveUp(k);
      }
    }
  }

  /** Searches on from a complete choice, and ends at the last of the smallest that it has seen. */
  void improve(int steps) {
    BitSet best = chosen();
    int taken = -1;
    long mostWork = work + (long) steps * WORK_OF_A_STEP;
    for (int step = 0; step < steps && work < mostWork && movableCount > 0; step++) {
      while (unmet.isEmpty() && movableCount > 0) {
        best = chosen();
        giveUp(cheapest(-1));
      }
      if (movableCount > 0) {
        int dropped = giveUp(cheapest(taken));
        taken = best(unmet.get(random.nextInt(unmet.size())), dropped);
        take(taken);
        unmet.forEach(this::press);
      }
    }
    if (!unmet.isEmpty()) {
      returnTo(best);
    }
  }

  private void returnTo(BitSet sites) {
    for (int k = movableCount - 1; k >= 0; k--) {
      if (!sites.get(movable[k])) {
        giveUp(k);
      }
    }
    sites.stream().filter(site -> !chosen.get(site)).forEach(this::take);
  }

  private void press(Need need) {
    need.weight++;
    work += need.sites.length;
    for (int site : need.sites) {
      worth[site]++;
    }
  }

  /** The place among the movable sites of one that is worth little. */
  private int cheapest(int spared) {
    int found = 0;
    long least = Long.MAX_VALUE;
    for (int draw = 0; draw < Math.min(SAMPLE, movableCount); draw++) {
      int k = movableCount <= SAMPLE ? draw : random.nextInt(movableCount);
      int site = movable[k];
      if (site != spared
          && (worth[site] < least || worth[site] == least && isOlder(site, movable[found]))) {
        least = worth[site];
        found = k;
      }
    }
    return found;
  }

  /** The site that is worth most to take, of those that an unmet need lacks. */
  private int best(Need need, int shunned) {
    int found = -1;
    for (int site : need.sites) {
      if (site != shunned
          && !chosen.get(site)
          && (found < 0
              || worth[site] > worth[found]
              || worth[site] == worth[found] && isOlder(site, found))) {
        found = site;
      }
    }
    return found < 0 ? shunned : found;
  }

  private boolean isOlder(int site, int other) {
    return movedAt[site] < movedAt[other];
  }

  private void take(int site) {
    boolean isForced = false;
    for (Need need : needsOf[site]) {
      isForced |= need.wanted == need.sites.length;
      need.met++;
      if (need.met == need.wanted) {
        unmet.remove(unmet.lastIndexOf(need));
        credit(need, site, false, -need.weight);
      } else if (need.met == need.wanted + 1) {
        credit(need, site, true, -need.weight);
      }
    }
    chosen.set(site);
    movedAt[site] = ++clock;
    if (!isForced) {
      movable[movableCount++] = site;
    }
  }

  private int giveUp(int place) {
    int site = movable[place];
    movable[place] = movable[--movableCount];
    for (Need need : needsOf[site]) {
      need.met--;
      if (need.met == need.wanted - 1) {
        unmet.add(need);
        credit(need, site, false, need.weight);
      } else if (need.met == need.wanted) {
        credit(need, site, true, need.weight);
      }
    }
    chosen.clear(site);
    movedAt[site] = ++clock;
    return site;
  }

  /** Adds to the worth of a need's other sites: the chosen ones, or the rest. */
  private void credit(Need need, int moving, boolean toChosen, long amount) {
    work += need.sites.length;
    for (int site : need.sites) {
      if (site != moving && chosen.get(site) == toChosen) {
        worth[site] += amount;
      }
    }
  }
}
