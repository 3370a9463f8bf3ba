package org.truebus.estimator.fastdecoupled.internal;

import java.util.Arrays;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;

/**
 * The alternate half-iterations on one problem. Each fits its own residuals to its constant matrix
 * H₀. That alone would settle where H₀ᵀλ = 0, with λ the weighted residuals, and not at the optimum
 * Hᵀλ = 0. So each step also makes up for (H − H₀)ᵀλ, with the λ of the steps before.
 */
final class Iteration {
  /** In pu or radians. No iteration comes back from so long a step. */
  private static final double LOST = 1e6;

  private final Problem problem;
  private final Gains gains;
  private final double tolerance;
  private final int limit;
  private final Cancellation cancellation;

  Iteration(Problem problem, Gains gains, double tolerance, int limit, Cancellation cancellation) {
    this.problem = problem;
    this.gains = gains;
    this.tolerance = tolerance;
    this.limit = limit;
    this.cancellation = cancellation;
  }

  Estimate from(State start) {
    if (gains.isSingular()) {
      return Estimate.diverged(
          problem, start, 0, "P alone does not fix the angles, or Q and V alone the magnitudes");
    }
    int n = problem.stateCount();
    // The state, and after it the part of each step that makes up for the constant matrices.
    double[] point = Arrays.copyOf(start.vector(), 2 * n);
    Acceleration acceleration = new Acceleration();
    State state = start;
    for (int iteration = 1; iteration <= limit; iteration++) {
      cancellation.check();
      double[] next = sweep(point);
      double moved = 0;
      for (int k = 0; k < next.length; k++) {
        moved = Math.max(moved, Math.abs(next[k] - point[k]));
      }
      if (!(moved < LOST)) {
        return Estimate.diverged(problem, state, iteration, "its steps grew without bound");
      }
      state = stateOf(next);
      if (moved < tolerance) {
        return Estimate.converged(problem, state, iteration);
      }
      point = acceleration.after(point, next);
    }
    return Estimate.diverged(
        problem, state, limit, "it had not settled at max-iterations=" + limit);
  }

  private State stateOf(double[] point) {
    return State.of(problem.topology(), Arrays.copyOf(point, problem.stateCount()));
  }

  /** A step of the angles, one of the magnitudes, and the corrections for the next pair. */
  private double[] sweep(double[] point) {
    double[] next = point.clone();
    double[][] lambda = {step(0, next), step(1, next)};
    State state = stateOf(next);
    Jacobian exact = problem.equations().jacobian(state);
    for (int part = 0; part < 2; part++) {
      correct(part, exact, lambda, next);
    }
    return next;
  }

  /** Moves one half of a point, and returns the weighted residuals that are left in that half. */
  private double[] step(int part, double[] point) {
    Gains.Half half = gains.half(part);
    int n = problem.stateCount();
    double[] residuals = problem.residualsAt(stateOf(point));
    double[] step = half.gain().fit(residuals);
    for (int k = 0; k < step.length; k++) {
      int at = 2 * k + part;
      step[k] += point[n + at];
      point[at] = isMagnitude(at) ? point[at] * Math.exp(step[k]) : point[at] + step[k];
    }
    double[] explained = half.h().times(step);
    double[] weights = half.weights();
    Arrays.setAll(residuals, i -> weights[i] == 0 ? 0 : weights[i] * (residuals[i] - explained[i]));
    return residuals;
  }

  private void correct(int part, Jacobian exact, double[][] lambda, double[] point) {
    Gains.Half half = gains.half(part);
    double[] both = new double[problem.meterCount()];
    Arrays.setAll(both, i -> lambda[0][i] + lambda[1][i]);
    double[] gradient = exact.transposeTimes(both);
    double[] missed = half.h().transposeTimes(lambda[part]);
    for (int k = 0; k < missed.length; k++) {
      int at = 2 * k + part;
      missed[k] = gradient[at] * (isMagnitude(at) ? point[at] : 1) - missed[k];
    }
    double[] correction = half.gain().solve(missed);
    for (int k = 0; k < correction.length; k++) {
      point[problem.stateCount() + 2 * k + part] = correction[k];
    }
  }

  private boolean isMagnitude(int index) {
    return index % 2 == 1 && index < 2 * problem.topology().nodeCount();
  }
}
