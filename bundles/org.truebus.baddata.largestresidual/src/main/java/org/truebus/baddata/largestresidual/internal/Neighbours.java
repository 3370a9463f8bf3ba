package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Topology;

/** Finds the doubtable meters around a meter, nearest first. */
final class Neighbours {
  private static final int END = -1;

  private final Problem problem;
  private final int[] firstAtBus;
  private final int[] nextAtBus;

  Neighbours(Problem problem) {
    this.problem = problem;
    firstAtBus = new int[problem.grid().busCount()];
    nextAtBus = new int[problem.meterCount()];
    Arrays.fill(firstAtBus, END);
    for (int i = problem.meterCount() - 1; i >= 0; i--) {
      if (problem.isInUse(i) && !problem.isExact(i)) {
        nextAtBus[i] = firstAtBus[problem.meter(i).bus()];
        firstAtBus[problem.meter(i).bus()] = i;
      }
    }
  }

  /** The meter itself, and then others, up to a given number in all. */
  List<Integer> around(int meter, int most) {
    Topology topology = problem.topology();
    List<Integer> buses = new ArrayList<>(List.of(problem.meter(meter).bus()));
    if (problem.meter(meter).isFlow()) {
      buses.add(problem.grid().branch(problem.meter(meter).branch()).farBus(buses.get(0)));
    }
    Set<Integer> seen = new HashSet<>(buses);
    List<Integer> found = new ArrayList<>(List.of(meter));
    for (int next = 0; next < buses.size() && found.size() < most; next++) {
      int bus = buses.get(next);
      for (int i = firstAtBus[bus]; i != END && found.size() < most; i = nextAtBus[i]) {
        if (i != meter) {
          found.add(i);
        }
      }
      for (int k = 0; k < topology.degree(bus); k++) {
        int far = problem.grid().branch(topology.branchAt(bus, k)).farBus(bus);
        if (seen.add(far)) {
          buses.add(far);
        }
      }
    }
    return found;
  }
}
