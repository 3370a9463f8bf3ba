package org.truebus.core.loadflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.Linearization;
import org.truebus.core.internal.equations.PortEquations;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.sparse.internal.BlockLu;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.RowPattern;

/**
 * The Newton-Raphson iteration on the power balance of each node. A node's balance is the sum of
 * the injections at its buses, in which the flows through its ties cancel.
 */
final class Newton {
  private static final int ITERATIONS = 40;
  private static final double MISMATCH = 1e-10;

  private static final double LONGEST_MAGNITUDE_STEP = 0.4;

  /**
   * The round-off in a node's power, as a share of its admittance. A stiff branch makes it matter.
   */
  private static final double ROUND_OFF = 2e-15;

  private final Topology topology;
  private final Schedule schedule;
  private final PortLayout layout;
  private final Linearization injections;

  /** For each entry of the buses' Jacobian, its entry in the nodes'; -1 for a tie's flow. */
  private final int[] nodeEntry;

  private final BlockMatrix jacobian;
  private final BlockMatrix zero;
  private final BlockLu solver;

  /** By state index: what the network takes beyond the powers that are given. */
  private final double[] power;

  private final double[] mismatch;
  private final double[] noise;
  private int iterations;

  Newton(Topology topology, Schedule schedule) {
    this.topology = topology;
    this.schedule = schedule;
    List<Meter> meters = new ArrayList<>();
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      if (topology.isLive(bus)) {
        meters.add(Meter.of("", MeterType.P, bus, Meter.AT_BUS));
      }
    }
    meters.sort((a, b) -> topology.node(a.bus()) - topology.node(b.bus()));
    layout = new PortLayout(topology, meters);
    injections = new Linearization(new PortEquations(layout, Optional.empty()));
    RowPattern byBus = injections.jacobian().pattern();
    nodeEntry = new int[byBus.entries()];
    RowPattern.Builder byNode = new RowPattern.Builder(topology.nodeCount());
    for (int i = 0; i < meters.size(); i++) {
      int port = layout.channel(i) / 2;
      for (int e = byBus.start(port); e < byBus.end(port); e++) {
        nodeEntry[e] = byBus.column(e) < topology.nodeCount() ? byNode.add(byBus.column(e)) : -1;
      }
      if (i + 1 == meters.size() || topology.node(meters.get(i + 1).bus()) != layout.node(port)) {
        byNode.endRow();
      }
    }
    jacobian = new BlockMatrix(byNode.build());
    zero = new BlockMatrix(jacobian.pattern());
    solver = new BlockLu(jacobian.pattern());
    power = new double[2 * topology.nodeCount()];
    mismatch = new double[power.length];
    noise = new double[topology.nodeCount()];
    for (int k = 0; k < topology.grid().branchCount(); k++) {
      if (topology.isSeries(k)) {
        double own = ROUND_OFF * Math.hypot(topology.twoPort(k).gFt(), topology.twoPort(k).bFt());
        noise[topology.node(topology.grid().branch(k).from())] += own;
        noise[topology.node(topology.grid().branch(k).to())] += own;
      }
    }
  }

  int iterations() {
    return iterations;
  }

  /** What the regulating generators of a node give at the last state. */
  double regulatingQ(int node) {
    return power[2 * node + 1];
  }

  /** False if a solution has left the realistic voltages that its start had. */
  boolean isAsRealistic(double[] solution, double[] start) {
    return isRealistic(solution) || !isRealistic(start);
  }

  boolean isSolution(double[] x) {
    return evaluate(x) < MISMATCH;
  }

  boolean isRealistic(double[] x) {
    return State.of(topology, x).isRealistic();
  }

  /** Moves x to a solution, and says whether it found one. */
  boolean run(double[] x) {
    for (int k = 0; k < ITERATIONS; k++) {
      double worst = evaluate(x);
      if (worst < MISMATCH || !Double.isFinite(worst)) {
        return worst < MISMATCH;
      }
      assemble(x);
      solver.solve(jacobian, mismatch);
      iterations++;
      advance(x);
    }
    return false;
  }

  /** Gives x the set-points, and returns its largest mismatch. */
  double evaluate(double[] x) {
    for (int node = 0; node < topology.nodeCount(); node++) {
      if (schedule.holdsVoltage(node)) {
        x[2 * node + 1] = schedule.controls.setPoint(node);
      }
    }
    inject(x);
    double worst = 0;
    for (int k = 0; k < power.length; k++) {
      double scheduled = k % 2 == 0 ? 0 : schedule.fixedQ[k / 2];
      mismatch[k] = isBalanced(k / 2, k % 2) ? scheduled - power[k] : 0;
      worst = Math.max(worst, Math.abs(mismatch[k]) - noise[k / 2]);
    }
    return worst;
  }

  /** Works out the powers at x as it is. */
  void inject(double[] x) {
    injections.at(x);
    Arrays.setAll(power, k -> -schedule.given(k / 2, k % 2, x[k | 1]));
    for (int channel = 0; channel < layout.channelCount(); channel++) {
      power[2 * layout.node(channel / 2) + channel % 2] += injections.value(channel);
    }
  }

  /** The node with the largest mismatch at the state that was last evaluated. */
  int worstNode() {
    int worst = 0;
    for (int k = 0; k < mismatch.length; k++) {
      worst = Math.abs(mismatch[k]) > Math.abs(mismatch[worst]) ? k : worst;
    }
    return worst / 2;
  }

  private boolean isBalanced(int node, int part) {
    return part == 0 ? !schedule.controls.isSlack(node) : !schedule.holdsVoltage(node);
  }

  /** Where an angle or magnitude is held, its row says just that. */
  private void assemble(double[] x) {
    jacobian.copyFrom(zero);
    BlockMatrix h = injections.jacobian();
    int last = Topology.NONE;
    for (int port = 0; port < layout.portCount(); port++) {
      double p = isBalanced(layout.node(port), 0) ? 1 : 0;
      double q = isBalanced(layout.node(port), 1) ? 1 : 0;
      for (int e = h.pattern().start(port); e < h.pattern().end(port); e++) {
        if (nodeEntry[e] >= 0) {
          jacobian.add(
              nodeEntry[e],
              p * h.get(e, 0, 0),
              p * h.get(e, 0, 1),
              q * h.get(e, 1, 0),
              q * h.get(e, 1, 1));
        }
      }
      int node = layout.node(port);
      // A node has a port for each of its buses, and its loads count once.
      double once = node == last ? 0 : 1;
      double dp = once * schedule.slope(node, 0, x[2 * node + 1]);
      double dq = once * schedule.slope(node, 1, x[2 * node + 1]);
      jacobian.add(nodeEntry[h.pattern().start(port)], 1 - p, -p * dp, 0, 1 - q - q * dq);
      last = node;
    }
  }

  private void advance(double[] x) {
    double share = 1;
    for (int node = 0; node < topology.nodeCount(); node++) {
      double magnitude = Math.abs(mismatch[2 * node + 1]);

      share = Math.min(share, LONGEST_MAGNITUDE_STEP * x[2 * node + 1] / magnitude);
    }
    for (int k = 0; k < mismatch.length; k++) {
      x[k] += share * mismatch[k];
    }
  }
}
