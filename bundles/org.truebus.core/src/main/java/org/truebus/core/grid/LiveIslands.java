package org.truebus.core.grid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import org.truebus.core.internal.util.DisjointSets;

/** Decides which islands have a voltage, and picks the reference bus of each. */
final class LiveIslands {
  private final DisjointSets islands;

  /** By the first bus of an island. */
  private final int[] number;

  private final int[] references;

  LiveIslands(Grid grid, DisjointSets nodes, DisjointSets islands, BitSet energizedBuses) {
    this.islands = islands;
    int[] source = sources(grid);
    BitSet hasBranches = new BitSet();
    BitSet energized = new BitSet();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (nodes.find(bus) != islands.find(bus)) {
        hasBranches.set(islands.find(bus));
      }
    }
    energizedBuses.stream().map(islands::find).forEach(energized::set);
    BitSet loaded = new BitSet();
    grid.loads().forEach(load -> loaded.set(islands.find(load.bus())));
    BitSet formed = new BitSet();
    grid.generators().stream()
        .filter(Generator::gridForming)
        .forEach(unit -> formed.set(islands.find(unit.bus())));
    // A drawing without any source says nothing of what is live.
    boolean noSources = Arrays.stream(source).allMatch(bus -> bus == Topology.NONE);
    if (formed.isEmpty()
        && grid.buses().stream().noneMatch(bus -> bus.role() == Bus.Role.REFERENCE)) {
      // With nothing better in the whole case, any generator will do.
      formed.set(0, grid.busCount());
    }

    number = new int[grid.busCount()];
    int[] found = new int[grid.busCount()];
    int count = 0;
    for (int first = 0; first < grid.busCount(); first++) {
      number[first] = Topology.NONE;
      if (islands.find(first) != first || !grid.bus(first).inService()) {
        continue;
      }
      // One bus that is cut off is live only on good grounds: a stale voltmeter is not enough.
      boolean live =
          source[first] == Topology.NONE
              ? noSources || hasBranches.get(first) && energized.get(first)
              : grid.bus(source[first]).role() == Bus.Role.REFERENCE
                  || formed.get(first) && (hasBranches.get(first) || loaded.get(first))
                  || energized.get(first);
      if (live) {
        found[count] = source[first] == Topology.NONE ? first : source[first];
        number[first] = count++;
      }
    }
    references = Arrays.copyOf(found, count);
  }

  /**
   * For each island, its first reference bus, or else the bus of its largest generator, a
   * grid-forming one if it has any.
   */
  private int[] sources(Grid grid) {
    int[] source = new int[grid.busCount()];
    Arrays.fill(source, Topology.NONE);
    Comparator<Generator> bySize =
        Comparator.comparing(Generator::gridForming)
            .thenComparingDouble(Generator::p)
            .thenComparing(unit -> grid.bus(unit.bus()).id());
    Generator[] largest = new Generator[grid.busCount()];
    for (Generator unit : grid.generators()) {
      int island = islands.find(unit.bus());
      if (source[island] == Topology.NONE || bySize.compare(unit, largest[island]) > 0) {
        largest[island] = unit;
        source[island] = unit.bus();
      }
    }
    for (int bus = grid.busCount() - 1; bus >= 0; bus--) {
      if (grid.bus(bus).role() == Bus.Role.REFERENCE) {
        source[islands.find(bus)] = bus;
      }
    }
    return source;
  }

  int islandOf(int bus) {
    return number[islands.find(bus)];
  }

  int[] references() {
    return references.clone();
  }
}
