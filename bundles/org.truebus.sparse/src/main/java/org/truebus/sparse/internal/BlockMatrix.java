package org.truebus.sparse.internal;

import java.util.Arrays;

/**
 * A sparse matrix of 2×2 blocks. Entry e of the pattern is {@code values[4e .. 4e + 3]}, row by
 * row. Block row r holds the scalar rows 2r and 2r + 1, and likewise for columns.
 */
public final class BlockMatrix {
  final RowPattern pattern;
  final double[] values;

  /** A matrix of zeros. */
  public BlockMatrix(RowPattern pattern) {
    this.pattern = pattern;
    values = new double[4 * pattern.entries()];
  }

  public RowPattern pattern() {
    return pattern;
  }

  public void set(int entry, double a00, double a01, double a10, double a11) {
    values[4 * entry] = a00;
    values[4 * entry + 1] = a01;
    values[4 * entry + 2] = a10;
    values[4 * entry + 3] = a11;
  }

  public void add(int entry, double a00, double a01, double a10, double a11) {
    values[4 * entry] += a00;
    values[4 * entry + 1] += a01;
    values[4 * entry + 2] += a10;
    values[4 * entry + 3] += a11;
  }

  /** One number of a block; {@code row} and {@code column} are 0 or 1. */
  public double get(int entry, int row, int column) {
    return values[4 * entry + 2 * row + column];
  }

  /** Sets y = A x. */
  public void multiply(double[] x, double[] y) {
    for (int r = 0; r < pattern.rows(); r++) {
      double y0 = 0;
      double y1 = 0;
      for (int e = pattern.start[r]; e < pattern.start[r + 1]; e++) {
        int c = 2 * pattern.column[e];
        y0 += values[4 * e] * x[c] + values[4 * e + 1] * x[c + 1];
        y1 += values[4 * e + 2] * x[c] + values[4 * e + 3] * x[c + 1];
      }
      y[2 * r] = y0;
      y[2 * r + 1] = y1;
    }
  }

  /** Sets x = Aᵀ y. */
  public void multiplyTransposed(double[] y, double[] x) {
    Arrays.fill(x, 0);
    for (int r = 0; r < pattern.rows(); r++) {
      double y0 = y[2 * r];
      double y1 = y[2 * r + 1];
      for (int e = pattern.start[r]; e < pattern.start[r + 1]; e++) {
        int c = 2 * pattern.column[e];
        x[c] += values[4 * e] * y0 + values[4 * e + 2] * y1;
        x[c + 1] += values[4 * e + 1] * y0 + values[4 * e + 3] * y1;
      }
    }
  }

  /** The sum of the squares in a scalar row. */
  public double squaredNorm(int row) {
    double sum = 0;
    for (int e = pattern.start[row / 2]; e < pattern.start[row / 2 + 1]; e++) {
      int at = 4 * e + 2 * (row % 2);
      sum += values[at] * values[at] + values[at + 1] * values[at + 1];
    }
    return sum;
  }

  /**
   * Whether each scalar row, times the root of its weight, is within a share of its length of that
   * of a matrix with the same pattern. Rows without weight do not count.
   */
  public boolean hasRowsLike(
      BlockMatrix other, double[] weights, double[] otherWeights, double share) {
    for (int row = 0; row < 2 * pattern.rows(); row++) {
      if (weights[row] == 0) {
        continue;
      }
      double scale =
          otherWeights[row] == weights[row] ? 1 : Math.sqrt(otherWeights[row] / weights[row]);
      double gap = 0;
      double size = 0;
      int end = 4 * pattern.start[row / 2 + 1];
      for (int at = 4 * pattern.start[row / 2] + 2 * (row % 2); at < end; at += 4) {
        double left = values[at] - scale * other.values[at];
        double right = values[at + 1] - scale * other.values[at + 1];
        gap += left * left + right * right;
        size += values[at] * values[at] + values[at + 1] * values[at + 1];
      }
      if (!(gap <= share * share * size)) {
        return false;
      }
    }
    return true;
  }
}
