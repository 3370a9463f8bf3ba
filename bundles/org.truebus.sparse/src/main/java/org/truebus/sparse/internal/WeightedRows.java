package org.truebus.sparse.internal;

import java.util.BitSet;

/**
 * The numbers of a least-squares problem, as a {@link NormalFactor} takes them. Nothing is copied.
 *
 * @param weight for each scalar row
 * @param slack for each scalar row, infinite unless the row has a multiplier
 * @param fixed the scalar unknowns that are held at zero
 */
public record WeightedRows(BlockMatrix a, double[] weight, double[] slack, BitSet fixed) {

  /** The block rows that need multipliers. */
  public BitSet bordered() {
    BitSet bordered = new BitSet();
    for (int row = 0; row < slack.length; row++) {
      if (hasMultiplier(row)) {
        bordered.set(row / 2);
      }
    }
    return bordered;
  }

  /** Whether both halves of a block row have a weight. */
  boolean isWeighted(int blockRow) {
    return weight[2 * blockRow] > 0 && weight[2 * blockRow + 1] > 0;
  }

  boolean hasMultiplier(int row) {
    return slack[row] != Double.POSITIVE_INFINITY;
  }

  /**
   * The variance that each scalar unknown would have if all the others were known: the reciprocal
   * of its diagonal in AᵀWA. It is 0 for an unknown that is fixed, or is in no row.
   */
  double[] loneVariances() {
    RowPattern rows = a.pattern;
    double[] sums = new double[2 * rows.columns()];
    for (int r = 0; r < rows.rows(); r++) {
      for (int e = rows.start[r]; e < rows.start[r + 1]; e++) {
        for (int half = 0; half < 2; half++) {
          double upper = a.get(e, 0, half);
          double lower = a.get(e, 1, half);
          sums[2 * rows.column[e] + half] +=
              weight[2 * r] * upper * upper + weight[2 * r + 1] * lower * lower;
        }
      }
    }
    for (int k = 0; k < sums.length; k++) {
      sums[k] = sums[k] > 0 && !fixed.get(k) ? 1 / sums[k] : 0;
    }
    return sums;
  }
}
