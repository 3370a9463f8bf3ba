package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;

/** Picks the few hypotheses for a cluster that are worth solving in full. */
final class Shortlist {
  private static final int LONGEST = 4;

  private static final int MOST_ALIKE = 3;

  private static final int MOST_UNSCREENED = 8;

  /**
   * In bad meters. A hypothesis that gains less, and has no amount to fit along with others, can be
   * part of no account.
   */
  private static final double WORTH_A_LOOK = 0.5;

  /**
   * An exact reading is given this share of a typical sigma, so that it has a residual like any
   * other.
   */
  private static final double NEARLY_EXACT = 0.03;

  /** Some hypotheses, with the meters of their cluster that they are expected to leave as bad. */
  record Candidate(List<Hypothesis> hypotheses, BitSet bad) {
    static Candidate of(Screened screened) {
      BitSet bad = new BitSet();
      screened.forecast().bad().forEach(bad::set);
      return new Candidate(List.copyOf(screened.effects().keySet()), bad);
    }
  }

  private final Trial trial;
  private final Terms terms;
  private final Residuals residuals;

  Shortlist(Trial trial, Terms terms) {
    this.trial = trial;
    this.terms = terms;
    Problem problem = trial.residuals().problem();
    if (problem.exactMeters().findAny().isEmpty()) {
      residuals = trial.residuals();
      return;
    }
    double[] noisy =
        problem
            .metersInUse()
            .filter(i -> problem.meter(i).type().isPower())
            .mapToDouble(problem::sigma)
            .filter(sigma -> sigma > 0)
            .sorted()
            .toArray();
    double small = NEARLY_EXACT * (noisy.length == 0 ? 0.01 : noisy[noisy.length / 2]);
    double[] sigmas =
        Arrays.stream(problem.scan().sigmas()).map(sigma -> sigma == 0 ? small : sigma).toArray();
    residuals =
        Residuals.of(
            problem.withScan(problem.scan().withSigmas(sigmas)), trial.fit().estimate().state());
  }

  /**
   * The candidates among what the diagnostics propose.
   *
   * @param handicap what bad meters alone cost beyond their prices
   */
  List<Candidate> of(Cluster cluster, Diagnostics diagnostics, double handicap) {
    Screen screen = new Screen(trial, cluster, residuals, terms);
    double bar = screen.costOfBadMeters() + handicap + Contest.CLOSE;
    // One bad meter leaves the fit near the truth, where the first order is exact enough.
    boolean isShared = cluster.meters().size() > 1;
    List<Candidate> candidates = new ArrayList<>();
    List<Screened> singles = new ArrayList<>();
    for (Hypothesis each : diagnostics.propose(screen)) {
      terms.cancellation().check();
      Optional<Effect> effect = each.effect(screen.estimate()).filter(screen::suits);
      if (effect.isEmpty()) {
        candidates.add(new Candidate(List.of(each), new BitSet()));
      } else if (each.hasAmount() || isWorthALook(effect.get(), cluster, screen)) {
        singles.add(Screened.of(Map.of(each, effect.get()), screen));
      }
    }
    candidates.subList(Math.min(MOST_UNSCREENED, candidates.size()), candidates.size()).clear();
    singles.removeIf(each -> !(each.forecast().gain() > 0));
    // A large error leaves so much to second order that only its gain gives it away.
    Stream<Screened> strongest =
        Screened.varied(singles.stream().sorted(Screened.STRONGEST), 1).limit(2);
    List<Screened> all =
        Stream.concat(
                singles.stream(), new Combinations(screen, terms.badMeter()).of(singles).stream())
            .sorted(Screened.CHEAPEST)
            .toList();
    Stream<Screened> cheapest =
        Screened.varied(
                all.stream()
                    .filter(
                        each -> each.atBest() < all.get(0).forecast().cost() + terms.badMeter()),
                MOST_ALIKE)
            .limit(LONGEST);
    Stream.concat(cheapest, strongest)
        .distinct()
        .filter(each -> (isShared ? each.atBest() : each.cost()) < bar)
        .forEach(each -> candidates.add(Candidate.of(each)));
    return candidates;
  }

  /**
   * Conditions can only lessen a saving, and take most of the time where meters have met by chance.
   */
  private static boolean isWorthALook(Effect effect, Cluster cluster, Screen screen) {
    boolean savesNothing =
        cluster.isSmall()
            && !effect.conditions().isEmpty()
            && screen.saving(new Effect(effect.fixed(), effect.free(), List.of())) < WORTH_A_LOOK;
    return !savesNothing && screen.gain(effect) > WORTH_A_LOOK;
  }
}
