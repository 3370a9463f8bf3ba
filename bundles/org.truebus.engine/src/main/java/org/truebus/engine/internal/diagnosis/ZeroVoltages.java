package org.truebus.engine.internal.diagnosis;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;

/** Voltmeters that read nothing where the model has the power on. */
public final class ZeroVoltages {
  /** In pu. A disconnected bus may show a little induced voltage. */
  public static final double OFF = 0.1;

  private ZeroVoltages() {}

  /** Whether a scan has voltmeters, and none of them shows any voltage. */
  public static boolean isBlackout(Scan scan) {
    int[] voltmeters =
        IntStream.range(0, scan.size())
            .filter(i -> scan.meter(i).type() == MeterType.V && !scan.isLost(i))
            .toArray();
    return voltmeters.length > 0 && IntStream.of(voltmeters).allMatch(i -> isOff(scan, i));
  }

  static Optional<Finding> blackout(Problem problem) {
    if (!isBlackout(problem.scan())) {
      return Optional.empty();
    }
    String message =
        "Every voltmeter reads about zero. Either the network has no power, or lost readings were"
            + " written as 0; leave the value of a lost reading empty.";
    return Optional.of(Finding.general(Kind.PLAUSIBILITY, message));
  }

  /** Whether a meter is a voltmeter that shows no voltage. */
  public static boolean isOff(Scan scan, int meter) {
    return scan.meter(meter).type() == MeterType.V && Math.abs(scan.value(meter)) < OFF;
  }

  /** The dark areas that a result takes as live, though their rejected voltmeters may be right. */
  public static List<Finding> deadEnds(Problem problem, BitSet bad) {
    return bad.stream().noneMatch(i -> isOff(problem.scan(), i))
        ? List.of()
        : DarkAreas.in(problem.equations(), problem.scan()).stream()
            .filter(area -> area.voltmeters().stream().anyMatch(bad::get))
            .filter(area -> !hasBadPower(problem, area, bad))
            .map(area -> area.takenAsLive(problem.grid(), problem.scan()))
            .toList();
  }

  /** Whether the other meters show that power does flow in an area. */
  private static boolean hasBadPower(Problem problem, DarkArea area, BitSet bad) {
    return bad.stream()
        .filter(i -> !problem.meter(i).type().isVoltage() && problem.observability().knows(i))
        .anyMatch(i -> area.buses().contains(problem.meter(i).bus()));
  }
}
