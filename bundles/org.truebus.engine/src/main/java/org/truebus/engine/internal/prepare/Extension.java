package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/** Appends meters of our own to scans. Scans that get the same ones share one list. */
final class Extension {
  private final String prefix;
  private List<Meter> last = List.of();

  /** For meters whose ids start with a word of their own. */
  Extension(String word) {
    prefix = word + "-";
  }

  Meter atBus(Grid grid, MeterType type, int bus) {
    return named(type, bus, grid.bus(bus).id());
  }

  Meter named(MeterType type, int bus, String place) {
    return Meter.of(prefix + type + "-" + place, type, bus, Meter.AT_BUS);
  }

  /** The scan, followed by more readings. An id that the user has taken gets a mark. */
  Scan of(Scan scan, List<Meter> added, double[] values, double[] sigmas) {
    if (added.isEmpty()) {
      return scan;
    }
    List<Meter> meters = new ArrayList<>(scan.meters());
    Set<String> ids = new HashSet<>();
    meters.stream().map(Meter::id).filter(id -> id.startsWith(prefix)).forEach(ids::add);
    for (Meter meter : added) {
      String id = meter.id();
      while (!ids.add(id)) {
        id += "'";
      }
      Meter unique = Meter.of(id, meter.type(), meter.bus(), meter.branch());
      meters.add(meter.equipment().map(unique::on).orElse(unique));
    }
    if (!meters.equals(last)) {
      last = List.copyOf(meters);
    }
    return scan.extendedTo(last, values, sigmas);
  }
}
