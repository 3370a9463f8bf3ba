package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.internal.diagnosis.ZeroVoltages;

/**
 * Finds the live buses whose remote unit sends 0 for every reading. Such zeros agree with each
 * other, so they would outvote the healthy meters around them.
 */
final class FailedUnits {
  private FailedUnits() {}

  /** The meters known to be bad, and those zeros that the other meters do not confirm. */
  static List<BadMeter> addedTo(
      List<BadMeter> known, ScanSolver solver, Scan scan, Cancellation cancellation) {
    List<BadMeter> zeros = zeros(solver.equations(scan), scan);
    // A scan without any voltage has one cause, and a finding of its own.
    if (zeros.isEmpty() || ZeroVoltages.isBlackout(scan)) {
      return known;
    }
    List<BadMeter> all = Stream.concat(known.stream(), zeros.stream()).toList();
    Solution rest = solver.solve(scan, all, cancellation);
    return Stream.concat(known.stream(), zeros.stream().filter(z -> !confirms(rest, z.meter())))
        .toList();
  }

  private static boolean confirms(Solution rest, int meter) {
    return rest.isSolved()
        && rest.seen().knows(meter)
        && Math.abs(rest.estimate().residuals().normalized(meter)) <= rest.threshold();
  }

  private static List<BadMeter> zeros(MeterEquations equations, Scan scan) {
    int[] buses =
        IntStream.range(0, scan.size())
            .filter(i -> scan.value(i) == 0 && scan.meter(i).type() == MeterType.V)
            .map(i -> scan.meter(i).bus())
            .distinct()
            .toArray();
    List<BadMeter> zeros = new ArrayList<>();
    for (int bus : buses) {
      int[] meters =
          equations
              .metersAt(bus)
              .filter(i -> equations.isEnergized(i) && !scan.isLost(i) && scan.sigma(i) > 0)
              .toArray();
      if (meters.length > 1 && IntStream.of(meters).allMatch(i -> scan.value(i) == 0)) {
        String id = equations.topology().grid().bus(bus).id();
        String evidence = "reads exactly 0, like every meter at bus " + id;
        IntStream.of(meters)
            .forEach(i -> zeros.add(new BadMeter(i, Double.NaN, evidence, Double.NaN)));
      }
    }
    return zeros;
  }
}
