package org.truebus.engine.internal.explain;

import java.util.HashMap;
import java.util.Map;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Memory;
import org.truebus.engine.internal.memory.Remembered;

/**
 * The meters that recent scans have shown to be bad with no close rival. A failed meter stays so
 * for days, and its surroundings need not be searched in every scan.
 */
final class StandingFaults {
  /** After so many scans it is searched again, since other flows may tell more. */
  private static final int SCANS = 12;

  private final Map<Meter, Integer> scansLeft = new HashMap<>();

  boolean has(Meter meter) {
    return scansLeft.containsKey(meter);
  }

  void add(Meter meter) {
    scansLeft.put(meter, SCANS);
  }

  void save(Memory memory) {
    Remembered.putMeters(memory, "standing", scansLeft.keySet());
    memory.put("scansLeft", scansLeft.values().stream().mapToDouble(left -> left).toArray());
  }

  void restore(Memory memory) {
    double[] left = memory.numbers("scansLeft");
    scansLeft.clear();
    for (Meter meter : Remembered.meters(memory, "standing")) {
      scansLeft.put(meter, (int) left[scansLeft.size()]);
    }
  }

  void endScan() {
    scansLeft.replaceAll((meter, left) -> left - 1);
    scansLeft.values().removeIf(left -> left == 0);
  }
}
