package org.truebus.estimator.lineflow.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/**
 * One scan as the method sees it: weighted voltage drops, and the voltages that they hang from.
 *
 * <p>The P/Q pairs of a branch make one row. A terminal that is split, as when its P was set aside
 * as bad, gets a row of its own, which is turned by the angle of its voltage so that its two parts
 * are P and Q. To drop the healthy part too would leave the flow of a short line undetermined.
 */
final class Drops {
  private final Problem problem;
  private final Topology topology;
  private final Terminals terminals;
  private final int[] pairedBranches;
  private final int[] splitTerminals;
  private final Areas areas;
  private final Level level;

  Drops(Problem problem, References references) {
    this.problem = problem;
    topology = problem.topology();
    terminals = new Terminals(topology, problem.scan(), problem.metersInUse());
    int branches = problem.grid().branchCount();
    pairedBranches = IntStream.range(0, branches).filter(k -> weight(k) > 0).toArray();
    splitTerminals = IntStream.range(0, 2 * branches).filter(terminals::isSplit).toArray();
    areas = new Areas(topology, k -> terminals.reads(k, 0));
    int[] voltmeters = references.among(problem.metersInUse(), topology, problem.scan(), areas);
    level = new Level(problem, areas, voltmeters);
  }

  private double weight(int branch) {
    return terminals.pairWeight(2 * branch) + terminals.pairWeight(2 * branch + 1);
  }

  Level level() {
    return level;
  }

  /** A bus that P and Q flows do not both tie to one fixed angle and to a reference voltage. */
  OptionalInt looseBus() {
    Areas byReactive = new Areas(topology, k -> terminals.reads(k, 1));
    int[] fixedAngles = new int[topology.nodeCount()];
    for (int node = 0; node < fixedAngles.length; node++) {
      fixedAngles[areas.of(topology.bus(node))] += problem.isFixed(2 * node) ? 1 : 0;
    }
    return IntStream.range(0, fixedAngles.length)
        .map(topology::bus)
        .filter(
            bus ->
                areas.of(bus) != byReactive.of(bus)
                    || fixedAngles[areas.of(bus)] != 1
                    || !level.isSet(bus) && !problem.isFixed(topology.angleIndex(bus) + 1))
        .findFirst();
  }

  boolean hasSplitTerminals() {
    return splitTerminals.length > 0;
  }

  /** The rows, given a state with roughly the right angles at any split terminals. */
  List<Row> rows(State rough) {
    List<Row> rows = new ArrayList<>();
    for (int k : pairedBranches) {
      rows.add(new Row(k, Complex.ONE, weight(k), weight(k)));
    }
    for (int terminal : splitTerminals) {
      Complex voltage = voltage(terminal, rough);
      Complex turn = voltage.conjugate().divide(terminal % 2 == 0 ? voltage.abs() : -voltage.abs());
      rows.add(
          new Row(
              terminal / 2, turn, terminals.weight(terminal, 0), terminals.weight(terminal, 1)));
    }
    return rows;
  }

  /**
   * The voltage in each area whose angle is fixed, the flows of ties without readings, and the
   * units.
   */
  BitSet held() {
    BitSet held = new BitSet();
    for (int node = 0; node < topology.nodeCount(); node++) {
      held.set(2 * node, 2 * node + 2, problem.isFixed(2 * node));
    }
    for (int k = 0; k < problem.grid().branchCount(); k++) {
      for (int part = 0; part < 2 && topology.tie(k) != Topology.NONE; part++) {
        held.set(topology.flowIndex(k) + part, !terminals.reads(k, part));
      }
    }
    held.set(2 * (topology.nodeCount() + topology.tieCount()), topology.stateCount());
    return held;
  }

  /** One iteration: the state that fits the drops which the readings imply at a given state. */
  State next(State state, DropMatrix matrix) {
    List<Complex> mismatches = new ArrayList<>();
    for (int k : pairedBranches) {
      mismatches.add(pairedMismatch(k, state));
    }
    for (int terminal : splitTerminals) {
      Complex power = power(terminal, state.flow(terminal / 2));
      mismatches.add(power.divide(voltage(terminal, state).abs()));
    }
    double[] step = matrix.fit(mismatches);
    for (int node = 0; node < topology.nodeCount(); node++) {
      double magnitude = state.get(2 * node + 1);
      Complex turned =
          new Complex(step[2 * node], step[2 * node + 1])
              .multiply(phasor(1, -state.get(2 * node)))
              .add(magnitude);
      step[2 * node] = turned.getArgument();
      step[2 * node + 1] = turned.abs() - magnitude;
    }
    return state.plus(step);
  }

  /** The measured drop less the state's, over Z: the weighted mean of (ΔS/E)* at both ends. */
  private Complex pairedMismatch(int k, State state) {
    BranchFlow flow = state.flow(k);
    double from = terminals.pairWeight(2 * k);
    double share = Double.isInfinite(from) ? 1 : from / weight(k);
    return current(2 * k, flow, state, share).add(current(2 * k + 1, flow, state, share - 1));
  }

  private Complex current(int terminal, BranchFlow flow, State state, double factor) {
    return factor == 0
        ? Complex.ZERO
        : power(terminal, flow).divide(voltage(terminal, state).conjugate()).multiply(factor);
  }

  /** ΔS*; for a tie, whose unknown is the power itself, ΔS. */
  private Complex power(int terminal, BranchFlow flow) {
    Complex mismatch = terminals.mismatch(terminal, flow);
    return topology.isSeries(terminal / 2) ? mismatch.conjugate() : mismatch;
  }

  /** The voltage at one end of a branch's impedance, which lies behind any tap; 1 for a tie. */
  private Complex voltage(int terminal, State state) {
    Branch branch = problem.grid().branch(terminal / 2);
    if (!topology.isSeries(terminal / 2)) {
      return Complex.ONE;
    }
    return terminal % 2 == 0
        ? phasor(state.vm(branch.from()) / branch.ratio(), state.va(branch.from()) - branch.shift())
        : phasor(state.vm(branch.to()), state.va(branch.to()));
  }

  /** Unlike the library's, it takes the negative magnitude that a wild reading can bring. */
  private static Complex phasor(double magnitude, double angle) {
    return new Complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
  }
}
