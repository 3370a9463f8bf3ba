package org.truebus.estimator.lineflow.internal;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;

/** The sets of nodes that metered branches join. Each needs a reference voltage of its own. */
final class Areas {
  private final Topology topology;

  /** The first node of each node's area. */
  private final int[] first;

  Areas(Topology topology, IntPredicate metered) {
    this.topology = topology;
    first = IntStream.range(0, topology.nodeCount()).toArray();
    Grid grid = topology.grid();
    for (int k = 0; k < grid.branchCount(); k++) {
      if (topology.isSeries(k) && metered.test(k)) {
        int from = of(grid.branch(k).from());
        int to = of(grid.branch(k).to());
        first[Math.max(from, to)] = Math.min(from, to);
      }
    }
  }

  /** The area of a live bus, as the number of its first node. */
  int of(int bus) {
    int node = topology.node(bus);
    while (first[node] != node) {
      first[node] = first[first[node]];
      node = first[node];
    }
    return node;
  }
}
