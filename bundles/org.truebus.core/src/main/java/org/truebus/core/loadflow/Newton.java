package org.truebus.core.loadflow;

import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;

/**
 * The Newton-Raphson iteration on the power balance of each node. A node's balance is the sum of
 * the injections at its buses, in which the flows through its ties cancel.
 */
final class Newton {
  private static final int ITERATIONS = 40;
  private static final double MISMATCH = 1e-10;

  private static final double LONGEST_MAGNITUDE_STEP = 0.4;

  /** The last digits cost Newton nothing, but an old factor a step for every two. */
  private static final double NEARBY_MISMATCH = 1e-8;

  /** An old factor serves for as long as each step leaves less than this of the mismatch. */
  private static final double CONTRACTION = 0.2;

  private final Topology topology;
  private final Schedule schedule;
  private final Balances balances;
  private final boolean nearby;
  private final double tolerance;

  /** By state index: what the network takes beyond the powers that are given. */
  private final double[] power;

  private final double[] mismatch;
  private int iterations;

  /** If the start is a {@code nearby} solution, one factor will do for several steps. */
  Newton(Topology topology, Schedule schedule, Balances balances, boolean nearby) {
    this.topology = topology;
    this.schedule = schedule;
    this.balances = balances;
    this.nearby = nearby;
    tolerance = nearby ? NEARBY_MISMATCH : MISMATCH;
    power = new double[2 * topology.nodeCount()];
    mismatch = new double[power.length];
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
    return evaluate(x) < tolerance;
  }

  boolean isRealistic(double[] x) {
    return State.of(topology, x).isRealistic();
  }

  /** Moves x to a solution, and says whether it found one. */
  boolean run(double[] x) {
    if (nearby) {
      double[] trial = x.clone();
      if (iterate(trial, CONTRACTION)) {
        System.arraycopy(trial, 0, x, 0, x.length);
        return true;
      }
    }
    return iterate(x, 0);
  }

  /** Factorizes again whenever a step has left more than a share of the mismatch. */
  private boolean iterate(double[] x, double contraction) {
    double last = 0;
    Broyden secants = new Broyden();
    for (int k = 0; k < ITERATIONS; k++) {
      double worst = evaluate(x);
      if (worst < tolerance || !Double.isFinite(worst)) {
        return worst < tolerance;
      }
      if (worst > contraction * last) {
        balances.factorize(schedule);
        secants.forget();
      }
      last = worst;
      balances.solve(mismatch, false);
      secants.improve(mismatch);
      iterations++;
      if (advance(x) < 1) {
        secants.forget();
      }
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
    for (int node = 0; node < topology.nodeCount(); node++) {
      double p = schedule.isBalanced(node, 0) ? -power[2 * node] : 0;
      double q = schedule.isBalanced(node, 1) ? schedule.fixedQ[node] - power[2 * node + 1] : 0;
      mismatch[2 * node] = p;
      mismatch[2 * node + 1] = q;
      worst = Math.max(worst, Math.max(Math.abs(p), Math.abs(q)) - balances.noise(node));
    }
    return worst;
  }

  /** Works out the powers at x as it is. */
  void inject(double[] x) {
    balances.power(x, power);
    for (int k = 0; k < power.length; k++) {
      power[k] -= schedule.given(k >> 1, k & 1, x[k | 1]);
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

  /** Takes as much of the step as is safe, and returns that share. */
  private double advance(double[] x) {
    double share = 1;
    for (int node = 0; node < topology.nodeCount(); node++) {
      double magnitude = Math.abs(mismatch[2 * node + 1]);
      if (share * magnitude > LONGEST_MAGNITUDE_STEP * x[2 * node + 1]) {
        share = LONGEST_MAGNITUDE_STEP * x[2 * node + 1] / magnitude;
      }
    }
    for (int k = 0; k < mismatch.length; k++) {
      x[k] += share * mismatch[k];
    }
    return share;
  }
}
