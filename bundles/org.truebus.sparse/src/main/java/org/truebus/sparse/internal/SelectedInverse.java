package org.truebus.sparse.internal;

/**
 * The entries of a matrix's inverse at the places where its factor has entries, by Takahashi's
 * recurrence. It costs about two factorizations, where the whole inverse would be dense.
 */
final class SelectedInverse {
  /** In a lower supernode, copying the inverse costs more than the vectors save. */
  private static final int LEAST_HEIGHT = 24;

  private final SymbolicFactor shape;
  private final Updates updates;
  private final double[] z;

  /** The current column of L, scaled to a unit diagonal block, by offset from its first slot. */
  private final double[] unit;

  /** The inverse on the rows of the current supernode, in full, as far as it is known. */
  private final double[][] dense;

  private final Panel panel;

  private SelectedInverse(BlockCholesky factor) {
    shape = factor.shape;
    updates = factor.updates;
    z = new double[4 * shape.slots()];
    unit = new double[4 * shape.greatestHeight];
    dense = new double[2 * shape.greatestHeight][2 * shape.greatestHeight];
    panel = new Panel(2 * shape.greatestHeight);
  }

  /** The blocks of the inverse, in the slots of the factor. */
  static double[] of(BlockCholesky factor) {
    SelectedInverse inverse = new SelectedInverse(factor);
    for (int j = factor.shape.size - 1; j >= 0; j--) {
      inverse.column(j, factor.values, factor.sign[j]);
    }
    return inverse.z;
  }

  private void column(int j, double[] l, double sign) {
    int first = 4 * shape.columnStart[j];
    int length = 4 * shape.height(j);
    double i00 = l[first];
    double i11 = l[first + 3];
    double i10 = -l[first + 2] * i00 * i11;
    for (int at = 4; at < length; at += 2) {
      unit[at] = l[first + at] * i00 + l[first + at + 1] * i10;
      unit[at + 1] = l[first + at + 1] * i11;
    }
    if (isLarge(shape.leader[j])) {
      denselyBelowDiagonal(j);
    } else {
      belowDiagonal(first, length, updates.start[j]);
    }
    double z00 = sign * (i00 * i00 + i10 * i10);
    double z10 = sign * i10 * i11;
    double z11 = sign * i11 * i11;
    for (int u = 4; u < length; u += 4) {
      z00 -= unit[u] * z[first + u] + unit[u + 2] * z[first + u + 2];
      z10 -= unit[u + 1] * z[first + u] + unit[u + 3] * z[first + u + 2];
      z11 -= unit[u + 1] * z[first + u + 1] + unit[u + 3] * z[first + u + 3];
    }
    z[first] = z00;
    z[first + 1] = z10;
    z[first + 2] = z10;
    z[first + 3] = z11;
  }

  private boolean isLarge(int lead) {

    return shape.height(lead) >= LEAST_HEIGHT && shape.leader[lead + 1] == lead;
  }

  /** Rows are numbered as in the first column of the supernode. */
  private void denselyBelowDiagonal(int j) {
    int lead = shape.leader[j];
    int own = j - lead;
    int height = shape.height(lead);
    boolean isLast = j + 1 == shape.size || shape.leader[j + 1] != lead;
    int pair = updates.start[j];
    for (int row = own + 1; row < (isLast ? height : own + 2); row++) {
      gather(row, height, pair);
      pair += height - row;
    }
    int count = 2 * (height - own - 1);
    for (int c = 0; c < count; c++) {
      panel.inFirst[c] = -unit[4 + 2 * c];
      panel.inSecond[c] = -unit[5 + 2 * c];
    }
    panel.sum(dense, 2 * own + 2, count, 2 * own + 2, 2 * height);
    for (int i = 2 * own + 2, at = 4 * shape.columnStart[j] + 4; i < 2 * height; i++, at += 2) {
      z[at] = panel.first[i];
      z[at + 1] = panel.second[i];
    }
  }

  /** Copies the column of the inverse that belongs to one row of a supernode, and its transpose. */
  private void gather(int row, int height, int firstPair) {
    double[] left = dense[2 * row];
    double[] right = dense[2 * row + 1];
    for (int i = 2 * row, pair = firstPair; i < 2 * height; i += 2, pair++) {
      int at = updates.offsets[pair];
      double z00 = z[at];
      double z01 = z[at + 1];
      double z10 = z[at + 2];
      double z11 = z[at + 3];
      left[i] = z00;
      left[i + 1] = z10;
      right[i] = z01;
      right[i + 1] = z11;
      dense[i][2 * row] = z00;
      dense[i][2 * row + 1] = z01;
      dense[i + 1][2 * row] = z10;
      dense[i + 1][2 * row + 1] = z11;
    }
  }

  /** Uses each stored Z(a, b) twice: for Z(a, j), and transposed for Z(b, j). */
  private void belowDiagonal(int first, int length, int firstPair) {
    int[] offsets = updates.offsets;
    int pair = firstPair;
    for (int b = 4; b < length; b += 4) {
      double m00 = unit[b];
      double m01 = unit[b + 1];
      double m10 = unit[b + 2];
      double m11 = unit[b + 3];
      int own = offsets[pair++];
      double s00 = z[own] * m00 + z[own + 1] * m10;
      double s01 = z[own] * m01 + z[own + 1] * m11;
      double s10 = z[own + 2] * m00 + z[own + 3] * m10;
      double s11 = z[own + 2] * m01 + z[own + 3] * m11;
      for (int a = b + 4; a < length; a += 4) {
        int at = offsets[pair++];
        double a00 = z[at];
        double a01 = z[at + 1];
        double a10 = z[at + 2];
        double a11 = z[at + 3];
        s00 += a00 * unit[a] + a10 * unit[a + 2];
        s01 += a00 * unit[a + 1] + a10 * unit[a + 3];
        s10 += a01 * unit[a] + a11 * unit[a + 2];
        s11 += a01 * unit[a + 1] + a11 * unit[a + 3];
        z[first + a] -= a00 * m00 + a01 * m10;
        z[first + a + 1] -= a00 * m01 + a01 * m11;
        z[first + a + 2] -= a10 * m00 + a11 * m10;
        z[first + a + 3] -= a10 * m01 + a11 * m11;
      }
      z[first + b] -= s00;
      z[first + b + 1] -= s01;
      z[first + b + 2] -= s10;
      z[first + b + 3] -= s11;
    }
  }
}
