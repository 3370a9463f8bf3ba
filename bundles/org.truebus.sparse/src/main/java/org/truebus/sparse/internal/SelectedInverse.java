package org.truebus.sparse.internal;

/**
 * The entries of a matrix's inverse at the places where its factor has entries, by Takahashi's
 * recurrence. It costs about two factorizations, where the whole inverse would be dense.
 */
final class SelectedInverse {
  private final SymbolicFactor shape;
  private final double[] z;

  /** The current column of L, scaled to a unit diagonal block, by offset from its first slot. */
  private final double[] unit;

  /** The inverse on the rows of the current supernode, in full, as far as it is known. */
  private final double[][] dense;

  private final Panel panel;

  private SelectedInverse(SymbolicFactor shape) {
    this.shape = shape;
    z = new double[4 * shape.slots()];
    unit = new double[4 * shape.greatestHeight];
    dense = new double[2 * shape.greatestHeight][2 * shape.greatestHeight];
    panel = new Panel(2 * shape.greatestHeight);
  }

  /** The blocks of the inverse, in the slots of the factor. */
  static double[] of(BlockCholesky factor) {
    SelectedInverse inverse = new SelectedInverse(factor.shape);
    for (int j = factor.shape.size - 1; j >= 0; j--) {
      inverse.column(j, factor.values, factor.sign[j]);
    }
    return inverse.z;
  }

  private void column(int j, double[] l, double sign) {
    int first = shape.columnStart[j];
    int end = shape.columnStart[j + 1];
    double i00 = l[4 * first];
    double i11 = l[4 * first + 3];
    double i10 = -l[4 * first + 2] * i00 * i11;
    for (int at = 4; at < 4 * (end - first); at += 2) {
      unit[at] = l[4 * first + at] * i00 + l[4 * first + at + 1] * i10;
      unit[at + 1] = l[4 * first + at + 1] * i11;
    }
    if (shape.isDense(j)) {
      applyDensely(j);
    } else {
      for (int slot = first + 1; slot < end; slot++) {
        applyLaterColumn(first, slot, end);
      }
    }
    double z00 = sign * (i00 * i00 + i10 * i10);
    double z10 = sign * i10 * i11;
    double z11 = sign * i11 * i11;
    for (int slot = first + 1; slot < end; slot++) {
      int u = 4 * (slot - first);
      z00 -= unit[u] * z[4 * slot] + unit[u + 2] * z[4 * slot + 2];
      z10 -= unit[u + 1] * z[4 * slot] + unit[u + 3] * z[4 * slot + 2];
      z11 -= unit[u + 1] * z[4 * slot + 1] + unit[u + 3] * z[4 * slot + 3];
    }
    z[4 * first] = z00;
    z[4 * first + 1] = z10;
    z[4 * first + 2] = z10;
    z[4 * first + 3] = z11;
  }

  /** All later columns at once. Rows are numbered as in the first column of the supernode. */
  private void applyDensely(int j) {
    int lead = shape.leader[j];
    int own = j - lead;
    int height = shape.height(lead);
    boolean isLast = j + 1 == shape.size || shape.leader[j + 1] != lead;
    for (int row = own + 1; row < (isLast ? height : own + 2); row++) {
      gather(lead, row);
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
  private void gather(int lead, int row) {
    int[] rows = shape.rowOfSlot;
    int first = shape.columnStart[lead];
    int source = shape.columnStart[rows[first + row]];
    double[] left = dense[2 * row];
    double[] right = dense[2 * row + 1];
    for (int below = row; below < shape.height(lead); below++) {
      while (rows[source] != rows[first + below]) {
        source++;
      }
      for (int i = 2 * below, at = 4 * source; i < 2 * below + 2; i++, at += 2) {
        left[i] = z[at];
        right[i] = z[at + 1];
        dense[i][2 * row] = z[at];
        dense[i][2 * row + 1] = z[at + 1];
      }
    }
  }

  /**
   * With k the row of {@code slot}, uses each stored Z(i, k) twice: for Z(i, j), and transposed for
   * Z(k, j). Column k holds every row that column j has below k.
   */
  private void applyLaterColumn(int first, int slot, int end) {
    int[] rows = shape.rowOfSlot;
    int source = shape.columnStart[rows[slot]];
    double m00 = unit[4 * (slot - first)];
    double m01 = unit[4 * (slot - first) + 1];
    double m10 = unit[4 * (slot - first) + 2];
    double m11 = unit[4 * (slot - first) + 3];
    double s00 = z[4 * source] * m00 + z[4 * source + 1] * m10;
    double s01 = z[4 * source] * m01 + z[4 * source + 1] * m11;
    double s10 = z[4 * source + 2] * m00 + z[4 * source + 3] * m10;
    double s11 = z[4 * source + 2] * m01 + z[4 * source + 3] * m11;
    for (int below = slot + 1; below < end; below++) {
      do {
        source++;
      } while (rows[source] != rows[below]);
      double a00 = z[4 * source];
      double a01 = z[4 * source + 1];
      double a10 = z[4 * source + 2];
      double a11 = z[4 * source + 3];
      z[4 * below] -= a00 * m00 + a01 * m10;
      z[4 * below + 1] -= a00 * m01 + a01 * m11;
      z[4 * below + 2] -= a10 * m00 + a11 * m10;
      z[4 * below + 3] -= a10 * m01 + a11 * m11;
      int u = 4 * (below - first);
      s00 += a00 * unit[u] + a10 * unit[u + 2];
      s01 += a00 * unit[u + 1] + a10 * unit[u + 3];
      s10 += a01 * unit[u] + a11 * unit[u + 2];
      s11 += a01 * unit[u + 1] + a11 * unit[u + 3];
    }
    z[4 * slot] -= s00;
    z[4 * slot + 1] -= s01;
    z[4 * slot + 2] -= s10;
    z[4 * slot + 3] -= s11;
  }
}
