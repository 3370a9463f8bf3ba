package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * A PMU among the present meters.
 *
 * @param meters those that are lost with it
 * @param sees the nodes whose voltages it gives by itself
 */
record InstalledPmu(int[] meters, int[] sees) {

  /**
   * Each device that measures an angle. Without a name, it is the voltages and currents of a node.
   */
  static List<InstalledPmu> among(List<Meter> all, BitSet available, Topology topology) {
    Map<String, List<Integer>> byDevice = new LinkedHashMap<>();
    for (int i = available.nextSetBit(0); i >= 0; i = available.nextSetBit(i + 1)) {
      Meter meter = all.get(i);
      if (!meter.device().isEmpty() || !meter.type().isPower()) {
        String key =
            meter.device().isEmpty() ? "@" + topology.node(meter.bus()) : ":" + meter.device();
        byDevice.computeIfAbsent(key, any -> new ArrayList<>()).add(i);
      }
    }
    return byDevice.values().stream()
        .filter(own -> own.stream().anyMatch(i -> all.get(i).type().isAngle()))
        .map(
            own ->
                new InstalledPmu(
                    own.stream().mapToInt(Integer::intValue).toArray(),
                    seenBy(own.stream().map(all::get).toList(), topology)))
        .toList();
  }

  private static int[] seenBy(List<Meter> own, Topology topology) {
    BitSet[] places = new BitSet[MeterType.values().length];
    Arrays.setAll(places, type -> new BitSet());
    own.forEach(meter -> places[meter.type().ordinal()].set(place(meter, topology)));
    BitSet voltages = places[MeterType.V.ordinal()];
    voltages.and(places[MeterType.VA.ordinal()]);
    IntStream beyond =
        own.stream()
            .filter(meter -> meter.type() == MeterType.IA && meter.isFlow())
            .filter(meter -> places[MeterType.I.ordinal()].get(place(meter, topology)))
            .filter(meter -> topology.isSeries(meter.branch()))
            .filter(meter -> voltages.get(topology.node(meter.bus())))
            .mapToInt(
                meter -> topology.node(topology.grid().branch(meter.branch()).farBus(meter.bus())));
    return IntStream.concat(voltages.stream(), beyond).distinct().toArray();
  }

  /** A number for the node of a meter at a bus, and a higher one for the branch end of another. */
  private static int place(Meter meter, Topology topology) {
    if (!meter.isFlow()) {
      return topology.node(meter.bus());
    }
    boolean atFrom = topology.grid().branch(meter.branch()).from() == meter.bus();
    return topology.nodeCount() + 2 * meter.branch() + (atFrom ? 0 : 1);
  }
}
