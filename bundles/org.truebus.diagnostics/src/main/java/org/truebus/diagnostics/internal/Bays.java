package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;

/** Closed switches in series. They carry one current, so no meter can tell which has opened. */
final class Bays {
  private Bays() {}

  /** Whether a breaker is in series with a branch, beyond one of its ends. */
  static boolean hasBreaker(Topology topology, int branch, int end) {
    return beyond(topology, branch, end).stream()
        .anyMatch(k -> !topology.grid().branch(k).disconnector());
  }

  /** The junctions from a branch's end to the breaker beyond it; empty if there is no breaker. */
  static List<Integer> upToBreaker(Topology topology, int branch, int end) {
    List<Integer> junctions = new ArrayList<>(List.of(end));
    for (int k : beyond(topology, branch, end)) {
      Branch next = topology.grid().branch(k);
      if (!next.disconnector()) {
        return junctions;
      }
      junctions.add(next.farBus(junctions.get(junctions.size() - 1)));
    }
    return List.of();
  }

  /** The disconnectors in series with a switch. */
  static List<Integer> disconnectors(Topology topology, int branch) {
    Grid grid = topology.grid();
    return IntStream.of(grid.branch(branch).from(), grid.branch(branch).to())
        .boxed()
        .flatMap(end -> beyond(topology, branch, end).stream())
        .filter(k -> grid.branch(k).disconnector())
        .distinct()
        .toList();
  }

  private static List<Integer> beyond(Topology topology, int branch, int end) {
    Grid grid = topology.grid();
    List<Integer> found = new ArrayList<>();
    int last = branch;
    int bus = end;
    while (grid.bus(bus).role() == Bus.Role.STAR_POINT && topology.shuntB(bus) == 0) {
      int next = onlyOther(topology, bus, last);
      if (next == Topology.NONE
          || next == branch
          || grid.branch(next).kind() != Branch.Kind.SWITCH) {
        break;
      }
      found.add(next);
      last = next;
      bus = grid.branch(next).farBus(bus);
    }
    return found;
  }

  /** The other closed branch at a junction, if there is just one. */
  private static int onlyOther(Topology topology, int bus, int branch) {
    int[] others =
        IntStream.range(0, topology.degree(bus))
            .map(k -> topology.branchAt(bus, k))
            .filter(k -> k != branch && topology.grid().branch(k).closed())
            .toArray();
    return others.length == 1 ? others[0] : Topology.NONE;
  }
}
