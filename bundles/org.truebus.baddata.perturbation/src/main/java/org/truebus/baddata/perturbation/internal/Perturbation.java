package org.truebus.baddata.perturbation.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * The perturbation method (Zou 1991, chapter 3). The state is estimated a few times from slightly
 * perturbed readings. An {@link Indicator} sums up each meter's residuals, and the meter that ranks
 * first is bad.
 */
public final class Perturbation implements BadDataScheme {
  private static final Option<String> INDICATOR =
      Option.choice(
          "indicator",
          Indicator.all().stream().map(Indicator::code).toList(),
          "The kind of residual, and its summary over the perturbations, that ranks the meters");
  private static final Option<Integer> COUNT =
      Option.integer("perturbations", 5, 2, 100, "The number of perturbed estimates");
  private static final Option<Double> SIZE =
      Option.number(
          "perturbation-size", 0.5, 0.001, 50, "The largest perturbation, in percent of a reading");
  private static final Option<Double> LIMIT =
      Option.number("perturbation-limit", 2, 0.001, 1e9, "The largest perturbation, in sigmas");
  private static final Option<Integer> SEED =
      Option.integer("seed", 1, 0, Integer.MAX_VALUE, "The seed of the perturbations");

  @Override
  public List<Option<?>> options() {
    return List.of(INDICATOR, COUNT, SIZE, LIMIT, SEED, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    Perturbations perturbations =
        new Perturbations(
            settings.get(COUNT), settings.get(SIZE) / 100, settings.get(LIMIT), settings.get(SEED));
    Indicator indicator = Indicator.named(settings.get(INDICATOR));
    boolean review = settings.get(Procedure.REVIEW);
    return Procedure.naming(
        settings,
        examination -> {
          List<Accusation> ranking = rank(examination, perturbations, indicator, review);
          return review ? leaders(examination, ranking) : ranking.stream().limit(1).toList();
        });
  }

  /** Under review only suspects are ranked, since any other meter would be taken back at once. */
  private static List<Accusation> rank(
      Examination examination, Perturbations perturbations, Indicator indicator, boolean review) {
    List<double[]> runs = perturbations.misfits(examination);
    if (runs.size() < 2) {
      return List.of();
    }
    IntStream candidates =
        review
            ? IntStream.of(examination.suspects(examination.threshold()))
            : examination.checkedMeters();
    return candidates
        .mapToObj(meter -> score(examination, indicator, runs, meter))
        .sorted(Comparator.comparingDouble(Accusation::statistic).reversed())
        .toList();
  }

  private static Accusation score(
      Examination examination, Indicator indicator, List<double[]> runs, int meter) {
    double[] misfits = runs.stream().mapToDouble(run -> run[meter]).toArray();
    double value =
        indicator.value(
            misfits, examination.sigma(meter), examination.residuals().redundancy(meter));
    String evidence =
        "ranks first by "
            + indicator.code()
            + " residual, "
            + rounded(value, 3)
            + " over "
            + runs.size()
            + " perturbations";
    return new Accusation(meter, indicator.strength(value), evidence);
  }

  /** The first of each neighbourhood, so that errors far apart need no pass of their own. */
  private static List<Accusation> leaders(Examination examination, List<Accusation> ranking) {
    List<Accusation> leaders = new ArrayList<>();
    for (int k = 0; k < ranking.size(); k++) {
      int meter = ranking.get(k).meter();
      if (ranking.stream().limit(k).noneMatch(ahead -> sways(examination, ahead.meter(), meter))) {
        leaders.add(ranking.get(k));
      }
    }
    return leaders;
  }

  /** Whether an error of the first meter would account for a tenth of the second's residual. */
  private static boolean sways(Examination examination, int first, int second) {
    Residuals residuals = examination.residuals();
    double share = residuals.estimateCovariance(first, second) / residuals.variance(first);
    return Math.abs(share * residuals.residual(first)) > Math.abs(residuals.residual(second)) / 10;
  }
}
