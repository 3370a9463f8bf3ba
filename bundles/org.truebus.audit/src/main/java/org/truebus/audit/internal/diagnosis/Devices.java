package org.truebus.audit.internal.diagnosis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;

/** The RTUs and PMUs, and the meters that each delivers. */
public final class Devices {
  private Devices() {}

  /** A meter's own device, or else its substation or its bus. */
  public static String of(Meter meter, Grid grid) {
    Bus bus = grid.bus(meter.bus());
    String place = bus.substation().isEmpty() ? bus.id() : bus.substation();
    return meter.device().isEmpty() ? place : meter.device();
  }

  /** The indices of the meters of each device that has more than one. */
  public static Map<String, List<Integer>> of(List<Meter> meters, Grid grid) {
    Map<String, List<Integer>> devices =
        IntStream.range(0, meters.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> of(meters.get(i), grid), LinkedHashMap::new, Collectors.toList()));
    devices.values().removeIf(members -> members.size() < 2);
    return devices;
  }
}
