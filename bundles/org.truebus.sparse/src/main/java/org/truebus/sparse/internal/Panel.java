package org.truebus.sparse.internal;

import java.util.Arrays;

/**
 * Dense columns that have the same rows, and two sums of multiples of them. Most of the work on a
 * meshed network is in such columns. Each is an array of its own, and every loop has one index for
 * all its arrays: only then does the JVM use vector instructions.
 */
final class Panel {

  /** The two sums, for the two scalar columns of a block. */
  final double[] first;

  final double[] second;

  /** The factor of each column in each sum. */
  final double[] inFirst;

  final double[] inSecond;

  /** For columns of at most so many numbers, and as many columns. */
  Panel(int size) {
    first = new double[size];
    second = new double[size];
    inFirst = new double[size];
    inSecond = new double[size];
  }

  /**
   * Sets both sums, in the rows from {@code top} to before {@code bottom}.
   *
   * @param start the first column, whose factors are the first
   * @param count an even number of columns
   */
  void sum(double[][] columns, int start, int count, int top, int bottom) {
    Arrays.fill(first, top, bottom, 0);
    Arrays.fill(second, top, bottom, 0);
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      addFour(first, columns, start + k, inFirst, k, top, bottom);
      addFour(second, columns, start + k, inSecond, k, top, bottom);
    }
    if (k < count) {
      addTwo(columns[start + k], columns[start + k + 1], k, top, bottom);
    }
  }

  private static void addFour(
      double[] sum, double[][] columns, int start, double[] factors, int k, int top, int bottom) {
    double[] a = columns[start];
    double[] b = columns[start + 1];
    double[] c = columns[start + 2];
    double[] d = columns[start + 3];
    double ofA = factors[k];
    double ofB = factors[k + 1];
    double ofC = factors[k + 2];
    double ofD = factors[k + 3];
    for (int i = top; i < bottom; i++) {
      sum[i] += a[i] * ofA + b[i] * ofB + (c[i] * ofC + d[i] * ofD);
    }
  }

  private void addTwo(double[] a, double[] b, int k, int top, int bottom) {
    double[] s = first;
    double[] t = second;
    double aInS = inFirst[k];
    double bInS = inFirst[k + 1];
    double aInT = inSecond[k];
    double bInT = inSecond[k + 1];
    for (int i = top; i < bottom; i++) {
      double x = a[i];
      double y = b[i];
      s[i] += x * aInS + y * bInS;
      t[i] += x * aInT + y * bInT;
    }
  }
}
