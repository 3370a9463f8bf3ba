package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Residuals;
import org.truebus.engine.internal.explain.Variables.Variable;

/**
 * Prices hypotheses for one cluster to first order, without any solve.
 *
 * <p>Let e be a change of the weighted readings, r the weighted residuals and Ω their covariance.
 * Freeing the size of e lowers the objective by (eᵀr)² / eᵀΩe. A bad meter is such a change of one
 * reading, and a condition on a flow is the reverse: one more reading. Each is a pivot on the
 * matrix of all of them, which leaves the others' r and Ω as they then are.
 */
final class Screen implements Trouble {

  /** The work grows with the cube of an effect's changes, and the square of a change's readings. */
  private static final int MOST_CHANGES = 200;

  private static final int MOST_READINGS = 1000;

  /** The share of a gain that linearization may have left as misfit. */
  private static final double NONLINEARITY = 0.01;

  /**
   * What some hypotheses promise.
   *
   * @param gain the fall of the objective by them alone
   * @param cost with their prices, and those of the meters that they leave as bad; relative to
   *     doing nothing
   */
  record Forecast(double gain, double price, double cost, List<Integer> bad) {
    double atBest() {
      return cost - NONLINEARITY * gain;
    }
  }

  private final Trial trial;
  private final Cluster cluster;
  private final Residuals residuals;
  private final Terms terms;
  private final Variables variables;
  private final List<Integer> suspects;
  private final List<Variable> badMeters;
  private final double costOfBadMeters;

  /** With {@code residuals} those of the trial, but with a small sigma for each exact reading. */
  Screen(Trial trial, Cluster cluster, Residuals residuals, Terms terms) {
    this.trial = trial;
    this.cluster = cluster;
    this.residuals = residuals;
    this.terms = terms;
    suspects = cluster.meters().stream().filter(trial.fit().all()::isInUse).toList();
    variables = new Variables(residuals, suspects, trial.bad());
    badMeters =
        suspects.stream()
            .map(i -> variables.of(Change.ofReading(i, residuals.problem().sigma(i))))
            .toList();
    costOfBadMeters = Math.min(costAsTried(), forecast(Map.of()).cost());
  }

  @Override
  public Case given() {
    return trial.account().result();
  }

  @Override
  public Estimate estimate() {
    return trial.fit().estimate();
  }

  @Override
  public List<Integer> meters() {
    return cluster.meters();
  }

  @Override
  public List<Integer> buses() {
    return cluster.buses();
  }

  @Override
  public List<Integer> branches() {
    return cluster.branches(residuals.problem());
  }

  /** Whether an effect is small enough to be priced sooner than it could be solved in full. */
  boolean suits(Effect effect) {
    return effect.free().size() <= MOST_CHANGES
        && effect.free().stream()
            .allMatch(each -> variables.readings(each).size() <= MOST_READINGS);
  }

  @Override
  public double gain(Effect effect) {
    return -new Pivots(variables, effect, List.of()).change()
        / (terms.threshold() * terms.threshold());
  }

  @Override
  public double saving(Effect effect) {
    if (!cluster.isSmall()) {
      // Among many, a fault may save nothing until its neighbour is corrected too.
      return gain(effect);
    }
    return (costOfBadMeters - unpriced(new Pivots(variables, effect, badMeters)).atBest())
        / terms.badMeter();
  }

  /** The cost of bad meters alone: those of the trial, or those that elimination picks. */
  double costOfBadMeters() {
    return costOfBadMeters;
  }

  private double costAsTried() {
    Pivots asTried = new Pivots(variables, together(List.of()), badMeters);
    int[] bad =
        IntStream.range(0, suspects.size()).filter(k -> trial.bad().get(suspects.get(k))).toArray();
    IntStream.of(bad).forEach(asTried::freeMeter);
    return terms.scale() * asTried.change() + bad.length * terms.badMeter();
  }

  /** The forecast of some hypotheses together, given the effect of each. */
  Forecast forecast(Map<Hypothesis, Effect> effects) {
    Pivots pivots = new Pivots(variables, together(effects.values()), badMeters);
    Forecast free = unpriced(pivots);
    double price = 0;
    int first = 1;
    for (Map.Entry<Hypothesis, Effect> each : effects.entrySet()) {
      price += terms.price(each.getKey(), each.getKey().hasAmount() ? pivots.size(first) : 0);
      first += each.getValue().free().size();
    }
    return new Forecast(free.gain(), price, price + free.cost(), free.bad());
  }

  /** Frees the meters that are still bad once an effect has been applied. */
  private Forecast unpriced(Pivots pivots) {
    double gain = -pivots.change();
    List<Integer> bad = new ArrayList<>();
    for (int worst = pivots.worstMeter(terms.threshold());
        worst >= 0;
        worst = pivots.worstMeter(terms.threshold())) {
      pivots.freeMeter(worst);
      bad.add(suspects.get(worst));
    }
    double cost = terms.scale() * pivots.change() + bad.size() * terms.badMeter();
    return new Forecast(terms.scale() * gain, 0, cost, bad);
  }

  private static Effect together(Collection<Effect> effects) {
    return effects.stream()
        .reduce(
            (a, b) ->
                new Effect(
                    a.fixed().plus(b.fixed()),
                    Stream.concat(a.free().stream(), b.free().stream()).toList(),
                    Stream.concat(a.conditions().stream(), b.conditions().stream()).toList()))
        .orElseGet(() -> Effect.free(List.of()));
  }
}
