package org.truebus.studies.internal.common;

import java.util.BitSet;
import java.util.List;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.util.DisjointSets;

/** Radial parts of a network. */
public final class Trees {
  private Trees() {}

  /** Each of the given branches that closes no loop with those before it, or with the ties. */
  public static BitSet spanning(Topology topology, List<Integer> branches) {
    DisjointSets joined = new DisjointSets(topology.nodeCount());
    BitSet tree = new BitSet();
    for (int k : branches) {
      if (topology.isSeries(k)) {
        int from = topology.node(topology.grid().branch(k).from());
        int to = topology.node(topology.grid().branch(k).to());
        tree.set(k, joined.find(from) != joined.find(to));
        joined.join(from, to);
      }
    }
    return tree;
  }
}
