package org.truebus.engine.internal.diagnosis;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/** Voltmeters that read nothing where the model has the power on. */
public final class ZeroVoltages {
  /** In pu. A disconnected bus may show a little induced voltage. */
  public static final double OFF = 0.1;

  /** A flow within this many sigmas of zero is none. */
  private static final double IDLE = 4;

  private ZeroVoltages() {}

  /** Says so if no voltmeter of a scan shows any voltage. */
  static Optional<Finding> blackout(Problem problem) {
    int[] voltmeters =
        IntStream.range(0, problem.meterCount())
            .filter(i -> problem.meter(i).type() == MeterType.V && !problem.scan().isLost(i))
            .toArray();
    if (voltmeters.length == 0 || !IntStream.of(voltmeters).allMatch(i -> isOff(problem, i))) {
      return Optional.empty();
    }
    String message =
        "Every voltmeter reads about zero. Either the network has no power, or lost readings were"
            + " written as 0; leave the value of a lost reading empty.";
    return Optional.of(Finding.general(Kind.PLAUSIBILITY, message));
  }

  /** The ends of spurs where a rejected voltmeter may be right, since nothing flows there. */
  public static List<Finding> deadEnds(Problem problem, BitSet bad) {
    Topology topology = problem.topology();
    return bad.stream()
        .filter(i -> isOff(problem, i) && topology.degree(problem.meter(i).bus()) == 1)
        .mapToObj(problem::meter)
        .filter(meter -> isIdle(problem, meter.bus()))
        .map(meter -> deadEnd(topology, meter))
        .toList();
  }

  private static boolean isOff(Problem problem, int meter) {
    return problem.meter(meter).type() == MeterType.V && Math.abs(problem.value(meter)) < OFF;
  }

  /** Whether the active power into the end of a spur is metered, and reads zero. */
  private static boolean isIdle(Problem problem, int bus) {
    int branch = problem.topology().branchAt(bus, 0);
    int[] meters =
        problem
            .metersInUse()
            .filter(i -> problem.meter(i).type() == MeterType.P)
            .filter(i -> problem.meter(i).bus() == bus || problem.meter(i).branch() == branch)
            .toArray();
    return meters.length > 0
        && IntStream.of(meters)
            .allMatch(i -> Math.abs(problem.value(i)) <= IDLE * problem.sigma(i));
  }

  private static Finding deadEnd(Topology topology, Meter voltmeter) {
    int branch = topology.branchAt(voltmeter.bus(), 0);
    String message =
        "Meter %s shows no voltage at bus %s, and no power flows there, so %s may be open. This result takes it as closed, and the meter as bad."
            .formatted(
                voltmeter.id(),
                topology.grid().bus(voltmeter.bus()).id(),
                Names.branch(topology.grid(), branch));
    return Finding.of(Kind.TOPOLOGY, Subject.BRANCH, topology.grid().branch(branch).id(), message)
        .withMeters(List.of(voltmeter.id()));
  }
}
