package org.truebus.engine.internal.solved;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Controls;

/** Gives each live island a reference with a generator, as every load-flow program expects. */
final class Sources {
  private Sources() {}

  /**
   * A grid whose own topology has the same live buses as the given one.
   *
   * @param mayMove whether a reference that has no generator may hand over to a bus that has one
   */
  static Grid settle(Topology topology, boolean mayMove, Notes notes) {
    Grid grid = topology.grid();
    List<Bus> buses = new ArrayList<>(grid.buses());
    List<Generator> generators = new ArrayList<>(grid.generators());
    Controls controls = Controls.of(topology);
    Map<Integer, List<Generator>> regulating =
        generators.stream()
            .filter(controls::regulates)
            .collect(Collectors.groupingBy(unit -> topology.island(topology.node(unit.bus()))));
    Topology unaided = Topology.of(grid);
    for (int island = 0; island < topology.islandCount(); island++) {
      int reference = topology.referenceBus(island);
      List<Generator> units = regulating.getOrDefault(island, List.of());
      boolean hasUnit = units.stream().anyMatch(unit -> unit.bus() == reference);
      if (hasUnit && unaided.isLive(reference)) {
        continue;
      }
      int chosen = reference;
      if (!hasUnit && mayMove && !units.isEmpty()) {
        chosen = Collections.max(units, Comparator.comparingDouble(Generator::p)).bus();
        buses.set(reference, buses.get(reference).withRole(Bus.Role.PQ));
        notes.add(
            "The reference bus has no generator in service, so the reference moves to %s.",
            buses.get(chosen));
      } else if (!hasUnit) {
        generators.add(source(reference, "source-" + buses.get(reference).id()));
        notes.add("A generator is added to balance the island of %s.", buses.get(reference));
      }
      buses.set(chosen, buses.get(chosen).withRole(Bus.Role.REFERENCE));
    }
    return grid.withBuses(buses).withSchedule(grid.loads(), generators);
  }

  private static Generator source(int bus, String id) {
    double none = Double.POSITIVE_INFINITY;
    return new Generator(bus, 0, 0, 1, -none, none, -none, none, 0, 0, id);
  }
}
