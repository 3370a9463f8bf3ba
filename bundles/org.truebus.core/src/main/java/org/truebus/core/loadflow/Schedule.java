package org.truebus.core.loadflow;

import java.util.Arrays;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Topology;

/** What a load flow holds at each node. Reactive limits change it between rounds. */
final class Schedule {
  private static final double SLACK = 1e-7;

  private final Topology topology;
  final double[] p;
  final double[] q;

  /** The set-point of a node whose generators regulate it; otherwise NaN. */
  final double[] setPoint;

  private final double[] minQ;
  private final double[] maxQ;

  /** -1 or +1 for a regulated node that is held at its lower or upper reactive limit. */
  private final int[] limit;

  Schedule(Topology topology) {
    this.topology = topology;
    int n = topology.nodeCount();
    p = new double[n];
    q = new double[n];
    minQ = new double[n];
    maxQ = new double[n];
    limit = new int[n];
    setPoint = new double[n];
    Arrays.fill(setPoint, Double.NaN);
    Grid grid = topology.grid();
    for (Load load : grid.loads()) {
      add(load.bus(), -load.p(), -load.q(), -load.q(), -load.q());
    }
    for (Generator unit : grid.generators()) {
      if (regulates(topology, unit)) {
        add(unit.bus(), unit.p(), unit.q(), unit.minQ(), unit.maxQ());
        setPoint[topology.node(unit.bus())] = unit.voltage();
      } else {
        add(unit.bus(), unit.p(), unit.q(), unit.q(), unit.q());
      }
    }
    for (int island = 0; island < topology.islandCount(); island++) {
      Bus reference = grid.bus(topology.referenceBus(island));
      int node = topology.node(topology.referenceBus(island));
      if (Double.isNaN(setPoint[node])) {
        setPoint[node] = reference.vm() > 0 ? reference.vm() : 1;
      }
    }
  }

  static boolean regulates(Topology topology, Generator unit) {
    int bus = unit.bus();
    return topology.isLive(bus)
        && unit.voltage() > 0
        && (topology.grid().bus(bus).role() == Bus.Role.PV
            || topology.grid().bus(bus).role() == Bus.Role.REFERENCE
            || topology.referenceBus(topology.island(topology.node(bus))) == bus);
  }

  private void add(int bus, double active, double reactive, double least, double most) {
    if (topology.isLive(bus)) {
      int node = topology.node(bus);
      p[node] += active;
      q[node] += reactive;
      minQ[node] += least;
      maxQ[node] += most;
    }
  }

  boolean isReference(int node) {
    return topology.node(topology.referenceBus(topology.island(node))) == node;
  }

  boolean holdsVoltage(int node) {
    return !Double.isNaN(setPoint[node]) && limit[node] == 0;
  }

  boolean isAtLimit(int node) {
    return limit[node] != 0;
  }

  /**
   * Moves a node on to a reactive limit that it exceeds, or off one that it no longer needs. Says
   * whether anything changed.
   */
  boolean enforceLimits(int node, double injectedQ, double vm, boolean mayRelease) {
    int before = limit[node];
    if (holdsVoltage(node) && !isReference(node)) {
      if (injectedQ > maxQ[node] + SLACK || injectedQ < minQ[node] - SLACK) {
        limit[node] = injectedQ > maxQ[node] ? 1 : -1;
        q[node] = limit[node] > 0 ? maxQ[node] : minQ[node];
      }
    } else if (mayRelease && limit[node] * (vm - setPoint[node]) > SLACK) {
      limit[node] = 0;
    }
    return limit[node] != before;
  }
}
