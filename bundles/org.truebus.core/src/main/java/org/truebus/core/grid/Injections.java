package org.truebus.core.grid;

import java.util.DoubleSummaryStatistics;

/**
 * The injection of every bus of a {@link State}, and its losses, from one pass over the branches.
 * In per unit. Immutable.
 */
public final class Injections {
  private final double[] p;
  private final double[] q;
  private final double pLoss;
  private final double qLoss;

  Injections(State state) {
    Topology topology = state.topology();
    Grid grid = topology.grid();
    p = new double[grid.busCount()];
    q = new double[grid.busCount()];
    for (int bus = 0; bus < p.length; bus++) {
      double vm = state.vm(bus);
      p[bus] = topology.shuntG(bus) * vm * vm;
      q[bus] = -topology.shuntB(bus) * vm * vm;
    }
    DoubleSummaryStatistics active = new DoubleSummaryStatistics();
    DoubleSummaryStatistics reactive = new DoubleSummaryStatistics();
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      BranchFlow flow = state.flow(k);
      p[branch.from()] += flow.pFrom();
      q[branch.from()] += flow.qFrom();
      p[branch.to()] += flow.pTo();
      q[branch.to()] += flow.qTo();
      active.accept(flow.pFrom() + flow.pTo());
      reactive.accept(flow.qFrom() + flow.qTo());
    }
    pLoss = active.getSum();
    qLoss = reactive.getSum();
  }

  /** Active generation minus load at a bus. */
  public double p(int bus) {
    return p[bus];
  }

  /** Reactive generation minus load at a bus. */
  public double q(int bus) {
    return q[bus];
  }

  /** The active power that all branches consume. */
  public double pLoss() {
    return pLoss;
  }

  /** The reactive power that all branches consume, less their charging. */
  public double qLoss() {
    return qLoss;
  }
}
