package org.truebus.core.loadflow;

import java.util.Arrays;
import java.util.BitSet;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/**
 * Routes power through the ties of a solved load flow, so that each bus of a node gets its own
 * injection. A loop of ties does not settle its flows; one tie of each loop is left idle.
 */
final class TieFlows {
  private final Topology topology;
  private final Grid grid;
  private final int[] tieToParent;
  private final int[] depth;
  private final int[] order;
  private int reached;

  TieFlows(Topology topology, Controls controls) {
    this.topology = topology;
    grid = topology.grid();
    tieToParent = new int[grid.busCount()];
    depth = new int[grid.busCount()];
    order = new int[grid.busCount()];
    Arrays.fill(tieToParent, Topology.NONE);
    // What the schedule leaves open must end up at the bus whose generator supplies it.
    controls.slackBuses().forEach(this::growTree);
    grid.generators().stream().filter(controls::regulates).forEach(unit -> growTree(unit.bus()));
    for (int node = 0; node < topology.nodeCount(); node++) {
      growTree(topology.bus(node));
    }
  }

  private void growTree(int root) {
    if (depth[root] > 0) {
      return;
    }
    depth[root] = 1;
    order[reached++] = root;
    for (int next = reached - 1; next < reached; next++) {
      int bus = order[next];
      for (int k = 0; k < topology.degree(bus); k++) {
        int branch = topology.branchAt(bus, k);
        int far = grid.branch(branch).farBus(bus);
        if (topology.tie(branch) != Topology.NONE && depth[far] == 0) {
          depth[far] = depth[bus] + 1;
          tieToParent[far] = branch;
          order[reached++] = far;
        }
      }
    }
  }

  /** The given voltages, whose ties carry nothing, with the flows of the ties. */
  State route(State voltages) {
    double[] surplus = new double[2 * grid.busCount()];
    for (Load load : grid.loads()) {
      surplus[2 * load.bus()] -= load.pAt(voltages.vm(load.bus()));
      surplus[2 * load.bus() + 1] -= load.qAt(voltages.vm(load.bus()));
    }
    for (Generator unit : grid.generators()) {
      surplus[2 * unit.bus()] += unit.p();
      surplus[2 * unit.bus() + 1] += unit.q();
    }
    double[] x = voltages.vector();
    for (int k = reached - 1; k >= 0; k--) {
      int bus = order[k];
      int tie = tieToParent[bus];
      for (int part = 0; part < 2 && tie != Topology.NONE; part++) {
        double sent = surplus[2 * bus + part] - (part == 0 ? voltages.p(bus) : voltages.q(bus));
        x[topology.flowIndex(tie) + part] = grid.branch(tie).from() == bus ? sent : -sent;
        surplus[2 * parent(bus) + part] += sent;
      }
    }
    return State.of(topology, x);
  }

  /** The branches that are ties in a loop of ties. */
  BitSet inLoops() {
    BitSet looped = new BitSet();
    for (int branch = 0; branch < grid.branchCount(); branch++) {
      int a = grid.branch(branch).from();
      int b = grid.branch(branch).to();
      if (topology.tie(branch) == Topology.NONE
          || tieToParent[a] == branch
          || tieToParent[b] == branch) {
        continue;
      }
      looped.set(branch);
      while (a != b) {
        int deeper = depth[a] >= depth[b] ? a : b;
        looped.set(tieToParent[deeper]);
        b = deeper == a ? b : a;
        a = parent(deeper);
      }
    }
    return looped;
  }

  private int parent(int bus) {
    return grid.branch(tieToParent[bus]).farBus(bus);
  }
}
