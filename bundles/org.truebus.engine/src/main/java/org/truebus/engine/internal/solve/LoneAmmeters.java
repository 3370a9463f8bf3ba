package org.truebus.engine.internal.solve;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/** The ammeters without an angle meter, which tell the size of a flow but not its direction. */
public final class LoneAmmeters {
  /** A quantity of so many standard deviations is clear of the noise. */
  private static final double CLEAR = 3;

  private LoneAmmeters() {}

  /** Those in use. */
  static int[] in(Problem problem) {
    BitSet withAngle = new BitSet();
    inUse(problem, MeterType.IA).forEach(i -> withAngle.set(place(problem, i)));
    return inUse(problem, MeterType.I).filter(i -> !withAngle.get(place(problem, i))).toArray();
  }

  private static IntStream inUse(Problem problem, MeterType type) {
    return problem.equations().metersOf(type).filter(problem::isInUse);
  }

  /** A number for each bus, and then two for each branch. */
  private static int place(Problem problem, int ammeter) {
    Meter meter = problem.meter(ammeter);
    if (!meter.isFlow()) {
      return meter.bus();
    }
    int end = problem.grid().branch(meter.branch()).from() == meter.bus() ? 0 : 1;
    return problem.grid().busCount() + 2 * meter.branch() + end;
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
