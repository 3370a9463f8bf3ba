package org.truebus.estimator.sequential.internal;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;

/** The order in which meters are taken. It is sorted once for each placement. */
final class MeterOrder {
  private final String choice;
  private MeterEquations sortedFor;
  private int[] order = {};

  MeterOrder(String choice) {
    this.choice = choice;
  }

  /** The meters in use. Constraints come last, so that no reading undoes them. */
  int[] of(Problem problem) {
    if (problem.equations() != sortedFor) {
      sortedFor = problem.equations();
      order =
          choice.equals("file")
              ? IntStream.range(0, problem.meterCount()).toArray()
              : sorted(problem);
    }
    return IntStream.concat(
            IntStream.of(order).filter(i -> !problem.isExact(i)),
            IntStream.of(order).filter(problem::isExact))
        .filter(problem::isInUse)
        .toArray();
  }

  /** Ties are broken by names, so that the order of the files has no say. */
  private int[] sorted(Problem problem) {
    Grid grid = problem.grid();
    Comparator<Meter> byName =
        Comparator.comparingInt(MeterOrder::kind)
            .thenComparing(meter -> grid.bus(meter.bus()).id())
            .thenComparing(meter -> meter.isFlow() ? grid.branch(meter.branch()).id() : "")
            .thenComparing(Meter::type)
            .thenComparing(Meter::id);
    double[] ranks =
        problem.scan().meters().stream().mapToDouble(m -> rank(m, problem.topology())).toArray();
    return IntStream.range(0, ranks.length)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(i -> ranks[i])
                .thenComparing(problem::meter, byName))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private double rank(Meter meter, Topology topology) {
    return switch (choice) {
      case "voltages-first" -> kind(meter);
      case "flows-first" -> -kind(meter);
      default -> stiffness(meter, topology);
    };
  }

  private static int kind(Meter meter) {
    if (meter.type().isVoltage()) {
      return 0;
    }
    return meter.isFlow() ? 2 : 1;
  }

  /**
   * The largest admittance that a meter sees. A diagonal covariance lets each meter move the two
   * ends of a short line apart, so the line's own meters should have the last word.
   */
  private static double stiffness(Meter meter, Topology topology) {
    if (meter.type().isVoltage()) {
      return 0;
    }
    IntStream branches =
        meter.isFlow()
            ? IntStream.of(meter.branch())
            : IntStream.range(0, topology.degree(meter.bus()))
                .map(k -> topology.branchAt(meter.bus(), k));
    return branches
        .mapToObj(topology::twoPort)
        .mapToDouble(port -> Math.hypot(port.gFt(), port.bFt()))
        .max()
        .orElse(0);
  }
}
