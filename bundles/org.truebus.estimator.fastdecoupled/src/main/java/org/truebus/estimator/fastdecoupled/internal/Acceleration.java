package org.truebus.estimator.fastdecoupled.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * Anderson's acceleration of an iteration x ← g(x): it goes to the blend of the earlier results
 * whose steps cancel best. That removes the few slow or growing modes that resistance causes.
 */
final class Acceleration {
  private static final int MEMORY = 40;

  /** A change of step with less than this share that is new tells only of round-off. */
  private static final double NEW = 1e-7;

  /** A change of the step, of unit length and normal to the others, and that of the result. */
  private record Direction(double[] step, double[] result) {}

  private final List<Direction> directions = new ArrayList<>();
  private double[] lastStep = {};
  private double[] lastResult = {};

  /** The point to go on from, given that the iteration took one point to another. */
  double[] after(double[] point, double[] result) {
    double[] step = difference(result, point);
    if (lastStep.length > 0) {
      learn(difference(step, lastStep), difference(result, lastResult));
    }
    lastStep = step;
    lastResult = result;
    double[] blend = result.clone();
    for (Direction direction : directions) {
      add(blend, -dot(direction.step, step), direction.result);
    }
    return blend;
  }

  private void learn(double[] step, double[] result) {
    if (directions.size() == MEMORY) {
      directions.clear();
    }
    double whole = Math.sqrt(dot(step, step));
    for (Direction known : directions) {
      double share = dot(known.step, step);
      add(step, -share, known.step);
      add(result, -share, known.result);
    }
    double length = Math.sqrt(dot(step, step));
    if (length > NEW * whole) {
      add(step, 1 / length - 1, step);
      add(result, 1 / length - 1, result);
      directions.add(new Direction(step, result));
    } else {
      directions.clear();
    }
  }

  private static double[] difference(double[] a, double[] b) {
    double[] difference = a.clone();
    add(difference, -1, b);
    return difference;
  }

  private static void add(double[] to, double factor, double[] vector) {
    for (int k = 0; k < to.length; k++) {
      to[k] += factor * vector[k];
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
