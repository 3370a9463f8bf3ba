package org.truebus.engine.internal.solved;

import java.util.Arrays;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/** The injection of every bus of a state, from one pass over the branches. */
final class Injections {
  private final double[] p;
  private final double[] q;

  Injections(State state) {
    Topology topology = state.topology();
    Grid grid = topology.grid();
    p = new double[grid.busCount()];
    q = new double[grid.busCount()];
    Arrays.setAll(p, bus -> topology.shuntG(bus) * state.vm(bus) * state.vm(bus));
    Arrays.setAll(q, bus -> -topology.shuntB(bus) * state.vm(bus) * state.vm(bus));
    for (int k = 0; k < grid.branchCount(); k++) {
      BranchFlow flow = state.flow(k);
      p[grid.branch(k).from()] += flow.pFrom();
      q[grid.branch(k).from()] += flow.qFrom();
      p[grid.branch(k).to()] += flow.pTo();
      q[grid.branch(k).to()] += flow.qTo();
    }
  }

  double p(int bus) {
    return p[bus];
  }

  double q(int bus) {
    return q[bus];
  }
}
