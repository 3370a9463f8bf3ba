package org.truebus.estimator.sequential.internal;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;

/** The order in which meters are taken. It is sorted once for each list of meters. */
final class MeterOrder {
  private final String choice;
  private List<Meter> meters = List.of();
  private int[] order = {};

  MeterOrder(String choice) {
    this.choice = choice;
  }

  /** The meters in use. Constraints come last, so that no reading undoes them. */
  int[] of(Problem problem) {
    if (problem.scan().meters() != meters) {
      meters = problem.scan().meters();
      order = choice.equals("file") ? IntStream.range(0, meters.size()).toArray() : sorted();
    }
    return IntStream.concat(
            IntStream.of(order).filter(i -> !problem.isExact(i)),
            IntStream.of(order).filter(problem::isExact))
        .filter(problem::isInUse)
        .toArray();
  }

  private int[] sorted() {
    int direction = choice.equals("flows-first") ? -1 : 1;
    Comparator<Meter> byKind =
        Comparator.comparingInt((Meter meter) -> direction * kind(meter)).thenComparing(Meter::id);
    return IntStream.range(0, meters.size())
        .boxed()
        .sorted(Comparator.comparing(meters::get, byKind))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static int kind(Meter meter) {
    if (meter.type().isVoltage()) {
      return 0;
    }
    return meter.isInjection() ? 1 : 2;
  }
}
