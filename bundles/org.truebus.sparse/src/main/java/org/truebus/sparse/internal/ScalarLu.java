package org.truebus.sparse.internal;

/** L U of a matrix of single numbers, with the diagonal as pivots. */
final class ScalarLu implements SquareFactor {
  private final SymbolicFactor shape;

  /** L(i, j) in the slot of (i, j); on the diagonal, the reciprocal of the pivot. */
  private final double[] lower;

  /** U(j, i) in the slot of (i, j). */
  private final double[] upper;

  private boolean singular;

  /** Factorizes in place the matrix whose two triangles are given. */
  ScalarLu(SymbolicFactor shape, double[] lower, double[] upper) {
    this.shape = shape;
    this.lower = lower;
    this.upper = upper;
    int[] slotOfRow = new int[shape.size];
    for (int j = 0; j < shape.size; j++) {
      factorizeColumn(j, slotOfRow);
    }
  }

  private void factorizeColumn(int j, int[] slotOfRow) {
    int first = shape.columnStart[j];
    for (int slot = first; slot < shape.columnStart[j + 1]; slot++) {
      slotOfRow[shape.rowOfSlot[slot]] = slot;
    }
    double own = Math.abs(lower[first]);
    for (int e = shape.rowStart[j]; e < shape.rowStart[j + 1]; e++) {
      int inRow = shape.slotInRow[e];
      for (int slot = inRow; slot < shape.columnStart[shape.columnInRow[e] + 1]; slot++) {
        int target = slotOfRow[shape.rowOfSlot[slot]];
        lower[target] -= lower[slot] * upper[inRow];
        upper[target] -= lower[inRow] * upper[slot];
      }
    }
    singular |= !(Math.abs(lower[first]) > ROUND_OFF * own);
    lower[first] = 1 / lower[first];
    for (int slot = first + 1; slot < shape.columnStart[j + 1]; slot++) {
      lower[slot] *= lower[first];
    }
  }

  @Override
  public boolean isSingular() {
    return singular;
  }

  @Override
  public void solve(double[] b) {
    double[] x = new double[shape.size];
    for (int j = 0; j < shape.size; j++) {
      double known = x[j] + b[shape.vertexAt[j]];
      x[j] = known;
      for (int slot = shape.columnStart[j] + 1;
          known != 0 && slot < shape.columnStart[j + 1];
          slot++) {
        x[shape.rowOfSlot[slot]] -= lower[slot] * known;
      }
    }
    for (int j = shape.size - 1; j >= 0; j--) {
      double sum = x[j];
      for (int slot = shape.columnStart[j] + 1; slot < shape.columnStart[j + 1]; slot++) {
        sum -= upper[slot] * x[shape.rowOfSlot[slot]];
      }
      x[j] = sum * lower[shape.columnStart[j]];
      b[shape.vertexAt[j]] = x[j];
    }
  }
}
