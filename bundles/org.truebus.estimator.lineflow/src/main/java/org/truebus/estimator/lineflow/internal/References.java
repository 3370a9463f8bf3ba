package org.truebus.estimator.lineflow.internal;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;

/** The user's choice of the voltmeters that set the voltage level. */
final class References {
  /** A voltmeter that is further than this from 1 pu has most likely failed. */
  private static final double PLAUSIBLE = 0.3;

  private final boolean all;
  private final List<String> busIds;

  References(String choice) {
    all = choice.equalsIgnoreCase("all");
    busIds =
        Stream.of(choice.split(","))
            .map(String::strip)
            .filter(id -> !all && !id.isEmpty())
            .toList();
  }

  /**
   * The voltmeters at the chosen buses. An area without any takes those at its reference bus, or
   * else those at the bus of its most precise one; a plausible reading is preferred.
   */
  int[] among(IntStream candidates, Topology topology, Scan scan, Areas areas) {
    Grid grid = topology.grid();
    BitSet buses = chosenBuses(grid);
    int[] voltmeters = candidates.filter(i -> scan.meter(i).type() == MeterType.V).toArray();
    Comparator<Integer> preference =
        Comparator.comparing((Integer i) -> !buses.get(scan.meter(i).bus()))
            .thenComparing(i -> Math.abs(scan.value(i) - 1) > PLAUSIBLE)
            .thenComparing(i -> !isAtReference(topology, scan.meter(i).bus()))
            .thenComparingDouble(scan::sigma)
            .thenComparing(i -> grid.bus(scan.meter(i).bus()).id());
    Map<Integer, Integer> best = new HashMap<>();
    for (int meter : voltmeters) {
      best.merge(areas.of(scan.meter(meter).bus()), meter, BinaryOperator.minBy(preference));
    }
    best.values().forEach(meter -> buses.set(scan.meter(meter).bus()));
    return IntStream.of(voltmeters).filter(i -> buses.get(scan.meter(i).bus())).toArray();
  }

  private static boolean isAtReference(Topology topology, int bus) {
    int node = topology.node(bus);
    return node == topology.node(topology.referenceBus(topology.island(node)));
  }

  private BitSet chosenBuses(Grid grid) {
    BitSet buses = new BitSet();
    buses.set(0, grid.busCount(), all);
    for (String id : busIds) {
      buses.set(
          IntStream.range(0, grid.busCount())
              .filter(bus -> grid.bus(bus).id().equals(id))
              .findFirst()
              .orElseThrow(
                  () ->
                      new RefusalException(
                          "option references names bus '" + id + "', which the network lacks")));
    }
    return buses;
  }
}
