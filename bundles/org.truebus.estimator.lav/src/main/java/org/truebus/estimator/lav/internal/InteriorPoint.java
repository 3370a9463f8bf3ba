package org.truebus.estimator.lav.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;

/**
 * Finds the step δ that minimizes Σ|r − c| + ½λΣc², where r is a weighted residual and c = Hδ/σ, by
 * Mehrotra's predictor-corrector method. Each r − c is split into two positive parts, u − v, and
 * has a multiplier y between −1 and 1. At the optimum Hᵀ(y − λc)/σ = 0 and u(1 − y) = v(1 + y) = 0.
 * An iteration is one weighted least-squares problem, so it runs on the sparse gain.
 */
final class InteriorPoint {
  /** The share of the way to a bound that an iteration may go. */
  private static final double TO_BOUND = 0.995;

  /** Limits the weight of a reading that is met, which keeps digits in the gain. */
  private static final double LEAST_SPREAD = 1e-7;

  /** The step is good enough once the duality gap is this share of what it gains. */
  private static final double INEXACT = 1e-3;

  /** The gap need not be smaller than this share of the tolerance. */
  private static final double FINAL = 0.02;

  /** How far inside their bounds u and v start, in sigmas. */
  private static final double MARGIN = 0.1;

  private static final int ITERATIONS = 60;

  private final Problem problem;
  private final State state;
  private final double damping;
  private final int[] meters;
  private final double[] atState;
  private final double[] residuals;
  private final double[] step;
  private final double[] above;
  private final double[] below;
  private final double[] multiplier;
  private final double[] spread;
  private Gain gain;

  /** A Newton step of δ, of the readings, and of u, v and y. */
  private record Direction(
      double[] step, double[] readings, double[] above, double[] below, double[] multiplier) {}

  InteriorPoint(Problem problem, State state, double[] atState, double damping) {
    this.problem = problem;
    this.state = state;
    this.atState = atState;
    this.damping = damping;
    meters = problem.metersInUse().filter(i -> !problem.isExact(i)).toArray();
    residuals = atState.clone();
    step = new double[problem.stateCount()];
    above = IntStream.of(meters).mapToDouble(i -> start(atState[i] / problem.sigma(i))).toArray();
    below = IntStream.of(meters).mapToDouble(i -> start(-atState[i] / problem.sigma(i))).toArray();
    multiplier = new double[meters.length];
    spread = new double[meters.length];
  }

  private static double start(double residual) {
    return Math.max(0, residual) + MARGIN;
  }

  /** Iterates until little is left to gain, and returns the number of factorizations. */
  int solve(Cost cost, double tolerance, Cancellation cancellation) {
    double before = cost.of(atState);
    int done = 0;
    double gap;
    do {
      cancellation.check();
      gap = iterate();
    } while (++done < ITERATIONS
        && gap > Math.max(FINAL * tolerance, INEXACT * (before - cost.of(residuals))));
    return done;
  }

  /** One prediction and its correction, on one factorization. Returns the duality gap. */
  private double iterate() {
    factorize();
    double[] forAbove = new double[meters.length];
    double[] forBelow = new double[meters.length];
    Direction affine = direction(forAbove, forBelow);
    double gap = gapAfter(affine, 0, 0);
    double centring = Math.pow(gapAfter(affine, primalShare(affine), dualShare(affine)) / gap, 3);
    double target = centring * gap / (2 * meters.length);
    Arrays.setAll(forAbove, k -> target + affine.above[k] * affine.multiplier[k]);
    Arrays.setAll(forBelow, k -> target - affine.below[k] * affine.multiplier[k]);
    Direction corrected = direction(forAbove, forBelow);
    double primal = primalShare(corrected);
    double dual = dualShare(corrected);
    add(primal, corrected.step, step);
    add(-primal, corrected.readings, residuals);
    add(primal, corrected.above, above);
    add(primal, corrected.below, below);
    add(dual, corrected.multiplier, multiplier);
    return gapAfter(corrected, 0, 0);
  }

  private void factorize() {
    double[] sigmas = problem.scan().sigmas();
    for (int k = 0; k < meters.length; k++) {
      spread[k] = above[k] / (1 - multiplier[k]) + below[k] / (1 + multiplier[k]) + LEAST_SPREAD;
      sigmas[meters[k]] /= Math.sqrt(1 / spread[k] + damping);
    }
    gain = Gain.of(problem.withScan(problem.scan().withSigmas(sigmas)), state);
  }

  /** The Newton step towards given values of u(1 − y) and v(1 + y), and towards the constraints. */
  private Direction direction(double[] forAbove, double[] forBelow) {
    int count = meters.length;
    double[] wanted = new double[count];
    double[] change = residuals.clone();
    for (int k = 0; k < count; k++) {
      double y = multiplier[k];
      wanted[k] = above[k] - below[k] - forAbove[k] / (1 - y) + forBelow[k] / (1 + y);
      double pull = y - damping * moved(meters[k]) + wanted[k] / spread[k];
      change[meters[k]] = problem.sigma(meters[k]) * pull / (1 / spread[k] + damping);
    }
    double[] move = gain.response(change);
    double[] readings = gain.jacobian().times(move);
    Direction d =
        new Direction(move, readings, new double[count], new double[count], new double[count]);
    for (int k = 0; k < count; k++) {
      double y = multiplier[k];
      d.multiplier[k] = (wanted[k] - readings[meters[k]] / problem.sigma(meters[k])) / spread[k];
      d.above[k] = (forAbove[k] + above[k] * d.multiplier[k]) / (1 - y) - above[k];
      d.below[k] = (forBelow[k] - below[k] * d.multiplier[k]) / (1 + y) - below[k];
    }
    return d;
  }

  private double moved(int meter) {
    return (atState[meter] - residuals[meter]) / problem.sigma(meter);
  }

  private double primalShare(Direction d) {
    double fastest = TO_BOUND;
    for (int k = 0; k < meters.length; k++) {
      fastest = Math.max(fastest, Math.max(-d.above[k] / above[k], -d.below[k] / below[k]));
    }
    return TO_BOUND / fastest;
  }

  private double dualShare(Direction d) {
    double fastest = TO_BOUND;
    for (int k = 0; k < meters.length; k++) {
      double dy = d.multiplier[k];
      fastest = Math.max(fastest, dy > 0 ? dy / (1 - multiplier[k]) : -dy / (1 + multiplier[k]));
    }
    return TO_BOUND / fastest;
  }

  private double gapAfter(Direction d, double primal, double dual) {
    double sum = 0;
    for (int k = 0; k < meters.length; k++) {
      double y = multiplier[k] + dual * d.multiplier[k];
      sum +=
          (above[k] + primal * d.above[k]) * (1 - y) + (below[k] + primal * d.below[k]) * (1 + y);
    }
    return sum;
  }

  private static void add(double factor, double[] vector, double[] sum) {
    Arrays.setAll(sum, k -> sum[k] + factor * vector[k]);
  }

  /** δ. */
  double[] step() {
    return step;
  }

  /** Each meter's residual after the step, by the linearized equations. */
  double[] residuals() {
    return residuals;
  }

  /** Σc²: the step's squared length, as the damping measures it. */
  double squaredLength() {
    return IntStream.of(meters).mapToDouble(i -> moved(i) * moved(i)).sum();
  }

  /** How the optimum moves with a small change of each reading: it follows those that it meets. */
  double[] response(double[] changeOfReadings) {
    return gain.response(changeOfReadings);
  }
}
