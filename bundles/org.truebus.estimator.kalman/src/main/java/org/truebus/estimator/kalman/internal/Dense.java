package org.truebus.estimator.kalman.internal;

import org.truebus.core.estimation.Gain;

/** The loops that the filter spends its time in, in the form that the compiler vectorizes. */
final class Dense {
  private Dense() {}

  /** sum += factor · vector. */
  static void add(double factor, double[] vector, double[] sum) {
    add(factor, vector, sum, 0);
  }

  /** The same, from one index on. */
  static void add(double factor, double[] vector, double[] sum, int from) {
    for (int k = from; k < sum.length; k++) {
      sum[k] += factor * vector[k];
    }
  }

  static void scale(double factor, double[] vector) {
    for (int k = 0; k < vector.length; k++) {
      vector[k] *= factor;
    }
  }

  /** The covariance of a scan's least-squares state. */
  static double[][] inverse(Gain gain, int size) {
    double[][] inverse = new double[size][];
    for (int k = 0; k < size; k++) {
      double[] unit = new double[size];
      unit[k] = 1;
      inverse[k] = gain.solve(unit);
    }
    mirror(inverse);
    return inverse;
  }

  /** Copies the upper triangle to the lower. */
  static void mirror(double[][] matrix) {
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column < row; column++) {
        matrix[row][column] = matrix[column][row];
      }
    }
  }
}
