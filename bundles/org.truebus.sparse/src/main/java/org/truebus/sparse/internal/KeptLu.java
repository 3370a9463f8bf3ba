package org.truebus.sparse.internal;

import java.util.Arrays;

/**
 * The L U of a matrix of 2×2 blocks that changes in a few places at a time. A changed entry affects
 * only the columns on its path up the elimination tree, so only those are factorized again. The
 * factor is the same to the last bit as a fresh one. Not thread-safe.
 */
public final class KeptLu {
  private final SymbolicFactor shape;
  private final double[] lower;
  private final double[] upper;
  private final PairLu factor;

  /** The values that were last factorized. */
  private final double[] known;

  /** For each entry of the matrix, the column of the factor that holds it. */
  private final int[] columnOfEntry;

  /** For each slot, its entry of the matrix in L and then that in U; -1 for fill. */
  private final int[] entryOfSlot;

  private final boolean[] stale;
  private final int[] offsetOfRow;

  KeptLu(RowPattern pattern, SymbolicFactor shape) {
    this.shape = shape;
    lower = new double[4 * shape.slots()];
    upper = new double[lower.length];
    factor = new PairLu(shape, lower, upper);
    known = new double[4 * pattern.entries()];
    Arrays.fill(known, Double.NaN);
    columnOfEntry = new int[pattern.entries()];
    entryOfSlot = new int[2 * shape.slots()];
    Arrays.fill(entryOfSlot, -1);
    for (int r = 0; r < pattern.rows(); r++) {
      for (int e = pattern.start(r); e < pattern.end(r); e++) {
        int i = shape.positionOf[r];
        int j = shape.positionOf[pattern.column(e)];
        columnOfEntry[e] = Math.min(i, j);
        entryOfSlot[2 * shape.slot(Math.max(i, j), Math.min(i, j)) + (i >= j ? 0 : 1)] = e;
      }
    }
    stale = new boolean[shape.size];
    offsetOfRow = new int[shape.size];
  }

  /** Becomes the factor of a matrix, and returns how many columns that took. */
  public int update(BlockMatrix a) {
    int end = known.length;
    for (int k = 0; k < end; k += 4) {
      int same = Arrays.mismatch(known, k, end, a.values, k, end);
      if (same < 0) {
        break;
      }
      k += same - same % 4;
      System.arraycopy(a.values, k, known, k, 4);
      stale[columnOfEntry[k / 4]] = true;
    }
    int count = 0;
    for (int j = 0; j < shape.size; j++) {
      if (stale[j]) {
        for (int slot = shape.columnStart[j]; slot < shape.columnStart[j + 1]; slot++) {
          load(entryOfSlot[2 * slot], lower, slot);
          load(entryOfSlot[2 * slot + 1], upper, slot);
        }
        factor.factorizeColumn(j, offsetOfRow);
        stale[j] = false;
        if (shape.parent[j] != SymbolicFactor.ROOT) {
          stale[shape.parent[j]] = true;
        }
        count++;
      }
    }
    return count;
  }

  private void load(int entry, double[] triangle, int slot) {
    for (int k = 0; k < 4; k++) {
      triangle[4 * slot + k] = entry < 0 ? 0 : known[4 * entry + k];
    }
  }

  /** Overwrites b with the solution of A x = b, which is not finite if a pivot is singular. */
  public void solve(double[] b) {
    factor.solve(b);
  }

  /** Likewise for Aᵀ x = b. */
  public void solveTransposed(double[] b) {
    factor.solveTransposed(b);
  }
}
