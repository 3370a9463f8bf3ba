package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;

/**
 * The first-order effect of letting some amounts float along with the state. Each is known by what
 * it does to the readings. The part of that which no change of state can mimic is what the meters
 * see of it, and its overlap with the residuals is its normalized Lagrange multiplier.
 */
public final class FreeAmounts {
  /** If less than this share of an amount's effect is left, the meters cannot see it. */
  private static final double UNSEEN = 1e-7;

  /**
   * A combination of the amounts whose estimate has variance 1, uncorrelated with the others.
   *
   * @param seen its effect on the weighted residuals
   * @param state its effect on the state
   * @param mix how much of each amount it holds
   */
  private record Direction(double[] seen, double[] state, double[] mix) {}

  private final Residuals residuals;
  private final List<Direction> directions = new ArrayList<>();

  /** Frees the amounts that have the given effects on the readings. */
  public FreeAmounts(Residuals residuals, List<double[]> effects) {
    this.residuals = residuals;
    for (int k = 0; k < effects.size(); k++) {
      double[] mix = new double[effects.size()];
      mix[k] = 1;
      add(effects.get(k), mix);
    }
  }

  private void add(double[] effect, double[] mix) {
    Problem problem = residuals.problem();
    double[] state = residuals.gain().response(effect);
    double[] seen = residuals.weightedResponse(effect);
    double whole =
        problem
            .metersInUse()
            .filter(i -> !problem.isExact(i))
            .mapToDouble(i -> Math.pow(effect[i] / problem.sigma(i), 2))
            .sum();
    double alone = dot(seen, seen);
    for (Direction earlier : directions) {
      double overlap = dot(seen, earlier.seen());
      subtract(seen, overlap, earlier.seen());
      subtract(state, overlap, earlier.state());
      subtract(mix, overlap, earlier.mix());
    }
    double left = dot(seen, seen);
    if (left > UNSEEN * Math.max(1, Math.max(whole, alone))) {
      for (double[] vector : List.of(seen, state, mix)) {
        subtract(vector, 1 - 1 / Math.sqrt(left), vector);
      }
      directions.add(new Direction(seen, state, mix));
    }
  }

  /** How many of the amounts the meters can tell apart. */
  public int rank() {
    return directions.size();
  }

  /** The changes of the amounts that fit best. */
  double[] steps(int count) {
    double[] weighted = residuals.weighted();
    double[] steps = new double[count];
    directions.forEach(
        direction -> subtract(steps, -dot(direction.seen(), weighted), direction.mix()));
    return steps;
  }

  /** The standard deviation of an amount's estimate; 0 if the meters cannot see it. */
  double sigma(int amount) {
    return Math.sqrt(sumOfSquares(Direction::mix, amount));
  }

  /** What the floating amounts add to the variance of one number of the state. */
  public double addedVariance(int stateIndex) {
    return sumOfSquares(Direction::state, stateIndex);
  }

  /** What they take from a meter's redundancy. */
  public double lostRedundancy(int meter) {
    return sumOfSquares(Direction::seen, meter);
  }

  private double sumOfSquares(Function<Direction, double[]> vector, int index) {
    double sum = 0;
    for (Direction direction : directions) {
      sum += Math.pow(vector.apply(direction)[index], 2);
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void subtract(double[] from, double times, double[] vector) {
    for (int i = 0; i < from.length; i++) {
      from[i] -= times * vector[i];
    }
  }
}
