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

  private SelectedInverse(SymbolicFactor shape) {
    this.shape = shape;
    z = new double[4 * shape.slots()];
    unit = new double[4 * shape.size];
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
    for (int slot = first + 1; slot < end; slot++) {
      applyLaterColumn(first, slot, end);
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
