package org.truebus.estimator.kalman.internal;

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

  /** Copies the upper triangle to the lower. */
  static void mirror(double[][] matrix) {
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column < row; column++) {
        matrix[row][column] = matrix[column][row];
      }
    }
  }
}
