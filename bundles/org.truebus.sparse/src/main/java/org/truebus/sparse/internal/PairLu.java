package org.truebus.sparse.internal;

/** L U of a matrix of 2×2 blocks, with the diagonal blocks as pivots. */
final class PairLu implements SquareFactor {
  private final SymbolicFactor shape;

  /** L(i, j) in the slot of (i, j); on the diagonal, the inverse of the pivot. */
  private final double[] lower;

  /** U(j, i) in the slot of (i, j). */
  private final double[] upper;

  private boolean singular;

  /** Factorizes in place the matrix whose two triangles are given. */
  PairLu(SymbolicFactor shape, double[] lower, double[] upper) {
    this.shape = shape;
    this.lower = lower;
    this.upper = upper;
    int[] offsetOfRow = new int[shape.size];
    for (int j = 0; j < shape.size; j++) {
      factorizeColumn(j, offsetOfRow);
    }
  }

  @Override
  public boolean isSingular() {
    return singular;
  }

  @Override
  public void solve(double[] b) {
    for (int j = 0; j < shape.size; j++) {
      double first = b[2 * shape.vertexAt[j]];
      double second = b[2 * shape.vertexAt[j] + 1];
      for (int slot = shape.columnStart[j] + 1; slot < shape.columnStart[j + 1]; slot++) {
        int to = 2 * shape.vertexAt[shape.rowOfSlot[slot]];
        b[to] -= lower[4 * slot] * first + lower[4 * slot + 1] * second;
        b[to + 1] -= lower[4 * slot + 2] * first + lower[4 * slot + 3] * second;
      }
    }
    for (int j = shape.size - 1; j >= 0; j--) {
      int at = 2 * shape.vertexAt[j];
      double first = b[at];
      double second = b[at + 1];
      for (int slot = shape.columnStart[j] + 1; slot < shape.columnStart[j + 1]; slot++) {
        int from = 2 * shape.vertexAt[shape.rowOfSlot[slot]];
        first -= upper[4 * slot] * b[from] + upper[4 * slot + 1] * b[from + 1];
        second -= upper[4 * slot + 2] * b[from] + upper[4 * slot + 3] * b[from + 1];
      }
      int d = 4 * shape.columnStart[j];
      b[at] = lower[d] * first + lower[d + 1] * second;
      b[at + 1] = lower[d + 2] * first + lower[d + 3] * second;
    }
  }

  /** Overwrites b with the solution of Aᵀ x = b. */
  void solveTransposed(double[] b) {
    for (int j = 0; j < shape.size; j++) {
      int d = 4 * shape.columnStart[j];
      int at = 2 * shape.vertexAt[j];
      double first = lower[d] * b[at] + lower[d + 2] * b[at + 1];
      b[at + 1] = lower[d + 1] * b[at] + lower[d + 3] * b[at + 1];
      b[at] = first;
      for (int slot = shape.columnStart[j] + 1; slot < shape.columnStart[j + 1]; slot++) {
        subtractTransposed(b, shape.rowOfSlot[slot], upper, slot, j);
      }
    }
    for (int j = shape.size - 1; j >= 0; j--) {
      for (int slot = shape.columnStart[j] + 1; slot < shape.columnStart[j + 1]; slot++) {
        subtractTransposed(b, j, lower, slot, shape.rowOfSlot[slot]);
      }
    }
  }

  /** Factorizes a column that holds the matrix's own entries, after those before it. */
  void factorizeColumn(int j, int[] offsetOfRow) {
    int first = shape.columnStart[j];
    for (int slot = first; slot < shape.columnStart[j + 1]; slot++) {
      offsetOfRow[shape.rowOfSlot[slot]] = 4 * slot;
    }
    int d = 4 * first;
    double own = size(d);
    for (int e = shape.rowStart[j]; e < shape.rowStart[j + 1]; e++) {
      int inRow = shape.slotInRow[e];
      for (int slot = inRow; slot < shape.columnStart[shape.columnInRow[e] + 1]; slot++) {
        int target = offsetOfRow[shape.rowOfSlot[slot]];
        subtractBlocks(lower, target, 4 * slot, 4 * inRow);
        subtractBlocks(upper, target, 4 * inRow, 4 * slot);
      }
    }
    double determinant = lower[d] * lower[d + 3] - lower[d + 1] * lower[d + 2];
    double now = size(d);
    singular |= !(Math.abs(determinant) > ROUND_OFF * Math.max(now, Math.sqrt(own * now)));
    double last = lower[d] / determinant;
    lower[d] = lower[d + 3] / determinant;
    lower[d + 1] /= -determinant;
    lower[d + 2] /= -determinant;
    lower[d + 3] = last;
    for (int at = d + 4; at < 4 * shape.columnStart[j + 1]; at += 2) {
      double left = lower[at] * lower[d] + lower[at + 1] * lower[d + 2];
      lower[at + 1] = lower[at] * lower[d + 1] + lower[at + 1] * lower[d + 3];
      lower[at] = left;
    }
  }

  /** The size of the two products in the determinant of a diagonal block. */
  private double size(int d) {
    return Math.abs(lower[d] * lower[d + 3]) + Math.abs(lower[d + 1] * lower[d + 2]);
  }

  private void subtractBlocks(double[] into, int at, int l, int u) {
    into[at] -= lower[l] * upper[u] + lower[l + 1] * upper[u + 2];
    into[at + 1] -= lower[l] * upper[u + 1] + lower[l + 1] * upper[u + 3];
    into[at + 2] -= lower[l + 2] * upper[u] + lower[l + 3] * upper[u + 2];
    into[at + 3] -= lower[l + 2] * upper[u + 1] + lower[l + 3] * upper[u + 3];
  }

  private void subtractTransposed(double[] b, int target, double[] blocks, int slot, int source) {
    int to = 2 * shape.vertexAt[target];
    int from = 2 * shape.vertexAt[source];
    b[to] -= blocks[4 * slot] * b[from] + blocks[4 * slot + 2] * b[from + 1];
    b[to + 1] -= blocks[4 * slot + 1] * b[from] + blocks[4 * slot + 3] * b[from + 1];
  }
}
