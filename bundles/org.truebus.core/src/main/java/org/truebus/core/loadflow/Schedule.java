package org.truebus.core.loadflow;

import java.util.Arrays;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Topology;

/** The powers that a load flow is given at each node. Reactive limits change it between rounds. */
final class Schedule {
  final Controls controls;

  /**
   * By state index: the injected P and Q that are constant, that go with V, and with its square.
   */
  private final double[] constant;

  private final double[] current;
  private final double[] impedance;

  /** By node: what its regulating generators can give together. */
  private final double[] minQ;

  private final double[] maxQ;

  /** By node: what those give while they do not hold the voltage; otherwise NaN. */
  final double[] fixedQ;

  Schedule(Topology topology) {
    controls = Controls.of(topology);
    int n = topology.nodeCount();
    constant = new double[2 * n];
    current = new double[2 * n];
    impedance = new double[2 * n];
    minQ = new double[n];
    maxQ = new double[n];
    fixedQ = new double[n];
    Arrays.setAll(fixedQ, node -> Double.isNaN(controls.setPoint(node)) ? 0 : Double.NaN);
    topology.grid().loads().stream()
        .filter(load -> topology.isLive(load.bus()))
        .forEach(load -> add(topology.node(load.bus()), load));
    topology.grid().generators().stream()
        .filter(unit -> topology.isLive(unit.bus()))
        .forEach(unit -> add(topology.node(unit.bus()), unit));
  }

  private void add(int node, Load load) {
    constant[2 * node] -= load.pAt(0);
    constant[2 * node + 1] -= load.qAt(0);
    current[2 * node] -= load.response().pCurrent();
    current[2 * node + 1] -= load.response().qCurrent();
    impedance[2 * node] -= load.response().pImpedance();
    impedance[2 * node + 1] -= load.response().qImpedance();
  }

  private void add(int node, Generator unit) {
    constant[2 * node] += unit.p();
    if (controls.regulates(unit)) {
      minQ[node] += unit.minQ();
      maxQ[node] += unit.maxQ();
    } else {
      constant[2 * node + 1] += unit.q();
    }
  }

  /** The P (part 0) or Q (part 1) that a node injects, without the Q of regulating generators. */
  double given(int node, int part, double vm) {
    int k = 2 * node + part;
    return constant[k] + vm * (current[k] + vm * impedance[k]);
  }

  /** The derivative of that by the voltage. */
  double slope(int node, int part, double vm) {
    return current[2 * node + part] + 2 * vm * impedance[2 * node + part];
  }

  /** All that a node must inject; NaN for the Q of one that holds its voltage. */
  double injection(int node, int part, double vm) {
    return given(node, part, vm) + (part == 0 ? 0 : fixedQ[node]);
  }

  /** Whether a node's P (part 0) or Q (part 1) is given, and not its angle or magnitude. */
  boolean isBalanced(int node, int part) {
    return part == 0 ? !controls.isSlack(node) : !holdsVoltage(node);
  }

  boolean holdsVoltage(int node) {
    return Double.isNaN(fixedQ[node]);
  }

  /** Whether a node has generators that regulate it as far as their limits allow. */
  boolean hasLimits(int node) {
    return !Double.isNaN(controls.setPoint(node)) && !controls.isSlack(node);
  }

  /** The lower (side -1) or upper (side +1) reactive limit of such a node. */
  double limit(int node, int side) {
    return side > 0 ? maxQ[node] : minQ[node];
  }
}
