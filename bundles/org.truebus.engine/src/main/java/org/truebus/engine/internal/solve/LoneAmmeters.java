package org.truebus.engine.internal.solve;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/** The ammeters without an angle meter, which tell the size of a flow but not its direction. */
public final class LoneAmmeters {
  /** A quantity of so many standard deviations is clear of the noise. */
  private static final double CLEAR = 3;

  private record Place(int bus, int branch) {
    Place(Meter meter) {
      this(meter.bus(), meter.branch());
    }
  }

  private LoneAmmeters() {}

  /** Those in use. */
  static int[] in(Problem problem) {
    List<Integer> currents =
        Stream.of(MeterType.I, MeterType.IA)
            .flatMapToInt(problem.equations()::metersOf)
            .filter(problem::isInUse)
            .sorted()
            .boxed()
            .toList();
    Set<Place> withAngle =
        currents.stream()
            .map(problem::meter)
            .filter(meter -> meter.type() == MeterType.IA)
            .map(Place::new)
            .collect(Collectors.toSet());
    return currents.stream()
        .filter(i -> !withAngle.contains(new Place(problem.meter(i))))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Those that make flows look sharp whose direction the other meters leave open. */
  public static int[] undirected(Estimate estimate) {
    Problem problem = estimate.problem();
    int[] lone = in(problem);
    if (lone.length == 0) {
      return lone;
    }
    Residuals others = Residuals.of(problem.without(lone), estimate.state());
    return IntStream.of(lone)
        .filter(i -> isUndirected(problem, i, Math.sqrt(others.estimateVariance(i))))
        .toArray();
  }

  private static boolean isUndirected(Problem problem, int ammeter, double sigmaOfOthers) {
    double size = problem.value(ammeter);
    return size < CLEAR * sigmaOfOthers
        && Math.min(size, sigmaOfOthers) > CLEAR * problem.sigma(ammeter);
  }
}
