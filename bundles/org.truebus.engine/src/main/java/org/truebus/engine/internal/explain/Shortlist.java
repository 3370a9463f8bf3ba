package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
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

  /** Of one kind at one place, such as the ways to split a bus. */
  private static final int MOST_ALIKE = 3;

  private static final int MOST_UNSCREENED = 8;

  /** The share of a hypothesis's gain that linearization may have left as misfit. */
  private static final double NONLINEARITY = 0.01;

  /**
   * An exact reading is given this share of a typical sigma, so that it has a residual like any
   * other.
   */
  private static final double NEARLY_EXACT = 0.03;

  /** A hypothesis, with the meters of its cluster that it is expected to leave as bad. */
  record Candidate(Hypothesis hypothesis, BitSet bad) {}

  private record Screened(Hypothesis hypothesis, Screen.Forecast forecast) {
    double atBest() {
      return forecast.cost() - NONLINEARITY * forecast.gain();
    }
  }

  private final Trial trial;
  private final Referee.Terms terms;
  private final Residuals residuals;

  Shortlist(Trial trial, Referee.Terms terms) {
    this.trial = trial;
    this.terms = terms;
    Problem problem = trial.residuals().problem();
    if (problem.metersInUse().noneMatch(problem::isExact)) {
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
    List<Candidate> candidates = new ArrayList<>();
    List<Screened> hopeful = new ArrayList<>();
    for (Hypothesis each : diagnostics.propose(screen)) {
      terms.cancellation().check();
      Optional<Effect> effect = each.effect(screen.estimate());
      if (effect.isPresent()) {
        Screened screened =
            new Screened(
                each,
                screen.forecast(effect.get(), amount -> each.price(terms.badMeter(), amount)));
        if (screened.atBest() < bar && screened.forecast().gain() > 0) {
          hopeful.add(screened);
        }
      } else if (candidates.size() < MOST_UNSCREENED) {
        candidates.add(new Candidate(each, new BitSet()));
      }
    }
    best(hopeful)
        .forEach(each -> candidates.add(new Candidate(each.hypothesis(), each.forecast().bad())));
    return candidates;
  }

  private Stream<Screened> best(List<Screened> hopeful) {
    hopeful.sort(Comparator.comparingDouble(each -> each.forecast().cost()));
    Map<List<Object>, Integer> alike = new HashMap<>();
    Stream<Screened> cheapest =
        hopeful.stream()
            .filter(each -> each.atBest() < hopeful.get(0).forecast().cost() + terms.badMeter())
            .filter(
                each ->
                    alike.merge(
                            List.of(Diagnostics.idOf(each.hypothesis()), each.hypothesis().buses()),
                            1,
                            Integer::sum)
                        <= MOST_ALIKE)
            .limit(LONGEST);
    // A large error leaves so much to second order that only its gain gives it away.
    Stream<Screened> strongest =
        hopeful.stream()
            .sorted(
                Comparator.comparingDouble(
                    each -> each.hypothesis().price(terms.badMeter(), 0) - each.forecast().gain()))
            .limit(2);
    return Stream.concat(cheapest, strongest).distinct();
  }
}
