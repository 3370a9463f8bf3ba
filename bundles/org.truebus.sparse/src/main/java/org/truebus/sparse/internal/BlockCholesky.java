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
  final Updates updates;

  /** What the elimination of negative blocks is known to add to the diagonal. */
  final double[] implied;

  /** That of the matrix, with what is implied, before any elimination. */
  private final double[] diagonal;

  private double leastPivot;
  private int lostUnknowns;
  private int dependentConstraints;

  BlockCholesky(SymbolicFactor shape, Updates updates, double[] sign) {
    this.updates = updates;
    this.shape = shape;
    this.sign = sign;
    values = new double[4 * shape.slots()];
    diagonal = new double[2 * shape.size];
    implied = new double[diagonal.length];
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

  /** Replaces the matrix in {@link #values} by its factor, column by column, looking right. */
  void factorize(boolean[] fixed) {
    leastPivot = 1;
    lostUnknowns = 0;
    dependentConstraints = 0;
    for (int k = 0; k < diagonal.length; k++) {
      diagonal[k] = implied[k] + values[4 * shape.columnStart[k / 2] + 3 * (k % 2)];
    }
    int j = 0;
    while (j < shape.size) {
      finishColumn(j, fixed);
      if (j + 1 < shape.size && shape.leader[j + 1] == shape.leader[j]) {
        update(j, 1);
        finishColumn(j + 1, fixed);
        updateByTwo(j);
        j += 2;
      } else {
        update(j, shape.height(j) - 1);
        j++;
      }
    }
  }

  private void finishColumn(int j, boolean[] fixed) {
    int at = 4 * shape.columnStart[j];
    double own0 = diagonal[2 * j];
    double own1 = diagonal[2 * j + 1];
    // A constraint's pivot is built up by positive columns, and then worn down by negative ones.
    double scale0 = sign[j] > 0 ? own0 : rowNorm(j, 0) - own0;
    double scale1 = sign[j] > 0 ? own1 : rowNorm(j, 2) - own1;
    double a00 = sign[j] * values[at];
    double i00 = fixed[2 * j] ? 0 : reciprocalRoot(a00, scale0, sign[j], own0);
    double l10 = sign[j] * values[at + 2] * i00;
    double a11 = sign[j] * values[at + 3] - l10 * l10;
    double i11 = fixed[2 * j + 1] ? 0 : reciprocalRoot(a11, scale1, sign[j], own1);
    divideColumn(j, i00, l10, i11);
  }

  private double rowNorm(int j, int offset) {
    double sum = 0;
    for (int e = shape.rowStart[j]; e < shape.rowStart[j + 1]; e++) {
      int at = 4 * shape.slotInRow[e] + offset;
      sum += values[at] * values[at] + values[at + 1] * values[at + 1];
    }
    return sum;
  }

  /**
   * What the columns before it took from one scalar diagonal. Its pivot may hide that in round-off.
   */
  double eliminated(int j, int half) {
    double within = half == 0 ? 0 : values[4 * shape.columnStart[j] + 2];
    double sum = sign[j] * within * within;
    for (int e = shape.rowStart[j]; e < shape.rowStart[j + 1]; e++) {
      int at = 4 * shape.slotInRow[e] + 2 * half;
      sum +=
          sign[shape.columnInRow[e]] * (values[at] * values[at] + values[at + 1] * values[at + 1]);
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

  /** Subtracts a finished column's part from the first so many of the columns that it touches. */
  private void update(int j, int columns) {
    double[] v = values;
    int[] offsets = updates.offsets;
    int pair = updates.start[j];
    int first = 4 * shape.columnStart[j] + 4;
    int end = 4 * shape.columnStart[j + 1];
    double s = sign[j];
    for (int b = first; b < first + 4 * columns; b += 4) {
      double m00 = s * v[b];
      double m01 = s * v[b + 1];
      double m10 = s * v[b + 2];
      double m11 = s * v[b + 3];
      for (int a = b; a < end; a += 4) {
        int at = offsets[pair++];
        double a00 = v[a];
        double a01 = v[a + 1];
        double a10 = v[a + 2];
        double a11 = v[a + 3];
        v[at] -= a00 * m00 + a01 * m01;
        v[at + 1] -= a00 * m10 + a01 * m11;
        v[at + 2] -= a10 * m00 + a11 * m01;
        v[at + 3] -= a10 * m10 + a11 * m11;
      }
    }
  }

  /** The same for a column and the next one of its supernode, in one pass over their rows. */
  private void updateByTwo(int j) {
    double[] v = values;
    int[] offsets = updates.offsets;
    int pair = updates.start[j + 1];
    int end = 4 * shape.columnStart[j + 1];
    int next = 4 * shape.height(j + 1);
    double s = sign[j];
    double t = sign[j + 1];
    for (int b = 4 * shape.columnStart[j] + 8; b < end; b += 4) {
      double m00 = s * v[b];
      double m01 = s * v[b + 1];
      double m10 = s * v[b + 2];
      double m11 = s * v[b + 3];
      double n00 = t * v[b + next];
      double n01 = t * v[b + next + 1];
      double n10 = t * v[b + next + 2];
      double n11 = t * v[b + next + 3];
      for (int a = b; a < end; a += 4) {
        int at = offsets[pair++];
        int c = a + next;
        double r00 = v[a] * m00 + v[a + 1] * m01 + (v[c] * n00 + v[c + 1] * n01);
        double r01 = v[a] * m10 + v[a + 1] * m11 + (v[c] * n10 + v[c + 1] * n11);
        double r10 = v[a + 2] * m00 + v[a + 3] * m01 + (v[c + 2] * n00 + v[c + 3] * n01);
        double r11 = v[a + 2] * m10 + v[a + 3] * m11 + (v[c + 2] * n10 + v[c + 3] * n11);
        v[at] -= r00;
        v[at + 1] -= r01;
        v[at + 2] -= r10;
        v[at + 3] -= r11;
      }
    }
  }

  private void divideColumn(int j, double i00, double l10, double i11) {
    double[] v = values;
    int first = 4 * shape.columnStart[j];
    v[first] = i00;
    v[first + 2] = l10;
    v[first + 3] = i11;
    double s = sign[j];
    for (int at = first + 4; at < 4 * shape.columnStart[j + 1]; at += 2) {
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
