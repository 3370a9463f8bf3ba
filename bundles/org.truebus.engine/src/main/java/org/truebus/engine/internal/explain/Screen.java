package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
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
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.internal.explain.Covariances.Row;

/**
 * Prices hypotheses for one cluster to first order, without any solve.
 *
 * <p>Let e be a change of the weighted readings, r the weighted residuals and Ω their covariance.
 * Freeing the size of e lowers the objective by (eᵀr)² / eᵀΩe. A bad meter is such a change of one
 * reading, and a condition on a flow is the reverse: one more reading. Each is a pivot on the
 * matrix of all of them, which leaves the others' r and Ω as they then are.
 */
final class Screen implements Trouble {
  /** If less than this share of a change is left, the meters cannot see it. */
  private static final double UNSEEN = 1e-6;

  /**
   * In pu. A condition is held to this, since the flows at a branch's two ends nearly follow from
   * each other.
   */
  private static final double CONDITION_SIGMA = 1e-4;

  /** The work grows with the cube of an effect's changes, and the square of a change's readings. */
  private static final int MOST_CHANGES = 200;

  private static final int MOST_READINGS = 1000;

  /**
   * What some hypotheses promise.
   *
   * @param gain the fall of the objective by them alone
   * @param cost with their prices, and those of the meters that they leave as bad; relative to
   *     doing nothing
   */
  record Forecast(double gain, double price, double cost, BitSet bad) {}

  /**
   * A change or a condition: its weighted change of each reading, and its sum of fitted quantities.
   */
  private record Variable(double[] readings, Row[] rows, double[] weights, double residual) {}

  private final Trial trial;
  private final Cluster cluster;
  private final Residuals residuals;
  private final Terms terms;
  private final Covariances covariances;
  private final List<Integer> suspects;
  private final List<Variable> badMeters;
  private final Map<Change, Variable> variables = new IdentityHashMap<>();
  private final Map<Change, Map<Integer, Double>> changedReadings = new IdentityHashMap<>();

  /** With {@code residuals} those of the trial, but with a small sigma for each exact reading. */
  Screen(Trial trial, Cluster cluster, Residuals residuals, Terms terms) {
    this.trial = trial;
    this.cluster = cluster;
    this.residuals = residuals;
    this.terms = terms;
    suspects = cluster.meters().stream().filter(trial.fit().all()::isInUse).toList();
    covariances =
        new Covariances(
            residuals, suspects.stream().mapToInt(i -> i).filter(trial.bad()::get).toArray());
    badMeters =
        suspects.stream()
            .map(i -> variable(Change.ofReading(i, residuals.problem().sigma(i))))
            .toList();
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
        && effect.free().stream().allMatch(each -> readings(each).size() <= MOST_READINGS);
  }

  private Map<Integer, Double> readings(Change change) {
    return changedReadings.computeIfAbsent(
        change, key -> change.readings(residuals.problem().equations(), residuals.jacobian()));
  }

  @Override
  public double gain(Effect effect) {
    return -new Pivots(effect, List.of()).change / (terms.threshold() * terms.threshold());
  }

  /** The cost of bad meters alone: those of the trial, or those that elimination picks. */
  double costOfBadMeters() {
    Pivots asTried = new Pivots(together(List.of()), badMeters);
    int[] bad =
        IntStream.range(0, suspects.size()).filter(k -> trial.bad().get(suspects.get(k))).toArray();
    IntStream.of(bad).forEach(k -> asTried.free(asTried.firstMeter + k));
    return Math.min(
        terms.scale() * asTried.change + bad.length * terms.badMeter(), forecast(Map.of()).cost());
  }

  /** The forecast of some hypotheses together, given the effect of each. */
  Forecast forecast(Map<Hypothesis, Effect> effects) {
    Pivots pivots = new Pivots(together(effects.values()), badMeters);
    double gain = -pivots.change;
    BitSet bad = new BitSet();
    for (int worst = pivots.worstMeter(); worst >= 0; worst = pivots.worstMeter()) {
      pivots.free(worst);
      bad.set(suspects.get(worst - pivots.firstMeter));
    }
    double price = 0;
    int first = 1;
    for (Map.Entry<Hypothesis, Effect> each : effects.entrySet()) {
      price += terms.price(each.getKey(), each.getKey().hasAmount() ? pivots.size(first) : 0);
      first += each.getValue().free().size();
    }
    return new Forecast(
        terms.scale() * gain,
        price,
        price + terms.scale() * pivots.change + bad.cardinality() * terms.badMeter(),
        bad);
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

  private Variable variable(Change change) {
    Problem problem = residuals.problem();
    Map<Integer, Double> readings = readings(change);
    readings.keySet().removeIf(i -> !problem.isInUse(i) && !suspects.contains(i));

    Row[] rows = new Row[readings.size()];
    double[] weights = new double[rows.length];
    double[] weighted = new double[rows.length];
    double residual = 0;
    int k = 0;
    for (Map.Entry<Integer, Double> reading : readings.entrySet()) {
      rows[k] = covariances.meter(reading.getKey());
      weighted[k] = reading.getValue() / problem.sigma(reading.getKey());
      weights[k] = weighted[k] / problem.sigma(reading.getKey());
      residual += weights[k] * (problem.value(reading.getKey()) - rows[k++].value());
    }
    return new Variable(weighted, rows, weights, residual);
  }

  private Variable variable(Effect.Condition condition, MeterType power) {
    Row[] rows =
        condition.ends().stream().map(end -> covariances.flow(end, power)).toArray(Row[]::new);
    double[] ones = new double[rows.length];
    Arrays.fill(ones, 1);
    return new Variable(
        new double[rows.length],
        rows,
        ones,
        (power == MeterType.P ? condition.p() : condition.q())
            - Stream.of(rows).mapToDouble(Row::value).sum());
  }

  private double between(Variable first, Variable second) {
    Row[] rows = second.rows();
    double sum = 0;
    for (int a = 0; a < first.rows().length; a++) {
      Row row = first.rows()[a];
      double covariance = 0;
      for (int b = 0; b < rows.length; b++) {
        covariance += second.weights()[b] * covariances.between(row, rows[b]);
        if (row == rows[b]) {
          sum += first.readings()[a] * second.readings()[b];
        }
      }
      sum -= first.weights()[a] * covariance;
    }
    return sum;
  }

  /**
   * The matrix of an effect's changes, its conditions and some meters, once the effect has been
   * applied.
   */
  private final class Pivots {
    private final double[][] omega;
    private final double[] r;
    private final double[] whole;
    private final int firstMeter;
    private double change;
    private final BitSet done = new BitSet();

    Pivots(Effect effect, List<Variable> meters) {
      List<Change> changes =
          Stream.concat(Stream.of(effect.fixed()), effect.free().stream()).toList();
      Observability seen = residuals.problem().observability();
      List<Effect.Condition> conditions =
          effect.conditions().stream()
              .filter(
                  each ->
                      each.ends().stream()
                          .allMatch(
                              end ->
                                  seen.knowsFlow(end.branch(), MeterType.P)
                                      && seen.knowsFlow(end.branch(), MeterType.Q)))
              .toList();
      List<Variable> all =
          new ArrayList<>(
              changes.stream()
                  .map(each -> variables.computeIfAbsent(each, Screen.this::variable))
                  .toList());
      conditions.forEach(
          each -> all.addAll(List.of(variable(each, MeterType.P), variable(each, MeterType.Q))));
      firstMeter = all.size();
      all.addAll(meters);
      omega = new double[all.size()][all.size()];
      r = all.stream().mapToDouble(Variable::residual).toArray();
      whole =
          all.stream()
              .mapToDouble(each -> Arrays.stream(each.readings()).map(x -> x * x).sum())
              .toArray();
      for (int a = 0; a < r.length; a++) {
        for (int b = 0; b <= a; b++) {
          int condition = a < firstMeter ? a - changes.size() : -1;
          omega[a][b] = between(all.get(b), all.get(a));
          if (condition >= 0 && b < changes.size()) {
            omega[a][b] +=
                changes
                    .get(b)
                    .flowInto(
                        conditions.get(condition / 2).ends(),
                        condition % 2 == 0 ? MeterType.P : MeterType.Q);
          }
          omega[b][a] = omega[a][b];
        }
      }
      apply(changes.size());
    }

    private void apply(int changes) {
      change = omega[0][0] - 2 * r[0];
      Arrays.setAll(r, a -> r[a] - omega[a][0]);
      for (int k = changes; k < firstMeter; k++) {
        omega[k][k] = Math.min(0, omega[k][k]) - CONDITION_SIGMA * CONDITION_SIGMA;
        pivot(k);
      }
      IntStream.range(1, changes).forEach(this::free);
    }

    private boolean isSeen(int k) {
      return !done.get(k) && omega[k][k] > UNSEEN * Math.max(1, whole[k]);
    }

    void free(int k) {
      if (isSeen(k)) {
        pivot(k);
      }
    }

    /** The fitted size of a change. */
    double size(int k) {
      return k < r.length && done.get(k) ? r[k] / omega[k][k] : 0;
    }

    /** A step of Gauss and Jordan, which keeps the earlier pivots' sizes up to date. */
    private void pivot(int k) {
      double[] row = omega[k];
      change -= r[k] * r[k] / row[k];
      done.set(k);
      for (int a = 0; a < r.length; a++) {
        double share = a == k ? 0 : omega[a][k] / row[k];
        r[a] -= share * r[k];
        for (int b = 0; share != 0 && b < r.length; b++) {
          omega[a][b] -= share * row[b];
        }
      }
    }

    /**
     * The meter with the largest normalized residual, if that is above the threshold; otherwise -1.
     */
    int worstMeter() {
      int worst = -1;
      double most = terms.threshold() * terms.threshold();
      for (int k = firstMeter; k < r.length; k++) {
        if (isSeen(k) && r[k] * r[k] > most * omega[k][k]) {
          most = r[k] * r[k] / omega[k][k];
          worst = k;
        }
      }
      return worst;
    }
  }
}
