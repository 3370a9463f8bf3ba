package org.truebus.baddata.reweighting.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.truebus.baddata.support.Examination;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/** What is judged as one: the P and the Q of a line end, which make a flow in MVA, or one meter. */
final class Points {
  private final Examination examination;

  /** The other meter of each one's point; itself if it is alone. */
  private final int[] partners;

  private record End(int branch, int bus, MeterType type) {}

  private Points(Examination examination) {
    this.examination = examination;
    partners = IntStream.range(0, examination.problem().meterCount()).toArray();
  }

  static Points ofSingleMeters(Examination examination) {
    return new Points(examination);
  }

  /** An end with several meters of one quantity has no one flow, so those are judged alone. */
  static Points ofLineEnds(Examination examination) {
    Problem problem = examination.problem();
    Map<End, Integer> only = new HashMap<>();
    for (int i : examination.checkedMeters().toArray()) {
      Meter meter = problem.meter(i);
      if (meter.isFlow() && meter.type().isPower()) {
        only.merge(new End(meter.branch(), meter.bus(), meter.type()), i, (first, second) -> -1);
      }
    }
    Points points = new Points(examination);
    only.forEach(
        (end, p) -> {
          int q = only.getOrDefault(new End(end.branch, end.bus, MeterType.Q), -1);
          if (end.type == MeterType.P && p >= 0 && q >= 0) {
            points.partners[p] = q;
            points.partners[q] = p;
          }
        });
    return points;
  }

  int partner(int meter) {
    return partners[meter];
  }

  /** The size of the residual of a meter's point over that of its sigma, given each in sigmas. */
  double misfit(int meter, double[] misfits) {
    int partner = partners[meter];
    if (partner == meter) {
      return Math.abs(misfits[meter]);
    }
    double own = examination.sigma(meter);
    double other = examination.sigma(partner);
    return Math.hypot(own * misfits[meter], other * misfits[partner]) / Math.hypot(own, other);
  }
}
