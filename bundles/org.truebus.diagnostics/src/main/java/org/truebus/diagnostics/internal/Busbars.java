package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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

  /** In branch ends. */
  private static final int SMALL_SIDE = 400;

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
   * The part is what an open switch would leave on its from side, or on its to side if only that is
   * small: either may move against the other. In a ring of switches nothing moves.
   */
  static Effect behindSwitch(Estimate estimate, int tie) {
    Problem problem = estimate.problem();
    Topology topology = problem.topology();
    Branch opened = problem.grid().branch(tie);
    List<Integer> side =
        side(topology, tie, opened.from(), SMALL_SIDE)
            .or(() -> side(topology, tie, opened.to(), SMALL_SIDE))
            .or(() -> side(topology, tie, opened.from(), Integer.MAX_VALUE))
            .orElseThrow();
    if (side.contains(opened.from()) && side.contains(opened.to())) {
      return Effect.free(List.of());
    }
    List<BranchEnd> ends = new ArrayList<>();
    for (int bus : side) {
      IntStream.range(0, topology.degree(bus))
          .map(k -> topology.branchAt(bus, k))
          .filter(topology::isSeries)
          .forEach(branch -> ends.add(new BranchEnd(branch, bus)));
    }
    return apart(
        estimate,
        ends,
        side.stream()
            .flatMapToInt(problem.equations()::metersAt)
            .filter(i -> problem.meter(i).type().isVoltage())
            .toArray());
  }

  /**
   * The buses that the other ties join to one; empty if they have more than so many branch ends.
   */
  private static Optional<List<Integer>> side(Topology topology, int tie, int start, int mostEnds) {
    List<Integer> side = new ArrayList<>(List.of(start));
    BitSet seen = new BitSet();
    seen.set(start);
    for (int next = 0, ends = 0; next < side.size(); next++) {
      int bus = side.get(next);
      ends += topology.degree(bus);
      if (ends > mostEnds) {
        return Optional.empty();
      }
      for (int k = 0; k < topology.degree(bus); k++) {
        int branch = topology.branchAt(bus, k);
        int far = topology.grid().branch(branch).farBus(bus);
        if (branch != tie && topology.tie(branch) != Topology.NONE && !seen.get(far)) {
          seen.set(far);
          side.add(far);
        }
      }
    }
    return Optional.of(side);
  }
}
