package org.truebus.baddata.reweighting.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.Arrays;
import java.util.List;
import org.truebus.baddata.support.internal.Accusation;
import org.truebus.baddata.support.internal.Examination;
import org.truebus.baddata.support.internal.Procedure;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * The majority rule of Porretta and Dhillon (1973). With R a residual over the meter's error bound,
 * a meter with R above 1.5 keeps 1/R² of its weight. After five such estimates, a meter with R
 * above 2 is bad.
 */
public final class Reweighting implements BadDataScheme {
  private static final Option<Double> ERROR_BOUND =
      Option.number(
          "error-bound", 0, 0, 1000, "A meter's error bound in sigmas; 0 is half the threshold");
  private static final Option<Integer> ROUNDS =
      Option.integer("rounds", 5, 1, 100, "The number of estimates with new weights");
  private static final double DOUBTFUL = 1.5;
  private static final double GROSS = 2;

  @Override
  public List<Option<?>> options() {
    return List.of(ERROR_BOUND, ROUNDS, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    double given = settings.get(ERROR_BOUND);
    int rounds = settings.get(ROUNDS);
    return Procedure.naming(
        settings,
        examination ->
            accuse(examination, given > 0 ? given : examination.threshold() / GROSS, rounds));
  }

  private static List<Accusation> accuse(Examination examination, double bound, int rounds) {
    double[] misfits = reweighted(examination, bound, rounds);
    return examination
        .checkedMeters()
        .filter(i -> Math.abs(misfits[i]) > GROSS * bound)
        .mapToObj(i -> accusation(i, Math.abs(misfits[i]) / bound))
        .toList();
  }

  private static double[] reweighted(Examination examination, double bound, int rounds) {
    double[] misfits = examination.misfits();
    for (int round = 0; round < rounds; round++) {
      double[] weights = Arrays.stream(misfits).map(misfit -> weight(misfit / bound)).toArray();
      misfits = examination.misfitsWithWeights(weights).orElse(misfits);
    }
    return misfits;
  }

  static double weight(double ratio) {
    return Math.abs(ratio) > DOUBTFUL ? 1 / (ratio * ratio) : 1;
  }

  private static Accusation accusation(int meter, double ratio) {
    String evidence =
        "residual of " + rounded(ratio, 3) + " error bounds after reweighting, above 2";
    return new Accusation(meter, ratio, evidence);
  }
}
