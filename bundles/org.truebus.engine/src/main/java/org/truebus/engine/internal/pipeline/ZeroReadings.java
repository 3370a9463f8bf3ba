package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.internal.diagnosis.ZeroVoltages;

/**
 * Finds the zeros that failed equipment sends from a live bus. Residuals would miss them: a lone
 * voltmeter drags its island down, and the zeros of a whole remote unit agree with each other, so
 * they outvote the healthy meters around them.
 */
final class ZeroReadings {
  private ZeroReadings() {}

  /** The meters known to be bad, and those zeros that the other meters do not confirm. */
  static List<BadMeter> addedTo(
      List<BadMeter> known, ScanSolver solver, Scan scan, Cancellation cancellation) {
    int[] off = IntStream.range(0, scan.size()).filter(i -> ZeroVoltages.isOff(scan, i)).toArray();
    // A scan without any voltage has one cause, and a finding of its own.
    if (off.length == 0 || ZeroVoltages.isBlackout(scan)) {
      return known;
    }
    MeterEquations equations = solver.equations(scan);
    List<BadMeter> bad = new ArrayList<>(known);
    BitSet buses = new BitSet();
    for (int meter : off) {
      if (equations.isEnergized(meter)) {
        bad.add(named(meter, "no voltage at a live bus"));
        buses.set(scan.meter(meter).bus());
      }
    }
    List<BadMeter> zeros =
        buses.stream().boxed().flatMap(bus -> ofUnit(equations, scan, bus)).toList();
    if (!zeros.isEmpty()) {
      Solution rest =
          solver.solve(scan, Stream.concat(bad.stream(), zeros.stream()).toList(), cancellation);
      zeros.stream().filter(zero -> !confirms(rest, zero.meter())).forEach(bad::add);
    }
    return bad;
  }

  /** The other readings of a bus, if all of its readings are exactly 0. */
  private static Stream<BadMeter> ofUnit(MeterEquations equations, Scan scan, int bus) {
    List<Integer> meters =
        equations
            .metersAt(bus)
            .filter(i -> equations.isEnergized(i) && !scan.isLost(i) && scan.sigma(i) > 0)
            .boxed()
            .toList();
    String id = equations.topology().grid().bus(bus).id();
    return meters.stream().anyMatch(i -> scan.value(i) != 0)
        ? Stream.empty()
        : meters.stream()
            .filter(i -> !ZeroVoltages.isOff(scan, i))
            .map(i -> named(i, "exactly 0, like every reading at bus " + id));
  }

  private static boolean confirms(Solution rest, int meter) {
    return rest.isSolved()
        && rest.seen().knows(meter)
        && Math.abs(rest.estimate().residuals().normalized(meter)) <= rest.threshold();
  }

  private static BadMeter named(int meter, String evidence) {
    return new BadMeter(meter, Double.POSITIVE_INFINITY, evidence, Double.NaN);
  }
}
