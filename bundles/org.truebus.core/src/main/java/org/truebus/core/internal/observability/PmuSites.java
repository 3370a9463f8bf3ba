package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * Where a PMU can go: one to a node, where it measures the voltage and the current of every branch
 * that leads to another node.
 */
final class PmuSites {
  private final Topology topology;
  private final Grid grid;
  private final List<List<Integer>> buses;
  private final int[][] around;

  PmuSites(Topology topology) {
    this.topology = topology;
    grid = topology.grid();
    buses = Stream.<List<Integer>>generate(ArrayList::new).limit(topology.nodeCount()).toList();
    IntStream.range(0, grid.busCount())
        .filter(topology::isLive)
        .forEach(bus -> buses.get(topology.node(bus)).add(bus));
    around = new int[topology.nodeCount()][];
    for (int node = 0; node < around.length; node++) {
      List<Integer> nodes = new ArrayList<>(List.of(node));
      for (int bus : buses.get(node)) {
        for (int k = 0; k < topology.degree(bus); k++) {
          int branch = topology.branchAt(bus, k);
          if (leadsAway(branch, bus) && !nodes.contains(farNode(branch, bus))) {
            nodes.add(farNode(branch, bus));
          }
        }
      }
      around[node] = nodes.stream().mapToInt(Integer::intValue).toArray();
    }
  }

  private boolean leadsAway(int branch, int bus) {
    return topology.isSeries(branch) && farNode(branch, bus) != topology.node(bus);
  }

  int farNode(int branch, int bus) {
    return topology.node(grid.branch(branch).farBus(bus));
  }

  /** A node and its neighbours. */
  int[] around(int node) {
    return around[node];
  }

  List<Integer> buses(int node) {
    return buses.get(node);
  }

  /**
   * The bus whose voltage a PMU would measure: a busbar if there is one, and never a star point.
   */
  Optional<Integer> bus(int node) {
    return buses.get(node).stream()
        .filter(bus -> grid.bus(bus).role() != Bus.Role.STAR_POINT)
        .min(Comparator.comparing(bus -> grid.bus(bus).junction()));
  }

  /** The magnitude and then the angle of each phasor, without ids. The voltage comes first. */
  List<Meter> meters(int node) {
    List<Meter> meters = new ArrayList<>();
    int own = bus(node).orElseThrow();
    meters.add(Meter.of("", MeterType.V, own, Meter.AT_BUS));
    meters.add(Meter.of("", MeterType.VA, own, Meter.AT_BUS));
    for (int bus : buses.get(node)) {
      for (int k = 0; k < topology.degree(bus); k++) {
        int branch = topology.branchAt(bus, k);
        if (leadsAway(branch, bus)) {
          meters.add(Meter.of("", MeterType.I, bus, branch));
          meters.add(Meter.of("", MeterType.IA, bus, branch));
        }
      }
    }
    return meters;
  }
}
