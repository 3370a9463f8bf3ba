package org.truebus.baddata.support.flow;

/**
 * The loops that a check spends its time in. A library's vector objects cost several times more.
 */
final class Vectors {
  private Vectors() {}

  static double dot(double[] first, double[] second) {
    return dot(first, second, 0, first.length);
  }

  /** The dot product of the numbers from one index up to another. */
  static double dot(double[] first, double[] second, int from, int to) {
    // Four sums, since each addition to a single one would wait for the last.
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = from;
    for (; k + 3 < to; k += 4) {
      a += first[k] * second[k];
      b += first[k + 1] * second[k + 1];
      c += first[k + 2] * second[k + 2];
      d += first[k + 3] * second[k + 3];
    }
    for (; k < to; k++) {
      a += first[k] * second[k];
    }
    return a + b + c + d;
  }

  static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  /** sum += factor · vector. */
  static void add(double factor, double[] vector, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * vector[k];
    }
  }

  static double[] times(double factor, double[] vector) {
    double[] product = new double[vector.length];
    add(factor, vector, product);
    return product;
  }
}
