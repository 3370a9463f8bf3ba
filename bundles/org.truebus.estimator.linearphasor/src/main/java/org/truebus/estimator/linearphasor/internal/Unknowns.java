package org.truebus.estimator.linearphasor.internal;

import java.util.BitSet;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/**
 * The state in rectangular coordinates: the voltage of each node and the current through each tie,
 * at the places that a state vector has for their angle and magnitude, or P and Q.
 */
final class Unknowns {
  private Unknowns() {}

  static double[] of(State state) {
    Topology topology = state.topology();
    double[] x = new double[topology.stateCount()];
    for (int k = 0; k < 2 * topology.nodeCount(); k += 2) {
      x[k] = state.get(k + 1) * Math.cos(state.get(k));
      x[k + 1] = state.get(k + 1) * Math.sin(state.get(k));
    }
    forEachTie(
        topology,
        (tie, node) -> {
          double squared = x[node] * x[node] + x[node + 1] * x[node + 1];
          x[tie] = (state.get(tie) * x[node] + state.get(tie + 1) * x[node + 1]) / squared;
          x[tie + 1] = (state.get(tie) * x[node + 1] - state.get(tie + 1) * x[node]) / squared;
        });
    return x;
  }

  /**
   * The state of some unknowns.
   *
   * @param near a state vector whose angles choose among the whole turns
   * @param turns what is then added to the angles of each island
   */
  static State toState(Topology topology, double[] x, double[] near, double[] turns) {
    double[] polar = new double[x.length];
    for (int k = 0; k < 2 * topology.nodeCount(); k += 2) {
      double off = Angles.wrap(Math.atan2(x[k + 1], x[k]) - near[k]);
      polar[k] = near[k] + off + turns[topology.island(k / 2)];
      polar[k + 1] = Math.sqrt(x[k] * x[k] + x[k + 1] * x[k + 1]);
    }
    forEachTie(
        topology,
        (tie, node) -> {
          polar[tie] = x[node] * x[tie] + x[node + 1] * x[tie + 1];
          polar[tie + 1] = x[node + 1] * x[tie] - x[node] * x[tie + 1];
        });
    return State.of(topology, polar);
  }

  /**
   * Those that a problem leaves undetermined. Phasors say nothing of single generators and loads.
   */
  static BitSet held(Problem problem) {
    Topology topology = problem.topology();
    BitSet fixed = problem.fixedStates();
    BitSet held = new BitSet();
    held.set(2 * (topology.nodeCount() + topology.tieCount()), topology.stateCount());
    for (int k = fixed.nextSetBit(0); k >= 0; k = fixed.nextSetBit(k + 1)) {
      // What pins the P of a ring of switches pins its Q too.
      if (k % 2 == 0 && (k >= 2 * topology.nodeCount() || fixed.get(k + 1))) {
        held.set(k, k + 2);
      }
    }
    return held;
  }

  private static void forEachTie(Topology topology, TieAction action) {
    for (int k = 0; topology.tieCount() > 0 && k < topology.grid().branchCount(); k++) {
      if (topology.tie(k) != Topology.NONE) {
        action.at(topology.flowIndex(k), topology.angleIndex(topology.grid().branch(k).from()));
      }
    }
  }

  @FunctionalInterface
  private interface TieAction {
    void at(int tieIndex, int nodeIndex);
  }
}
