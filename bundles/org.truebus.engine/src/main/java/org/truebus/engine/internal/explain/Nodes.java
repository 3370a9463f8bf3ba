package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.grid.Topology;

/**
 * Distances and sizes in electrical nodes. A substation is as large to the search whether it is one
 * bus or fifty, joined by closed switches.
 */
final class Nodes {
  private Nodes() {}

  /** Some buses, then their neighbours. A closed switch is no distance. */
  static List<Integer> widened(Topology topology, List<Integer> buses) {
    List<Integer> found = new ArrayList<>(buses);
    Set<Integer> seen = new HashSet<>(buses);
    for (int next = 0; next < found.size(); next++) {
      int bus = found.get(next);
      for (int k = 0; k < topology.degree(bus); k++) {
        int branch = topology.branchAt(bus, k);
        int far = topology.grid().branch(branch).farBus(bus);
        if ((next < buses.size() || topology.tie(branch) != Topology.NONE) && seen.add(far)) {
          found.add(far);
        }
      }
    }
    return found;
  }

  static int count(Topology topology, List<Integer> buses) {
    return (int) buses.stream().mapToInt(bus -> of(topology, bus)).distinct().count();
  }

  /** Those of some buses that belong to the first so many nodes among them. */
  static List<Integer> first(Topology topology, List<Integer> buses, int nodes) {
    Set<Integer> kept = new HashSet<>();
    for (int k = 0; k < buses.size() && kept.size() < nodes; k++) {
      kept.add(of(topology, buses.get(k)));
    }
    return buses.stream().filter(bus -> kept.contains(of(topology, bus))).toList();
  }

  /** Some buses, but only the first so many of each node. */
  static List<Integer> thinned(Topology topology, List<Integer> buses, int most) {
    Map<Integer, Integer> taken = new HashMap<>();
    return buses.stream()
        .filter(bus -> taken.merge(of(topology, bus), 1, Integer::sum) <= most)
        .toList();
  }

  /** How many branches leave its node at a bus. */
  static int degree(Topology topology, int bus) {
    return (int)
        IntStream.range(0, topology.degree(bus))
            .filter(k -> topology.tie(topology.branchAt(bus, k)) == Topology.NONE)
            .count();
  }

  /** A dead bus is a node of its own. */
  private static int of(Topology topology, int bus) {
    return topology.isLive(bus) ? topology.node(bus) : -1 - bus;
  }

  /** Some buses, then those neighbours that are tied to one of them, or that are next to two. */
  static List<Integer> joined(Topology topology, List<Integer> buses) {
    Map<Integer, Set<Integer>> beside = new HashMap<>();
    for (int bus : buses) {
      for (int far : widened(topology, List.of(bus))) {
        beside.computeIfAbsent(of(topology, far), node -> new HashSet<>()).add(of(topology, bus));
      }
    }
    return widened(topology, buses).stream()
        .filter(
            bus -> {
              Set<Integer> nodes = beside.get(of(topology, bus));
              return nodes.size() > 1 || nodes.contains(of(topology, bus));
            })
        .toList();
  }
}
