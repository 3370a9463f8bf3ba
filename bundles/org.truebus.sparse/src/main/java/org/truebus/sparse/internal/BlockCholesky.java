package org.truebus.sparse.internal;

/**
 * Factorizes a symmetric matrix of 2×2 blocks in place, as L S Lᵀ, where S is +1 or -1 for each
 * block. The block in slot s is {@code values[4s .. 4s + 3]}, row by row. Vectors have two numbers
 * for each block, in elimination order.
 *
 * <p>A diagonal block ends up as (1/l₀₀, unused, l₁₀, 1/l₁₁). A reciprocal of zero takes that
 * unknown out of the system, which is how fixed and dependent unknowns are held at zero.
 */
final class BlockCholesky {
  /** A pivot this small, against the terms that made it, is round-off. */
  private static final double ROUND_OFF = 1e-15;

  /** A constraint has no diagonal of its own, so its pivot inherits the error of earlier ones. */
  private static final double DEPENDENT_CONSTRAINT = 1e-10;

  final SymbolicFactor shape;
  final double[] sign;
  final double[] values;
  private final int[] offsetOfRow;
  private final Panel panel;
  private double leastPivot;
  private int lostUnknowns;
  private int dependentConstraints;

  BlockCholesky(SymbolicFactor shape, double[] sign) {
    this.shape = shape;
    this.sign = sign;
    values = new double[4 * shape.slots()];
    offsetOfRow = new int[shape.size];
    panel = new Panel(2 * shape.greatestHeight);
  }

  /** The smallest pivot of a positive block, as a share of the terms that cancelled in it. */
  double leastPivot() {
    return leastPivot;
  }

  /** How many unknowns that were not fixed had no pivot left. */
  int lostUnknowns() {
    return lostUnknowns;
  }

  int dependentConstraints() {
    return dependentConstraints;
  }

  /** Replaces the matrix in {@link #values} by its factor, column by column, looking left. */
  void factorize(boolean[] fixed) {
    leastPivot = 1;
    lostUnknowns = 0;
    dependentConstraints = 0;
    double[][] dense = new double[2 * shape.size][];
    for (int j = 0; j < shape.size; j++) {
      for (int slot = shape.columnStart[j]; slot < shape.columnStart[j + 1]; slot++) {
        offsetOfRow[shape.rowOfSlot[slot]] = 4 * slot;
      }
      int diagonal = 4 * shape.columnStart[j];
      double own0 = values[diagonal];
      double own1 = values[diagonal + 3];
      subtractEarlierColumns(j, dense);
      // A constraint's pivot is built up by positive columns, and then worn down by negative ones.
      double scale0 = sign[j] > 0 ? own0 : rowNorm(j, 0) - own0;
      double scale1 = sign[j] > 0 ? own1 : rowNorm(j, 2) - own1;
      double a00 = sign[j] * values[diagonal];
      double i00 = fixed[2 * j] ? 0 : reciprocalRoot(a00, scale0, sign[j], own0);
      double l10 = sign[j] * values[diagonal + 2] * i00;
      double a11 = sign[j] * values[diagonal + 3] - l10 * l10;
      double i11 = fixed[2 * j + 1] ? 0 : reciprocalRoot(a11, scale1, sign[j], own1);
      divideColumn(j, i00, l10, i11);
      if (shape.isDense(j)) {
        copyColumn(j, dense);
      }
    }
  }

  private double rowNorm(int j, int offset) {
    double sum = 0;
    for (int e = shape.rowStart[j]; e < shape.rowStart[j + 1]; e++) {
      int at = 4 * shape.slotInRow[e] + offset;
      sum += values[at] * values[at] + values[at + 1] * values[at + 1];
    }
    return sum;
  }

  private double reciprocalRoot(double pivot, double scale, double itsSign, double own) {
    if (itsSign < 0 && !(pivot > (own == 0 ? DEPENDENT_CONSTRAINT : ROUND_OFF) * scale)) {
      dependentConstraints++;
      return 0;
    }
    if (!(pivot > ROUND_OFF * scale)) {
      lostUnknowns++;
      leastPivot = 0;
      return 0;
    }
    if (itsSign > 0 && pivot < leastPivot * scale) {
      leastPivot = pivot / scale;
    }
    return 1 / Math.sqrt(pivot);
  }

  private void subtractEarlierColumns(int j, double[][] dense) {
    int e = shape.rowStart[j];
    while (e < shape.rowStart[j + 1]) {
      int k = shape.columnInRow[e];
      int from = shape.slotInRow[e];
      int count = shape.columnStart[k + 1] - from;
      int width = 1;
      if (dense[2 * k] == null) {
        subtractOne(from, count, sign[k]);
      } else {
        while (k + width < j && shape.leader[k + width] == k) {
          width++;
        }
        subtractSupernode(dense, k, width, from);
      }
      e += width;
    }
  }

  /**
   * The first {@code width} columns of the supernode that starts at k, from one of k's slots down.
   */
  private void subtractSupernode(double[][] dense, int k, int width, int from) {
    int top = 2 * (from - shape.columnStart[k]);
    for (int c = 0; c < 2 * width; c++) {
      panel.inFirst[c] = sign[k + c / 2] * dense[2 * k + c][top];
      panel.inSecond[c] = sign[k + c / 2] * dense[2 * k + c][top + 1];
    }
    panel.sum(dense, 2 * k, 2 * width, top, 2 * shape.height(k));
    for (int slot = from, i = top; slot < shape.columnStart[k + 1]; slot++, i += 2) {
      int at = offsetOfRow[shape.rowOfSlot[slot]];
      values[at] -= panel.first[i];
      values[at + 1] -= panel.second[i];
      values[at + 2] -= panel.first[i + 1];
      values[at + 3] -= panel.second[i + 1];
    }
  }

  /** Copies a finished column, with its rows numbered as in the first column of its supernode. */
  private void copyColumn(int j, double[][] dense) {
    int length = 2 * shape.height(shape.leader[j]);
    double[] left = new double[length];
    double[] right = new double[length];
    for (int i = length - 2 * shape.height(j), at = 4 * shape.columnStart[j];
        i < length;
        i++, at += 2) {
      left[i] = values[at];
      right[i] = values[at + 1];
    }
    dense[2 * j] = left;
    dense[2 * j + 1] = right;
  }

  private void subtractOne(int from, int count, double s) {
    double[] v = values;
    int[] rows = shape.rowOfSlot;
    double m00 = s * v[4 * from];
    double m01 = s * v[4 * from + 1];
    double m10 = s * v[4 * from + 2];
    double m11 = s * v[4 * from + 3];
    for (int slot = from; slot < from + count; slot++) {
      int at = offsetOfRow[rows[slot]];
      double a00 = v[4 * slot];
      double a01 = v[4 * slot + 1];
      double a10 = v[4 * slot + 2];
      double a11 = v[4 * slot + 3];
      v[at] -= a00 * m00 + a01 * m01;
      v[at + 1] -= a00 * m10 + a01 * m11;
      v[at + 2] -= a10 * m00 + a11 * m01;
      v[at + 3] -= a10 * m10 + a11 * m11;
    }
  }

  private void divideColumn(int j, double i00, double l10, double i11) {
    double[] v = values;
    int diagonal = 4 * shape.columnStart[j];
    v[diagonal] = i00;
    v[diagonal + 2] = l10;
    v[diagonal + 3] = i11;
    double s = sign[j];
    for (int at = diagonal + 4; at < 4 * shape.columnStart[j + 1]; at += 2) {
      double left = s * v[at] * i00;
      v[at] = left;
      v[at + 1] = (s * v[at + 1] - left * l10) * i11;
    }
  }

  /** Overwrites a right-hand side with the solution. */
  void solve(double[] x) {
    for (int j = 0; j < shape.size; j++) {
      forward(j, x);
    }
    for (int j = shape.size - 1; j >= 0; j--) {
      backward(j, x);
    }
  }

  /** One column of the solve with L. */
  void forward(int j, double[] x) {
    forward(j, x, shape.columnStart[j + 1]);
  }

  /** The same for a column and the next one of its supernode, in one pass over their rows. */
  void forwardTwo(int j, double[] x) {
    int first = shape.columnStart[j];
    int second = shape.columnStart[j + 1];
    forward(j, x, first + 2);
    forward(j + 1, x, second + 1);
    double[] v = values;
    int[] rows = shape.rowOfSlot;
    double x0 = x[2 * j];
    double x1 = x[2 * j + 1];
    double x2 = x[2 * j + 2];
    double x3 = x[2 * j + 3];
    for (int slot = first + 2, b = 4 * (second + 1); slot < second; slot++, b += 4) {
      int at = 2 * rows[slot];
      x[at] -= v[4 * slot] * x0 + v[4 * slot + 1] * x1 + (v[b] * x2 + v[b + 1] * x3);
      x[at + 1] -= v[4 * slot + 2] * x0 + v[4 * slot + 3] * x1 + (v[b + 2] * x2 + v[b + 3] * x3);
    }
  }

  private void forward(int j, double[] x, int end) {
    double[] v = values;
    int[] rows = shape.rowOfSlot;
    int first = shape.columnStart[j];
    double x0 = x[2 * j] * v[4 * first];
    double x1 = (x[2 * j + 1] - v[4 * first + 2] * x0) * v[4 * first + 3];
    x[2 * j] = x0;
    x[2 * j + 1] = x1;
    for (int slot = first + 1; slot < end; slot++) {
      int at = 2 * rows[slot];
      x[at] -= v[4 * slot] * x0 + v[4 * slot + 1] * x1;
      x[at + 1] -= v[4 * slot + 2] * x0 + v[4 * slot + 3] * x1;
    }
  }

  private void backward(int j, double[] x) {
    double[] v = values;
    int[] rows = shape.rowOfSlot;
    int first = shape.columnStart[j];
    double x0 = sign[j] * x[2 * j];
    double x1 = sign[j] * x[2 * j + 1];
    for (int slot = shape.columnStart[j + 1] - 1; slot > first; slot--) {
      int at = 2 * rows[slot];
      x0 -= v[4 * slot] * x[at] + v[4 * slot + 2] * x[at + 1];
      x1 -= v[4 * slot + 1] * x[at] + v[4 * slot + 3] * x[at + 1];
    }
    x1 *= v[4 * first + 3];
    x[2 * j] = (x0 - v[4 * first + 2] * x1) * v[4 * first];
    x[2 * j + 1] = x1;
  }
}
