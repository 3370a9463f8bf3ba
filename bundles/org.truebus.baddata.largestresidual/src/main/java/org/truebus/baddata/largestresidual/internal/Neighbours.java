package org.truebus.baddata.largestresidual.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Topology;

/** Finds the doubtable meters around a meter, nearest first. */
final class Neighbours {

  private final Problem problem;

  Neighbours(Problem problem) {
    this.problem = problem;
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
      problem
          .equations()
          .metersAt(bus)
          .filter(i -> i != meter && problem.isInUse(i) && !problem.isExact(i))
          .limit(most - found.size())
          .forEach(found::add);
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
