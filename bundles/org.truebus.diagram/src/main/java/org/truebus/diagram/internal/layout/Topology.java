package org.truebus.diagram.internal.layout;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.Network;

/** A network reduced to what a layout needs, and safe to read while the network is edited. */
final class Topology {
  final List<Bus> buses;
  final List<Branch> branches = new ArrayList<>();
  final List<int[]> ends = new ArrayList<>();
  final int[][] neighbours;

  /** For each bus: the symbols above it, the symbols below it, and the meters at its end. */
  final int[] above;

  final int[] below;
  final int[] meters;

  final int reference;

  Topology(Network network) {
    buses = List.copyOf(network.getBuses());
    Map<Bus, Integer> index = new IdentityHashMap<>();
    buses.forEach(bus -> index.put(bus, index.size()));
    List<Set<Integer>> adjacent =
        Stream.<Set<Integer>>generate(TreeSet::new).limit(size()).toList();
    for (Branch branch : network.getBranches()) {
      Integer from = index.get(branch.getFrom());
      Integer to = index.get(branch.getTo());
      if (from != null && to != null && !from.equals(to)) {
        branches.add(branch);
        ends.add(new int[] {from, to});
        adjacent.get(from).add(to);
        adjacent.get(to).add(from);
      }
    }
    neighbours =
        adjacent.stream().map(set -> set.stream().mapToInt(i -> i).toArray()).toArray(int[][]::new);
    above = count(index, network.getGenerators().stream().map(Equipment::getBus));
    below =
        count(
            index,
            Stream.concat(network.getLoads().stream(), network.getShunts().stream())
                .map(Equipment::getBus));
    meters =
        count(
            index,
            network.getMeters().stream().filter(m -> m.getBranch() == null).map(Meter::getBus));
    reference =
        IntStream.range(0, size())
            .filter(i -> buses.get(i).getType() == BusType.REFERENCE)
            .findFirst()
            .orElse(0);
  }

  private int[] count(Map<Bus, Integer> index, Stream<Bus> hosts) {
    int[] counts = new int[size()];
    hosts.map(index::get).filter(Objects::nonNull).forEach(bus -> counts[bus]++);
    return counts;
  }

  int size() {
    return buses.size();
  }

  /** The number of branches from a bus to each other. Other islands start just beyond its own. */
  int[] depthsFrom(int source) {
    int[] hops = new int[size()];
    Arrays.fill(hops, -1);
    int deepest = spread(source, 0, hops);
    for (int bus = 0; bus < hops.length; bus++) {
      if (hops[bus] < 0) {
        spread(bus, deepest + 1, hops);
      }
    }
    return hops;
  }

  private int spread(int source, int depth, int[] hops) {
    Deque<Integer> queue = new ArrayDeque<>(List.of(source));
    hops[source] = depth;
    int deepest = depth;
    while (!queue.isEmpty()) {
      int bus = queue.remove();
      deepest = hops[bus];
      for (int next : neighbours[bus]) {
        if (hops[next] < 0) {
          hops[next] = hops[bus] + 1;
          queue.add(next);
        }
      }
    }
    return deepest;
  }
}
