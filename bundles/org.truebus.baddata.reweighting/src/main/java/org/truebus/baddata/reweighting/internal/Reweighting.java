package org.truebus.baddata.reweighting.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.Arrays;
import java.util.List;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * The majority rule of Porretta and Dhillon (1973). With R the residual of one of the {@link
 * Points} over its error bound, a point with R above 1.5 keeps 1/R² of its weight. After five such
 * estimates, a point with R above 2 is bad.
 */
public final class Reweighting implements BadDataScheme {
  private static final Option<Double> ERROR_BOUND =
      Option.number(
          "error-bound", 0, 0, 1000, "A meter's error bound in sigmas; 0 is half the threshold");
  private static final Option<Integer> ROUNDS =
      Option.integer("rounds", 5, 1, 100, "The number of estimates with new weights");
  private static final Option<String> JUDGE =
      Option.choice(
          "judge",
          List.of("line-ends", "meters"),
          "Take the P and Q of a line end as one reading in MVA, or judge every meter alone");
  private static final double DOUBTFUL = 1.5;
  private static final double GROSS = 2;

  @Override
  public List<Option<?>> options() {
    return List.of(ERROR_BOUND, ROUNDS, JUDGE, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    double given = settings.get(ERROR_BOUND);
    int rounds = settings.get(ROUNDS);
    boolean pairs = settings.get(JUDGE).equals("line-ends");
    boolean review = settings.get(Procedure.REVIEW);
    return Procedure.naming(
        settings,
        examination -> {
          double bound = given > 0 ? given : examination.threshold() / GROSS;
          List<Accusation> bad =
              pairs
                  ? accuse(examination, Points.ofLineEnds(examination), bound, rounds)
                  : List.of();
          // The bound of a line end is wide enough to hide an error in its P or its Q alone.
          return !pairs || review && bad.isEmpty()
              ? accuse(examination, Points.ofSingleMeters(examination), bound, rounds)
              : bad;
        });
  }

  private static List<Accusation> accuse(
      Examination examination, Points points, double bound, int rounds) {
    double[] misfits = reweighted(examination, points, bound, rounds);
    return examination
        .checkedMeters()
        .filter(i -> points.misfit(i, misfits) > GROSS * bound)
        .mapToObj(i -> accusation(i, points, misfits, bound))
        .toList();
  }

  private static double[] reweighted(
      Examination examination, Points points, double bound, int rounds) {
    double[] misfits = examination.misfits();
    for (int round = 0; round < rounds; round++) {
      double[] last = misfits;
      double[] weights = new double[last.length];
      Arrays.setAll(weights, i -> weight(points.misfit(i, last) / bound));
      misfits = examination.misfitsWithWeights(weights).orElse(last);
    }
    return misfits;
  }

  static double weight(double ratio) {
    return Math.abs(ratio) > DOUBTFUL ? 1 / (ratio * ratio) : 1;
  }

  /** Of the two meters of a line end, the one that fits worse ranks first. */
  private static Accusation accusation(int meter, Points points, double[] misfits, double bound) {
    int partner = points.partner(meter);
    double ratio = points.misfit(meter, misfits) / bound;
    double share = Math.min(1, Math.abs(misfits[meter] / misfits[partner]));
    String evidence =
        "residual of "
            + rounded(ratio, 3)
            + " error bounds after reweighting"
            + (partner == meter ? "" : ", in the P and Q of its line end together")
            + ", above 2";
    return new Accusation(meter, share * ratio, evidence);
  }
}
