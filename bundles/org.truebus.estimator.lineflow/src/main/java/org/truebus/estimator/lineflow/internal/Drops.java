package org.truebus.estimator.lineflow.internal;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/** One scan as the method sees it: weighted voltage drops, and the voltages that they hang from. */
final class Drops {
  private final Problem problem;
  private final Topology topology;
  private final Terminals terminals;
  private final double[] terminalWeights;
  private final Level level;

  Drops(Problem problem, References references) {
    this.problem = problem;
    topology = problem.topology();
    terminals = new Terminals(topology, problem.scan(), problem.metersInUse());
    terminals.requireWholeConstraints();
    terminalWeights = new double[2 * problem.grid().branchCount()];
    Areas paired = new Areas(topology, terminals::hasPair);
    for (int k = 0; k < problem.grid().branchCount(); k++) {
      // A reading whose partner was set aside as bad is used only where nothing else will do.
      boolean needed =
          terminals.hasReading(k)
              && (topology.isSeries(k) ? !paired.contain(k) : !terminals.hasPair(k));
      for (int terminal = 2 * k; terminal < 2 * k + 2; terminal++) {
        terminalWeights[terminal] =
            needed || terminals.isPaired(terminal) ? terminals.weight(terminal) : 0;
      }
    }
    Areas areas = new Areas(topology, k -> weight(k) > 0);
    int[] voltmeters = references.among(problem.metersInUse(), topology, problem.scan(), areas);
    level = new Level(problem, areas, voltmeters);
  }

  private double weight(int branch) {
    return terminalWeights[2 * branch] + terminalWeights[2 * branch + 1];
  }

  /** The weight of both terminals of each branch. */
  double[] branchWeights() {
    return IntStream.range(0, problem.grid().branchCount()).mapToDouble(this::weight).toArray();
  }

  /** The voltage in each area whose angle is fixed, and the flows of ties without readings. */
  BitSet held() {
    BitSet held = new BitSet();
    for (int node = 0; node < topology.nodeCount(); node++) {
      held.set(2 * node, 2 * node + 2, problem.isFixed(2 * node));
    }
    for (int k = 0; k < problem.grid().branchCount(); k++) {
      if (topology.tie(k) != Topology.NONE && weight(k) == 0) {
        held.set(topology.flowIndex(k), topology.flowIndex(k) + 2);
      }
    }
    return held;
  }

  /** One iteration: the state that fits the drops which the readings imply at a given state. */
  State next(State state, DropMatrix matrix) {
    double[] mismatches = new double[terminalWeights.length];
    for (int k = 0; k < problem.grid().branchCount(); k++) {
      if (weight(k) > 0) {
        Complex mismatch = mismatch(k, state);
        mismatches[2 * k] = mismatch.getReal();
        mismatches[2 * k + 1] = mismatch.getImaginary();
      }
    }
    double[] step = matrix.fit(mismatches);
    for (int node = 0; node < topology.nodeCount(); node++) {
      double magnitude = state.get(2 * node + 1);
      Complex turned =
          new Complex(step[2 * node], step[2 * node + 1])
              .multiply(ComplexUtils.polar2Complex(1, -state.get(2 * node)))
              .add(magnitude);
      step[2 * node] = turned.getArgument();
      step[2 * node + 1] = turned.abs() - magnitude;
    }
    return level.fitted(state.plus(step));
  }

  /** The measured drop less the state's, over Z: the weighted mean of (ΔS/E)* at both ends. */
  private Complex mismatch(int k, State state) {
    BranchFlow flow = state.flow(k);
    Complex atFrom = terminals.mismatch(2 * k, flow.pFrom(), flow.qFrom());
    Complex atTo = terminals.mismatch(2 * k + 1, flow.pTo(), flow.qTo());
    if (topology.isSeries(k)) {
      Branch branch = problem.grid().branch(k);
      double behindTap = state.vm(branch.from()) / branch.ratio();
      atFrom = current(atFrom, behindTap, state.va(branch.from()) - branch.shift());
      atTo = current(atTo, state.vm(branch.to()), state.va(branch.to()));
    }
    double from = terminalWeights[2 * k];
    double share = Double.isInfinite(from) ? 1 : from / weight(k);
    return atFrom.multiply(share).subtract(atTo.multiply(1 - share));
  }

  private static Complex current(Complex power, double magnitude, double angle) {
    return power
        .conjugate()
        .multiply(new Complex(Math.cos(angle), Math.sin(angle)))
        .divide(magnitude);
  }

  Level level() {
    return level;
  }
}
