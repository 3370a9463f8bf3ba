package org.truebus.contingency;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.engine.result.Violation.Kind;

/** All the limits of a grid, numbered. No outage or action changes them. Immutable. */
final class Limits {
  private final Grid grid;
  private final List<Limit> all = new ArrayList<>();
  private final int[] indices;
  private final Set<String> strayLoads;

  Limits(Snapshot snapshot) {
    grid = snapshot.grid();
    strayLoads = snapshot.strayLoads();
    IntStream.Builder places = IntStream.builder();
    for (int k = 0; k < grid.branchCount(); k++) {
      if (grid.branch(k).rating() > 0) {
        all.add(new Limit(Kind.OVERLOAD, grid.branch(k).id(), 100, true));
        places.add(k);
      }
    }
    for (int k = 0; k < grid.busCount(); k++) {
      Bus bus = grid.bus(k);
      if (bus.inService()) {
        all.add(new Limit(Kind.VOLTAGE, bus.id(), bus.vmMin(), false));
        all.add(new Limit(Kind.VOLTAGE, bus.id(), bus.vmMax(), true));
        all.add(new Limit(Kind.UNSUPPLIED, bus.id(), 0, true));
        places.add(k).add(k).add(k);
      }
    }
    indices = places.build().toArray();
  }

  int count() {
    return indices.length;
  }

  Limit get(int limit) {
    return all.get(limit);
  }

  /** The index of a limit's branch or bus. */
  int place(int limit) {
    return indices[limit];
  }

  /**
   * The value that each limit bounds; NaN where there is none.
   *
   * @param shed the load that was switched off at live buses
   */
  double[] values(LoadFlow flow, List<Load> shed) {
    State state = flow.state();
    double[] unsupplied = new double[grid.busCount()];
    List<Load> lost = new ArrayList<>(shed);
    state.topology().grid().loads().stream()
        .filter(load -> !state.topology().isLive(load.bus()))
        .forEach(lost::add);
    for (Load load : lost) {
      if (load.p() > 0 && !strayLoads.contains(load.id())) {
        unsupplied[load.bus()] += load.p();
      }
    }
    double[] values = new double[count()];
    for (int k = 0; k < values.length; k++) {
      int at = indices[k];
      values[k] =
          switch (all.get(k).kind()) {
            case OVERLOAD -> flow.knowsFlow(at) ? loading(state, at) : Double.NaN;
            case VOLTAGE -> state.topology().isLive(at) ? state.vm(at) : Double.NaN;
            case UNSUPPLIED -> unsupplied[at] * grid.baseMva();
          };
    }
    return values;
  }

  private double loading(State state, int branch) {
    return 100 * End.heavier(state, branch).size() / grid.branch(branch).rating();
  }

  /** The power into a branch at one bus. */
  record End(int bus, double p, double q) {
    static End heavier(State state, int branch) {
      BranchFlow flow = state.flow(branch);
      Grid grid = state.topology().grid();
      End from = new End(grid.branch(branch).from(), flow.pFrom(), flow.qFrom());
      End to = new End(grid.branch(branch).to(), flow.pTo(), flow.qTo());
      return from.size() >= to.size() ? from : to;
    }

    double size() {
      return Math.sqrt(p * p + q * q);
    }
  }
}
