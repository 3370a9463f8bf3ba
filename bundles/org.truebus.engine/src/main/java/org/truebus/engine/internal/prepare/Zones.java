package org.truebus.engine.internal.prepare;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * The gaps of a placement, cut at each branch whose flow is metered or known. A zone, such as a
 * feeder or an external area, has a level of load of its own.
 */
final class Zones {
  /** Stands for the zone of a bus that is in no gap. */
  static final int SEEN = -1;

  private Zones() {}

  /** The zone of each bus, named after its first bus. */
  static int[] of(Observability seen, BitSet available) {
    Topology topology = seen.equations().topology();
    BitSet metered = new BitSet();
    available.stream()
        .mapToObj(seen.equations().meters()::get)
        .filter(Meter::isFlow)
        .forEach(meter -> metered.set(meter.branch()));
    int[] zones = new int[topology.grid().busCount()];
    Arrays.fill(zones, SEEN);
    Deque<Integer> open = new ArrayDeque<>();
    for (int first = 0; first < zones.length && !seen.isComplete(); first++) {
      for (open.add(first); !open.isEmpty(); ) {
        int bus = open.remove();
        if (zones[bus] == SEEN && topology.isLive(bus) && isInGap(seen, bus)) {
          zones[bus] = first;
          for (int k = 0; k < topology.degree(bus); k++) {
            int branch = topology.branchAt(bus, k);
            if (!metered.get(branch) && !seen.knowsFlow(branch, MeterType.P)) {
              open.add(topology.grid().branch(branch).farBus(bus));
            }
          }
        }
      }
    }
    return zones;
  }

  /** Whether a bus's voltage is unknown, or its injection depends on one that is. */
  private static boolean isInGap(Observability seen, int bus) {
    return !(seen.knowsAngle(bus)
        && seen.knowsInjection(bus, MeterType.P)
        && (seen.knowsInjection(bus, MeterType.Q)
            || seen.equations().topology().flowModel().isDc()));
  }
}
