package org.truebus.core.loadflow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.internal.equations.PowerBlock;

/**
 * Finds one {@link Gradient} with one solve. For a result y(x) of the balances S(x) = u, the
 * derivatives by u are λ = J⁻ᵀ·∂y/∂x. A branch's parameter acts through the power at its two ends,
 * each of which counts as -λ at its node.
 */
final class Adjoint {
  private final State state;
  private final Topology topology;
  private final Grid grid;
  private final Schedule schedule;
  private final Balances factorized;
  private final Gradient gradient;

  /** ∂y/∂x, and then λ. */
  private final double[] byState;

  /** For a branch whose flows are terms of y: the weights on P and Q at its from and to ends. */
  private final Map<Integer, double[]> terms = new HashMap<>();

  Adjoint(LoadFlow solved, Balances factorized) {
    this.factorized = factorized;
    state = solved.state();
    schedule = solved.schedule();
    topology = state.topology();
    grid = topology.grid();
    byState = new double[2 * topology.nodeCount()];
    int buses = grid.busCount();
    gradient =
        new Gradient(
            new double[2 * buses], new double[2 * buses], new double[4 * grid.branchCount()]);
  }

  Gradient ofVoltage(int bus) {
    byState[topology.angleIndex(bus) + 1] = 1;
    return solve();
  }

  Gradient ofFlow(int branch, int bus, double ofP, double ofQ) {
    if (topology.tie(branch) == Topology.NONE) {
      addFlow(branch, bus, ofP, ofQ);
      return solve();
    }
    // A tie carries the surplus of the side that has no generator to take it up.
    List<Integer> near = side(branch, bus);
    List<Integer> far = side(branch, grid.branch(branch).farBus(bus));
    double sign = freedom(near) <= freedom(far) ? 1 : -1;
    (sign > 0 ? near : far).forEach(each -> addSurplus(each, sign * ofP, sign * ofQ));
    return solve();
  }

  /** The buses that other ties join to one end of a tie. */
  private List<Integer> side(int tie, int start) {
    List<Integer> buses = new ArrayList<>(List.of(start));
    for (int next = 0; next < buses.size(); next++) {
      int bus = buses.get(next);
      for (int k = 0; k < topology.degree(bus); k++) {
        int branch = topology.branchAt(bus, k);
        int far = grid.branch(branch).farBus(bus);
        if (branch != tie && topology.tie(branch) != Topology.NONE && !buses.contains(far)) {
          buses.add(far);
        }
      }
    }
    return buses;
  }

  /** How many of the P and the Q that some buses inject are left to the load flow. */
  private int freedom(List<Integer> buses) {
    if (buses.stream().anyMatch(schedule.controls::balances)) {
      return 2;
    }
    return grid.generators().stream()
            .anyMatch(unit -> buses.contains(unit.bus()) && schedule.controls.regulates(unit))
        ? 1
        : 0;
  }

  private void addSurplus(int bus, double ofP, double ofQ) {
    gradient.byPower()[2 * bus] += ofP;
    gradient.byPower()[2 * bus + 1] += ofQ;
    byState[topology.angleIndex(bus) + 1] -=
        2 * state.vm(bus) * (ofP * topology.shuntG(bus) - ofQ * topology.shuntB(bus));
    for (int k = 0; k < topology.degree(bus); k++) {
      if (topology.tie(topology.branchAt(bus, k)) == Topology.NONE) {
        addFlow(topology.branchAt(bus, k), bus, -ofP, -ofQ);
      }
    }
  }

  private void addFlow(int branch, int bus, double ofP, double ofQ) {
    for (PowerBlock block : PowerBlock.ofFlow(state, branch, bus)) {
      byState[2 * block.column()] += ofP * block.p0() + ofQ * block.q0();
      byState[2 * block.column() + 1] += ofP * block.p1() + ofQ * block.q1();
    }
    double[] weights = terms.computeIfAbsent(branch, key -> new double[4]);
    int end = bus == grid.branch(branch).from() ? 0 : 2;
    weights[end] += ofP;
    weights[end + 1] += ofQ;
  }

  private Gradient solve() {
    factorized.solve(byState, true);
    for (int k = 0; k < byState.length; k++) {
      int bus = topology.bus(k / 2);
      if (schedule.isBalanced(k / 2, k % 2)) {
        gradient.byVoltage()[2 * bus + 1] -=
            byState[k] * schedule.slope(k / 2, k % 2, state.vm(bus));
      } else {
        gradient.byVoltage()[2 * bus + k % 2] += byState[k];
        byState[k] = 0;
      }
    }
    for (int k = 0; k < gradient.byPower().length; k++) {
      if (topology.isLive(k / 2)) {
        gradient.byPower()[k] += byState[topology.angleIndex(k / 2) + k % 2];
      }
    }
    double[] weights = new double[4];
    for (int k = 0; k < grid.branchCount(); k++) {
      if (topology.isSeries(k)) {
        for (int j = 0; j < 4; j++) {
          int bus = j < 2 ? grid.branch(k).from() : grid.branch(k).to();
          weights[j] = -byState[topology.angleIndex(bus) + j % 2];
        }
        addErrors(k, weights);
      }
    }
    terms.keySet().stream().filter(topology::isSeries).forEach(k -> addErrors(k, terms.get(k)));
    return gradient;
  }

  /** With S the series part of the power at either end, dS = -S·conj(y·dz). */
  private void addErrors(int k, double[] weights) {
    Branch branch = grid.branch(k);
    PiSection pi = branch.section();
    BranchFlow flow = state.flow(k);
    double from = Math.pow(state.vm(branch.from()) / branch.ratio(), 2);
    double to = Math.pow(state.vm(branch.to()), 2);
    double pFrom = flow.pFrom() - pi.gFrom() * from;
    double qFrom = flow.qFrom() + pi.bFrom() * from;
    double pTo = flow.pTo() - pi.gTo() * to;
    double qTo = flow.qTo() + pi.bTo() * to;
    // The weighted sum of the changes is the real part of -(re + j·im)·conj(y·dz).
    double re = weights[0] * pFrom + weights[1] * qFrom + weights[2] * pTo + weights[3] * qTo;
    double im = weights[0] * qFrom - weights[1] * pFrom + weights[2] * qTo - weights[3] * pTo;
    double g = TwoPort.seriesG(branch);
    double b = TwoPort.seriesB(branch);
    double[] byError = gradient.byError();
    byError[4 * k] -= pi.r() * (re * g + im * b);
    byError[4 * k + 1] -= pi.x() * (im * g - re * b);
    byError[4 * k + 2] -= weights[1] * pi.bFrom() * from;
    byError[4 * k + 3] -= weights[3] * pi.bTo() * to;
  }
}
