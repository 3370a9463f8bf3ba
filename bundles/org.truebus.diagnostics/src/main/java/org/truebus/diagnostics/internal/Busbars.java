package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.diagnosis.BranchEnd;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;

/** The effect of letting part of a node have a voltage of its own. */
final class Busbars {
  private static final double NUDGE = 1e-6;

  private Busbars() {}

  /** The part is made of some branch ends and voltage meters. */
  static Effect apart(Estimate estimate, List<BranchEnd> ends, int[] voltageMeters) {
    List<Change> angle = new ArrayList<>();
    List<Change> magnitude = new ArrayList<>();
    for (BranchEnd end : ends) {
      angle.add(slope(estimate.state(), end, NUDGE, 0));
      magnitude.add(slope(estimate.state(), end, 0, NUDGE));
    }
    for (int meter : voltageMeters) {
      (estimate.problem().meter(meter).type().isAngle() ? angle : magnitude)
          .add(Change.ofReading(meter, 1));
    }
    return Effect.free(List.of(Change.sum(angle), Change.sum(magnitude)));
  }

  private static Change slope(State state, BranchEnd end, double va, double vm) {
    Branch branch = state.topology().grid().branch(end.branch());
    TwoPort y = state.topology().twoPort(end.branch());
    double from = state.vm(branch.from());
    double to = state.vm(branch.to());
    double across = state.va(branch.from()) - state.va(branch.to());
    BranchFlow moved =
        end.bus() == branch.from()
            ? y.flow(from + vm, to, across + va)
            : y.flow(from, to + vm, across - va);
    return Change.ofFlows(end.branch(), branch, y.flow(from, to, across), moved, NUDGE);
  }

  /**
   * The part is what an open switch would leave on its from side. In a ring of switches that is the
   * whole node, and nothing moves.
   */
  static Effect behindSwitch(Estimate estimate, int tie) {
    Problem problem = estimate.problem();
    Topology topology = problem.topology();
    List<Integer> side = new ArrayList<>(List.of(problem.grid().branch(tie).from()));
    Set<Integer> seen = new HashSet<>(side);
    List<BranchEnd> ends = new ArrayList<>();
    for (int next = 0; next < side.size(); next++) {
      int bus = side.get(next);
      for (int k = 0; k < topology.degree(bus); k++) {
        int branch = topology.branchAt(bus, k);
        int far = problem.grid().branch(branch).farBus(bus);
        if (topology.isSeries(branch)) {
          ends.add(new BranchEnd(branch, bus));
        } else if (branch != tie && topology.tie(branch) != Topology.NONE && seen.add(far)) {
          side.add(far);
        }
      }
    }
    if (seen.contains(problem.grid().branch(tie).to())) {
      return Effect.free(List.of());
    }
    return apart(
        estimate,
        ends,
        side.stream()
            .flatMapToInt(problem.equations()::metersAt)
            .filter(i -> problem.meter(i).type().isVoltage())
            .toArray());
  }
}
