package org.truebus.baddata.support.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;

/**
 * The surroundings of a bus, cut out as a network of their own. The injections of the inner buses
 * are the inputs of a load flow; the rim around them takes the place of the slack bus.
 *
 * <p>A load flow on all the injections of a large network would carry the noise of thousands of
 * meters through every corridor, and might have no solution.
 */
final class Area {
  private static final int INNER_BUSES = 20;

  /** In a dense mesh, an area stops growing at this many branch ends: its algebra is dense. */
  private static final int BRANCH_ENDS = 60;

  private final Topology whole;

  /** The inner buses and then the rim, by their index in the whole grid, with their index here. */
  private final Map<Integer, Integer> buses = new LinkedHashMap<>();

  private final Map<Integer, Integer> branches = new LinkedHashMap<>();
  private final List<Integer> inner;
  private final Topology topology;

  private Area(Topology whole, List<Integer> inner) {
    this.whole = whole;
    this.inner = inner;
    inner.forEach(bus -> buses.put(bus, buses.size()));
    for (int bus : inner) {
      for (int k = 0; k < whole.degree(bus); k++) {
        int branch = whole.branchAt(bus, k);
        branches.putIfAbsent(branch, branches.size());
        buses.putIfAbsent(whole.grid().branch(branch).farBus(bus), buses.size());
      }
    }
    BitSet live = new BitSet();
    buses.forEach((bus, here) -> live.set(here, whole.isLive(bus)));
    topology = Topology.of(cutOut(), live);
  }

  /** The area around a live bus; empty if its island is a single node, with nothing to flow. */
  static Optional<Area> around(Topology whole, int centre) {
    List<Integer> inner = new ArrayList<>();
    List<Integer> queue = new ArrayList<>(List.of(centre));
    Set<Integer> seenNodes = new HashSet<>(Set.of(whole.node(centre)));
    for (int next = 0; next < queue.size() && hasRoom(whole, inner); next++) {
      List<Integer> node = tiedTo(whole, queue.get(next));
      for (int bus : node) {
        neighbours(whole, bus, whole::isSeries)
            .filter(far -> seenNodes.add(whole.node(far)))
            .forEach(queue::add);
      }
      // An island that fits whole leaves its farthest node as the slack.
      if (next < queue.size() - 1) {
        inner.addAll(node);
      }
    }
    return inner.isEmpty() ? Optional.empty() : Optional.of(new Area(whole, inner));
  }

  private static boolean hasRoom(Topology whole, List<Integer> inner) {
    return inner.size() < INNER_BUSES && inner.stream().mapToInt(whole::degree).sum() < BRANCH_ENDS;
  }

  private static List<Integer> tiedTo(Topology whole, int bus) {
    List<Integer> node = new ArrayList<>(List.of(bus));
    Set<Integer> seen = new HashSet<>(node);
    for (int next = 0; next < node.size(); next++) {
      neighbours(whole, node.get(next), branch -> whole.tie(branch) != Topology.NONE)
          .filter(seen::add)
          .forEach(node::add);
    }
    return node;
  }

  private static IntStream neighbours(Topology whole, int bus, IntPredicate through) {
    return IntStream.range(0, whole.degree(bus))
        .map(k -> whole.branchAt(bus, k))
        .filter(through)
        .map(branch -> whole.grid().branch(branch).farBus(bus));
  }

  private Grid cutOut() {
    Grid grid = whole.grid();
    List<Shunt> shunts =
        inner.stream()
            .map(bus -> new Shunt(buses.get(bus), whole.shuntG(bus), whole.shuntB(bus)))
            .toList();
    return new Grid(
        grid.name(),
        grid.baseMva(),
        buses.keySet().stream().map(grid::bus).toList(),
        branches.keySet().stream().map(grid::branch).map(this::renumbered).toList(),
        List.of(),
        shunts,
        List.of());
  }

  private Branch renumbered(Branch b) {
    return new Branch(
        b.id(),
        b.name(),
        b.circuit(),
        b.kind(),
        buses.get(b.from()),
        buses.get(b.to()),
        b.section(),
        b.ratio(),
        b.shift(),
        b.fromClosed(),
        b.toClosed(),
        b.rating());
  }

  Topology topology() {
    return topology;
  }

  /** The inner buses, nearest first, by their index in the whole grid. */
  List<Integer> innerBuses() {
    return inner;
  }

  /** Whether a meter measures a flow of this area, or an injection of an inner bus. */
  boolean holds(Meter meter) {
    return meter.isFlow()
        ? branches.containsKey(meter.branch())
        : meter.isInjection() && buses.getOrDefault(meter.bus(), inner.size()) < inner.size();
  }

  /** A meter that the area holds, with the area's own indices. */
  Meter localize(Meter meter) {
    int branch = meter.isFlow() ? branches.get(meter.branch()) : Meter.AT_BUS;
    return Meter.of(meter.id(), meter.type(), buses.get(meter.bus()), branch);
  }

  /** The area's part of a state of the whole grid. */
  State localize(State state) {
    List<Integer> all = List.copyOf(buses.keySet());
    double[] x =
        State.of(topology, bus -> state.vm(all.get(bus)), bus -> state.va(all.get(bus))).vector();
    branches.forEach(
        (branch, here) -> {
          if (topology.tie(here) != Topology.NONE) {
            x[topology.flowIndex(here)] = state.get(whole.flowIndex(branch));
            x[topology.flowIndex(here) + 1] = state.get(whole.flowIndex(branch) + 1);
          }
        });
    return State.of(topology, x);
  }

  /** The indices of the area's state vector that hold the voltages of the rim. */
  BitSet rimStates() {
    BitSet states = new BitSet();
    for (int bus = inner.size(); bus < buses.size(); bus++) {
      if (topology.isLive(bus)) {
        states.set(topology.angleIndex(bus), topology.angleIndex(bus) + 2);
      }
    }
    return states;
  }
}
