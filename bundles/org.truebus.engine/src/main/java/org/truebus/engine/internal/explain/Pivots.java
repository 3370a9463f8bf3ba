package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.internal.explain.Variables.Variable;

/**
 * The matrix of an effect's changes, its conditions and some meters, once the effect has been
 * applied. Its first row is the fixed change, and the free ones follow.
 */
final class Pivots {
  /**
   * If less than this share of a change's square is left, the meters cannot see it. Beside a zero
   * injection, one that they see well may leave only 1e-7; a finite difference leaves 1e-12.
   */
  private static final double UNSEEN = 1e-9;

  /** The same for one meter's error of a sigma. */
  private static final double CRITICAL = 1e-6;

  /**
   * In pu. A condition is held to this, since the flows at a branch's two ends nearly follow from
   * each other.
   */
  private static final double CONDITION_SIGMA = 1e-4;

  private final List<Variable> all = new ArrayList<>();
  private final double[][] omega;
  private final double[] r;
  private final int firstMeter;
  private final BitSet done = new BitSet();
  private double change;

  Pivots(Variables variables, Effect effect, List<Variable> meters) {
    List<Change> changes = new ArrayList<>(effect.free());
    changes.add(0, effect.fixed());
    changes.forEach(each -> all.add(variables.of(each)));
    List<Effect.Condition> conditions = new ArrayList<>(effect.conditions());
    conditions.removeIf(each -> variables.of(each).isEmpty());
    conditions.forEach(each -> all.addAll(variables.of(each)));
    firstMeter = all.size();
    all.addAll(meters);
    omega = new double[all.size()][];
    r = new double[all.size()];
    for (int a = 0; a < r.length; a++) {
      r[a] = all.get(a).residual();
      omega[a] = new double[r.length];
      int condition = a < firstMeter ? a - changes.size() : -1;
      for (int b = 0; b <= a; b++) {
        omega[a][b] = variables.covariance(all.get(a), all.get(b));
        if (condition >= 0 && b < changes.size()) {
          MeterType power = condition % 2 == 0 ? MeterType.P : MeterType.Q;
          omega[a][b] += changes.get(b).flowInto(conditions.get(condition / 2).ends(), power);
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
    for (int k = 1; k < changes; k++) {
      free(k);
    }
  }

  /** That of the objective so far. */
  double change() {
    return change;
  }

  private boolean isSeen(int k) {
    return !done.get(k) && omega[k][k] > Math.max(CRITICAL, UNSEEN * all.get(k).whole());
  }

  private void free(int k) {
    if (isSeen(k)) {
      pivot(k);
    }
  }

  /** Takes the k-th of the meters as bad. */
  void freeMeter(int k) {
    free(firstMeter + k);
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

  /** Which of the meters has the largest normalized residual; -1 if none is above a threshold. */
  int worstMeter(double threshold) {
    int worst = -1;
    double most = threshold * threshold;
    for (int k = firstMeter; k < r.length; k++) {
      if (isSeen(k) && r[k] * r[k] > most * omega[k][k]) {
        most = r[k] * r[k] / omega[k][k];
        worst = k - firstMeter;
      }
    }
    return worst;
  }
}
