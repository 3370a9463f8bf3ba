package org.truebus.estimator.linearphasor.internal;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;

/** Says which meters are of no use to a linear estimator. */
final class Notices {
  private Notices() {}

  /** Refuses meters that can give no state, whatever they read. */
  static void requireVoltagePhasor(List<Meter> meters) {
    if (!meters.isEmpty() && meters.stream().noneMatch(meter -> meter.type() == MeterType.VA)) {
      throw new RefusalException(
          "linear-phasor needs phasors from PMUs, but no meter gives a voltage angle (va)."
              + " Use the estimator wls");
    }
  }

  static List<Finding> of(List<Meter> unused) {
    List<String> powers = unused.stream().filter(m -> m.type().isPower()).map(Meter::id).toList();
    List<String> halves = unused.stream().filter(m -> !m.type().isPower()).map(Meter::id).toList();
    List<Finding> notices = new ArrayList<>();
    if (!powers.isEmpty()) {
      notices.add(leavesOut(powers, "it takes P and Q only as a pair of exact zeros"));
    }
    if (!halves.isEmpty()) {
      notices.add(leavesOut(halves, "a phasor needs both a magnitude and an angle at one place"));
    }
    return List.copyOf(notices);
  }

  private static Finding leavesOut(List<String> ids, String reason) {
    return Finding.general(
        Finding.Kind.OBSERVABILITY,
        "linear-phasor leaves out %s: %s. The estimator wls uses every meter."
            .formatted(Names.meters(ids), reason));
  }
}
