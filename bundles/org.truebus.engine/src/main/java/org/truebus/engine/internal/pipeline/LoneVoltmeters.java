package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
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

  /** With less of the voltmeter's misfit explained, other meters check the tap. */
  private static final double SAME_EFFECT = 0.95;

  /** A bad voltmeter, and the tap that could be wrong instead. */
  record Rivals(int voltmeter, Parameter tap) {}

  private LoneVoltmeters() {}

  static List<Rivals> in(Solution solution) {
    List<Rivals> found = new ArrayList<>();
    Topology topology = solution.problem().topology();
    for (BadMeter bad : solution.badMeters()) {
      Meter meter = solution.scan().meter(bad.meter());
      double error = Math.abs(Math.log(solution.scan().value(bad.meter()) / bad.shouldRead()));
      if (meter.type() == MeterType.V
          && error < TAP_TRAVEL
          && solution.seen().isUsable(bad.meter())) {
        IntStream.range(0, topology.degree(meter.bus()))
            .map(k -> topology.branchAt(meter.bus(), k))
            .filter(
                k ->
                    topology.isSeries(k)
                        && solution.grid().branch(k).kind() == Branch.Kind.TRANSFORMER)
            .mapToObj(k -> new Rivals(bad.meter(), new Parameter(k, Parameter.Kind.RATIO)))
            .filter(rivals -> lookTheSame(solution, rivals))
            .findFirst()
            .ifPresent(found::add);
      }
    }
    return found;
  }

  /** Without the voltmeter, the other meters must tell next to nothing of the tap. */
  private static boolean lookTheSame(Solution solution, Rivals rivals) {
    Residuals residuals = solution.estimate().residuals();
    double sigma = FreedParameters.of(residuals, List.of(rivals.tap())).sigma(0);
    return sigma == 0 || (1 - SAME_EFFECT) * sigma * sigma > residuals.variance(rivals.voltmeter());
  }
}
