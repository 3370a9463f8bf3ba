package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.diagnosis.BranchEnd;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.internal.explain.Covariances.Row;

/**
 * The changes and conditions of one cluster's hypotheses, as random variables. A bus that may be
 * split has thousands of them on the same few readings, so nothing is worked out twice.
 */
final class Variables {
  /** A sum of fitted quantities, in the order of their rows. */
  static final class Variable {
    private final int number;
    private final Row[] rows;
    private final double[] weights;

    /** The change of each row's reading, in sigmas; zeros for a condition. */
    private final double[] readings;

    private double residual;

    /** The covariances that have been asked for, with the variables up to this one. */
    private Variable[] others = {};

    private double[] covariances = {};
    private int known;

    private Variable(int number, Row[] rows) {
      this.number = number;
      this.rows = rows;
      weights = new double[rows.length];
      readings = new double[rows.length];
    }

    double residual() {
      return residual;
    }

    /** The variance that it would have if the state could not follow it. */
    double whole() {
      return Covariances.dot(readings, readings);
    }
  }

  private final Residuals residuals;
  private final List<Integer> suspects;
  private final Covariances covariances;
  private final Map<Change, Map<Integer, Double>> changedReadings = new IdentityHashMap<>();
  private final Map<Change, Variable> changes = new IdentityHashMap<>();
  private final Map<Effect.Condition, List<Variable>> conditions = new IdentityHashMap<>();
  private int count;

  /** With the suspects in use, even those that the residuals leave out as bad. */
  Variables(Residuals residuals, List<Integer> suspects, BitSet bad) {
    this.residuals = residuals;
    this.suspects = suspects;
    covariances =
        new Covariances(residuals, suspects.stream().mapToInt(i -> i).filter(bad::get).toArray());
  }

  /** The change of each reading, by the index of its meter. */
  Map<Integer, Double> readings(Change change) {
    return changedReadings.computeIfAbsent(
        change, key -> change.readings(residuals.problem().equations(), residuals.jacobian()));
  }

  Variable of(Change change) {
    return changes.computeIfAbsent(change, this::make);
  }

  private Variable make(Change change) {
    Problem problem = residuals.problem();
    Map<Integer, Double> readings = readings(change);
    readings.keySet().removeIf(i -> !problem.isInUse(i) && !suspects.contains(i));
    List<Row> rows = new ArrayList<>();
    readings.keySet().forEach(i -> rows.add(covariances.meter(i)));
    Variable made = sumOf(rows);
    for (int k = 0; k < made.rows.length; k++) {
      int meter = made.rows[k].meter;
      made.readings[k] = readings.get(meter) / problem.sigma(meter);
      made.weights[k] = made.readings[k] / problem.sigma(meter);
      made.residual += made.weights[k] * (problem.value(meter) - made.rows[k].value());
    }
    return made;
  }

  /** That of its P, and that of its Q; none if the meters do not see its flows. */
  List<Variable> of(Effect.Condition condition) {
    Observability seen = residuals.problem().observability();
    return conditions.computeIfAbsent(
        condition,
        key ->
            key.ends().stream()
                    .allMatch(
                        end ->
                            seen.knowsFlow(end.branch(), MeterType.P)
                                && seen.knowsFlow(end.branch(), MeterType.Q))
                ? List.of(
                    make(key.ends(), MeterType.P, key.p()), make(key.ends(), MeterType.Q, key.q()))
                : List.of());
  }

  private Variable make(List<BranchEnd> ends, MeterType power, double total) {
    List<Row> rows = new ArrayList<>();
    ends.forEach(end -> rows.add(covariances.flow(end, power)));
    Variable made = sumOf(rows);
    Arrays.fill(made.weights, 1);
    made.residual = total;
    rows.forEach(row -> made.residual -= row.value());
    return made;
  }

  private Variable sumOf(List<Row> rows) {
    rows.sort(Comparator.comparingInt(row -> row.index));
    return new Variable(count++, rows.toArray(new Row[0]));
  }

  double covariance(Variable first, Variable second) {
    if (first.number < second.number) {
      return covariance(second, first);
    }
    if (first.rows.length == 0 || second.rows.length == 0) {
      return 0;
    }
    for (int k = 0; k < first.known; k++) {
      if (first.others[k] == second) {
        return first.covariances[k];
      }
    }
    int known = first.known++;
    if (known == first.others.length) {
      first.others = Arrays.copyOf(first.others, 2 * known + 2);
      first.covariances = Arrays.copyOf(first.covariances, first.others.length);
    }
    first.others[known] = second;
    first.covariances[known] = triangle(first, second, true) + triangle(second, first, false);
    return first.covariances[known];
  }

  /** The terms in which the row of one variable comes after that of the other, or perhaps is it. */
  private static double triangle(Variable later, Variable earlier, boolean withSame) {
    double sum = 0;
    int before = 0;
    for (int a = 0; a < later.rows.length; a++) {
      Row row = later.rows[a];
      while (before < earlier.rows.length
          && earlier.rows[before].index < row.index + (withSame ? 1 : 0)) {
        before++;
      }
      if (before > 0 && earlier.rows[before - 1] == row) {
        sum += later.readings[a] * earlier.readings[before - 1];
      }
      sum -= later.weights[a] * row.covariance(earlier.rows, earlier.weights, before);
    }
    return sum;
  }
}
