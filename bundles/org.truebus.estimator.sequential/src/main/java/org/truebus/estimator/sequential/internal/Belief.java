package org.truebus.estimator.sequential.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;

/** A state, and a variance for each of its numbers: 0 where it is fixed. Never changed. */
record Belief(State state, double[] variances) {
  /** How often the constraints are gone through between two linearizations. */
  private static final int SWEEPS = 20;

  private static final int LINEARIZATIONS = 20;
  private static final double MET = 1e-8;

  /**
   * A start at a least-squares state. Each number gets the variance that it would have if all the
   * others were known. Its full variance is mostly shared with its neighbours, and a filter that
   * knows nothing of that would tear the flows between them apart.
   */
  static Belief around(Problem problem, State state) {
    Jacobian jacobian = problem.equations().jacobian(state);
    int[] meters = problem.metersInUse().toArray();
    double finest =
        IntStream.of(meters).mapToDouble(problem::sigma).filter(s -> s > 0).min().orElse(1);
    double[] information = new double[problem.stateCount()];
    for (int meter : meters) {
      double sigma = Math.max(finest, problem.sigma(meter));
      for (int k = 0; k < jacobian.length(meter); k++) {
        double slope = jacobian.derivative(meter, k) / sigma;
        information[jacobian.column(meter, k)] += slope * slope;
      }
    }
    double[] variances = new double[information.length];
    Arrays.setAll(
        variances, k -> problem.isFixed(k) || information[k] == 0 ? 0 : 1 / information[k]);
    return new Belief(state, variances);
  }

  /** The belief after one pass over some meters: K = Pg/(gᵀPg + R), and Pᵢ ← Pᵢ(1 − Kᵢgᵢ). */
  Belief after(Problem problem, int[] meters) {
    Jacobian jacobian = problem.equations().jacobian(state);
    double[] step = new double[variances.length];
    double[] narrowed = variances.clone();
    for (int meter : meters) {
      double spread = correct(problem, jacobian, meter, narrowed, step);
      for (int k = 0; k < jacobian.length(meter) && spread > 0; k++) {
        int i = jacobian.column(meter, k);
        double slope = jacobian.derivative(meter, k);
        narrowed[i] *= Math.max(0, 1 - narrowed[i] * slope * slope / spread);
      }
    }
    return new Belief(holding(problem, state.plus(step), meters), narrowed);
  }

  /** One constraint disturbs the next, so they are gone through until all are met. */
  private State holding(Problem problem, State start, int[] meters) {
    int[] constraints = IntStream.of(meters).filter(problem::isExact).toArray();
    State held = start;
    for (int round = 0; round < LINEARIZATIONS && constraints.length > 0; round++) {
      Jacobian jacobian = problem.equations().jacobian(held);
      if (IntStream.of(constraints)
          .allMatch(i -> Math.abs(problem.value(i) - jacobian.reading(i)) < MET)) {
        break;
      }
      double[] step = new double[variances.length];
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int meter : constraints) {
          correct(problem, jacobian, meter, variances, step);
        }
      }
      held = held.plus(step);
    }
    return held;
  }

  /** Adds one meter's correction to the step so far, and returns gᵀPg + R. */
  private static double correct(
      Problem problem, Jacobian jacobian, int meter, double[] variances, double[] step) {
    double residual =
        problem.equations().residual(meter, problem.value(meter), jacobian.reading(meter));
    double spread = problem.sigma(meter) * problem.sigma(meter);
    int length = jacobian.length(meter);
    for (int k = 0; k < length; k++) {
      int i = jacobian.column(meter, k);
      double slope = jacobian.derivative(meter, k);
      residual -= slope * step[i];
      spread += variances[i] * slope * slope;
    }
    for (int k = 0; k < length && spread > 0; k++) {
      int i = jacobian.column(meter, k);
      step[i] += variances[i] * jacobian.derivative(meter, k) / spread * residual;
    }
    return spread;
  }
}
