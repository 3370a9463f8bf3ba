package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadMeter;

/**
 * Where one voltmeter is all that checks a tap, a wrong tap and a wrong voltmeter look the same.
 * Taps go stale more often than voltmeters drift, so an error within a tap changer's usual travel
 * is put down to the tap, and a larger one to the voltmeter.
 */
final class LoneVoltmeters {
  /** Ten steps of 5/8 percent, and a little for noise. */
  private static final double TAP_TRAVEL = 0.067;

  /** Where no one voltmeter can be blamed either, the tap may be anywhere in its range. */
  private static final double TAP_RANGE = 0.25;

  /** With less of the voltmeter's misfit explained, other meters check the tap. */
  private static final double SAME_EFFECT = 0.95;

  /** A normalized residual that is larger by this is the worse beyond doubt. */
  private static final double CLEARLY = 1;

  /** A bad voltmeter, and the tap that could be wrong instead. */
  record Rivals(int voltmeter, Parameter tap) {}

  private LoneVoltmeters() {}

  static List<Rivals> in(Solution solution) {
    List<Rivals> found = new ArrayList<>();
    for (BadMeter bad : solution.badMeters()) {
      if (isWithin(TAP_TRAVEL, solution, bad.meter(), bad.shouldRead())) {
        rivalsOf(solution, bad.meter()).ifPresent(found::add);
      }
    }
    solution
        .kept()
        .filter(
            i -> isWithin(TAP_RANGE, solution, i, solution.estimate().residuals().shouldRead(i)))
        .filter(i -> !isEcho(solution, i))
        .forEach(i -> rivalsOf(solution, i).ifPresent(found::add));
    return found;
  }

  /** Whether a kept meter looks bad only because of worse ones that were kept too. */
  private static boolean isEcho(Solution solution, int meter) {
    Residuals residuals = solution.estimate().residuals();
    double own = Math.abs(residuals.normalized(meter));
    return solution
        .kept()
        .filter(i -> Math.abs(residuals.normalized(i)) > own + CLEARLY)
        .anyMatch(
            i -> Math.abs(given(residuals, meter, i)) < Math.max(own / 2, solution.threshold()));
  }

  /** The part of a meter's normalized residual that an error in another does not account for. */
  private static double given(Residuals residuals, int meter, int other) {
    return residuals.normalized(meter)
        - residuals.correlation(meter, other) * residuals.normalized(other);
  }

  private static boolean isWithin(double share, Solution solution, int meter, double shouldRead) {
    return solution.scan().meter(meter).type() == MeterType.V
        && Math.abs(Math.log(solution.scan().value(meter) / shouldRead)) < share
        && solution.seen().isUsable(meter);
  }

  private static Optional<Rivals> rivalsOf(Solution solution, int voltmeter) {
    Topology topology = solution.problem().topology();
    int bus = solution.scan().meter(voltmeter).bus();
    return IntStream.range(0, topology.degree(bus))
        .map(k -> topology.branchAt(bus, k))
        .filter(
            k ->
                topology.isSeries(k) && solution.grid().branch(k).kind() == Branch.Kind.TRANSFORMER)
        .mapToObj(k -> new Rivals(voltmeter, new Parameter(k, Parameter.Kind.RATIO)))
        .filter(rivals -> lookTheSame(solution, rivals))
        .findFirst();
  }

  /** Without the voltmeter, the other meters must tell next to nothing of the tap. */
  private static boolean lookTheSame(Solution solution, Rivals rivals) {
    Residuals residuals = solution.estimate().residuals();
    FreedParameters tap = FreedParameters.of(residuals, List.of(rivals.tap()));
    int voltmeter = rivals.voltmeter();
    if (solution.problem().isInUse(voltmeter)) {
      return tap.lostRedundancy(voltmeter) > SAME_EFFECT * residuals.redundancy(voltmeter);
    }
    double sigma = tap.sigma(0);
    return sigma == 0 || (1 - SAME_EFFECT) * sigma * sigma > residuals.variance(voltmeter);
  }
}
