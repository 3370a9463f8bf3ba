package org.truebus.baddata.nonquadratic.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Identification by a non-quadratic criterion (Zou 1991, section 1.4). The {@link SuppressionCost}
 * is minimized by reweighted least squares, and the readings that its optimum leaves far off are
 * bad.
 */
public final class NonQuadratic implements BadDataScheme {
  private static final Option<Double> BREAK_POINT =
      Option.number("break-point", 2.5, 0.1, 1000, "The cost is quadratic up to this many sigmas");
  private static final int ROUNDS = 30;

  /** The fit has settled when a round lowers the cost by less than this. */
  private static final double SETTLED = 0.01;

  @Override
  public List<Option<?>> options() {
    return List.of(BREAK_POINT, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    SuppressionCost cost = new SuppressionCost(settings.get(BREAK_POINT));
    return Procedure.naming(settings, examination -> accuse(examination, cost));
  }

  private static List<Accusation> accuse(Examination examination, SuppressionCost cost) {
    double[] misfits = minimize(examination, cost);
    return examination
        .checkedMeters()
        .filter(i -> Math.abs(misfits[i]) > examination.threshold())
        .mapToObj(i -> accusation(i, Math.abs(misfits[i]), cost))
        .toList();
  }

  /**
   * The cost has many minima. From least squares alone, a bad meter with few to check it keeps its
   * weight while its neighbours lose theirs. So a second start weights each meter by how far it is
   * from what the others say, and the lower minimum is kept.
   */
  private static double[] minimize(Examination examination, SuppressionCost cost) {
    double[] plain = examination.misfits();
    double[] apart = new double[plain.length];
    examination
        .checkedMeters()
        .filter(i -> examination.size(i) > cost.breakPoint())
        .forEach(i -> apart[i] = plain[i] / examination.residuals().redundancy(i));
    return Stream.of(plain, apart)
        .flatMap(start -> descend(examination, cost, start).stream())
        .min(Comparator.comparingDouble(cost::total))
        .orElse(plain);
  }

  private static Optional<double[]> descend(
      Examination examination, SuppressionCost cost, double[] start) {
    Optional<double[]> best = Optional.empty();
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      double[] weights = Arrays.stream(best.orElse(start)).map(cost::weight).toArray();
      Optional<double[]> next = examination.misfitsWithWeights(weights);
      if (next.isEmpty() || cost.total(next.get()) > least - SETTLED) {
        break;
      }
      best = next;
      least = cost.total(next.get());
    }
    return best;
  }

  private static Accusation accusation(int meter, double misfit, SuppressionCost cost) {
    String evidence =
        rounded(misfit, 3)
            + " sigmas from the non-quadratic fit, which leaves it "
            + rounded(100 * cost.weight(misfit), 2)
            + "% of its weight";
    return new Accusation(meter, misfit, evidence);
  }
}
