package org.truebus.engine.run;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.observability.PmuPlacement;
import org.truebus.core.meter.Meter;
import org.truebus.engine.result.PmuPlan;

/** The PMUs that a check proposes. Each plan is worked out when it is first asked for. */
final class PmuPlans {
  private final Topology topology;
  private final Grid grid;
  private final List<Meter> present;
  private final BitSet available;
  private final Map<Boolean, PmuPlan> plans = new HashMap<>();

  PmuPlans(Topology topology, List<Meter> present, BitSet available) {
    this.topology = topology;
    this.present = present;
    this.available = available;
    grid = topology.grid();
  }

  synchronized PmuPlan plan(boolean isRedundant) {
    return plans.computeIfAbsent(isRedundant, this::place);
  }

  private PmuPlan place(boolean isRedundant) {
    PmuPlacement placement = new PmuPlacement(topology, present, available, isRedundant);
    Set<String> taken = new HashSet<>();
    if (!placement.pmus().isEmpty()) {
      present.forEach(meter -> taken.addAll(List.of(meter.id(), meter.device())));
    }
    return new PmuPlan(
        placement.pmus().stream().map(meters -> named(meters, taken)).toList(),
        IntStream.range(0, grid.busCount())
            .filter(placement::isExposed)
            .mapToObj(bus -> grid.bus(bus).id())
            .toList());
  }

  private PmuPlan.Pmu named(List<Meter> meters, Set<String> taken) {
    String bus = grid.bus(meters.get(0).bus()).id();
    String device = unique("pmu-" + bus, taken);
    return new PmuPlan.Pmu(bus, meters.stream().map(meter -> named(meter, device, taken)).toList());
  }

  private Meter named(Meter meter, String device, Set<String> taken) {
    String branch = meter.isFlow() ? "-" + grid.branch(meter.branch()).id() : "";
    String id = unique(device + "-" + meter.type().code() + branch, taken);
    return Meter.of(id, meter.type(), meter.bus(), meter.branch()).withDevice(device);
  }

  private static String unique(String wanted, Set<String> taken) {
    String name = wanted;
    for (int copy = 2; !taken.add(name); copy++) {
      name = wanted + "." + copy;
    }
    return name;
  }
}
