package org.truebus.core.loadflow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;

/**
 * What a load flow holds at each node of a topology, before any reactive limit is reached. A
 * <em>slack</em> holds its stored angle and supplies whatever power that takes. Each island's
 * {@link Topology#referenceBus} is one, and so is every other reference bus with a generator in
 * service. Immutable.
 */
public final class Controls {
  private final Topology topology;
  private final int[] slackBus;
  private final double[] setPoint;

  private Controls(Topology topology) {
    this.topology = topology;
    Grid grid = topology.grid();
    slackBus = new int[topology.nodeCount()];
    setPoint = new double[topology.nodeCount()];
    Arrays.fill(slackBus, Topology.NONE);
    Arrays.fill(setPoint, Double.NaN);
    for (int island = 0; island < topology.islandCount(); island++) {
      int bus = topology.referenceBus(island);
      slackBus[topology.node(bus)] = bus;
      setPoint[topology.node(bus)] = grid.bus(bus).vm() > 0 ? grid.bus(bus).vm() : 1;
    }
    for (Generator unit : grid.generators()) {
      if (regulates(unit)) {
        int node = topology.node(unit.bus());
        setPoint[node] = unit.voltage();
        if (!isSlack(node) && grid.bus(unit.bus()).role() == Bus.Role.REFERENCE) {
          slackBus[node] = unit.bus();
        }
      }
    }
  }

  public static Controls of(Topology topology) {
    return new Controls(topology);
  }

  /** Whether a generator in service holds the voltage of its bus. */
  public boolean regulates(Generator unit) {
    return topology.isLive(unit.bus())
        && unit.voltage() > 0
        && (topology.grid().bus(unit.bus()).role() == Bus.Role.PV || balances(unit.bus()));
  }

  /** Whether the generators of a live bus, if it has any, take up the balance of active power. */
  public boolean balances(int bus) {
    return topology.grid().bus(bus).role() == Bus.Role.REFERENCE
        || topology.referenceBus(topology.island(topology.node(bus))) == bus;
  }

  public boolean isSlack(int node) {
    return slackBus[node] != Topology.NONE;
  }

  /** For each slack, the bus whose stored angle it holds. */
  public IntStream slackBuses() {
    return Arrays.stream(slackBus).filter(bus -> bus != Topology.NONE);
  }

  /** The voltage that a node holds; NaN if its reactive power is given instead. */
  public double setPoint(int node) {
    return setPoint[node];
  }
}
