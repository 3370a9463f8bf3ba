package org.truebus.core.internal.equations;

import java.util.Arrays;

/**
 * Turns a Gauss-Newton step into a Newton step. Gauss-Newton leaves out C = -Σ λ∇²h, and crawls or
 * swings where that matters: beside a large residual, or where only voltmeters fix the flow in a
 * stiff branch. C matters in few directions, so conjugate gradients on (G + C)d = g, with the
 * factor of the gain G as preconditioner, need only a few solves and no second matrix.
 */
final class Curvature {
  private static final int MOST_SOLVES = 25;

  /** The share of the step's energy that may be left unresolved. */
  private static final double RESOLVED = 1e-4;

  /** Where G + C has less than this share of G's curvature, Newton's step cannot be trusted. */
  private static final double FLAT = 0.03;

  /** The largest change of a state in the finite difference that gives C·v. */
  private static final double PROBE = 1e-7;

  private final Linearization at;
  private final Linearization probe;
  private final double[] multipliers;
  private final double[] force;

  Curvature(Linearization at, int states) {
    this.at = at;
    probe = new Linearization(at.equations);
    multipliers = new double[at.values.length];
    force = new double[states];
  }

  /** Corrects the step that a fresh gain has just given at the state x. */
  void correct(double[] x, GainFactor gain, double[] step) {
    double energy = gain.multipliersAfter(at, step, multipliers);
    for (int port : at.equations.currentPorts()) {
      // The gain holds the curvature of an ammeter that reads low already.
      multipliers[2 * port + 1] = Math.max(0, multipliers[2 * port + 1]);
    }
    at.jacobian.multiplyTransposed(multipliers, force);
    double[] remainder = pull(x, step);
    double[] direction = new double[x.length];
    double[] gainTimesDirection = new double[x.length];
    double before = Double.POSITIVE_INFINITY;
    for (int solves = 0; solves < MOST_SOLVES; solves++) {
      double[] solved = remainder.clone();
      gain.solve(solved);
      double left = dot(remainder, solved);
      if (!(left > RESOLVED * energy)) {
        return;
      }
      combine(direction, left / before, solved, 1);
      combine(gainTimesDirection, left / before, remainder, 1);
      double[] response = pull(x, direction);
      combine(response, -1, gainTimesDirection, 1);
      double curvature = dot(direction, response);
      if (!(curvature > FLAT * dot(direction, gainTimesDirection))) {
        return;
      }
      combine(step, 1, direction, left / curvature);
      combine(remainder, 1, response, -left / curvature);
      before = left;
    }
  }

  /** -C·v, as the change of Hᵀλ along v. */
  private double[] pull(double[] x, double[] v) {
    double scale = PROBE / Arrays.stream(v).map(Math::abs).max().orElse(1);
    double[] moved = x.clone();
    combine(moved, 1, v, scale);
    probe.at(moved).jacobian.multiplyTransposed(multipliers, moved);
    combine(moved, 1, force, -1);
    Arrays.setAll(moved, k -> moved[k] / scale);
    return moved;
  }

  /** Sets y = a·y + b·x. */
  private static void combine(double[] y, double a, double[] x, double b) {
    for (int k = 0; k < y.length; k++) {
      y[k] = a * y[k] + b * x[k];
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
