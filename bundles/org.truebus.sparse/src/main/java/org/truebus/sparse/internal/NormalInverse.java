package org.truebus.sparse.internal;

/**
 * The variances that follow from a {@link NormalFactor}, by one selected inversion. Σ is the block
 * of the inverse that belongs to the unknowns: their covariance.
 */
public final class NormalInverse {
  private final NormalPattern pattern;
  private final double[] z;
  private final double[] slacks;

  public NormalInverse(NormalFactor factor) {
    pattern = factor.pattern;
    z = SelectedInverse.of(factor.cholesky);
    slacks = factor.slacks;
  }

  /** The diagonal entry of Σ for a scalar unknown. */
  public double variance(int unknown) {
    return diagonal(pattern.shape.positionOf[unknown / 2], unknown % 2);
  }

  private double diagonal(int position, int half) {
    return z[4 * pattern.shape.columnStart[position] + 3 * half];
  }

  /** The diagonal of A Σ Aᵀ, for the matrix and slacks that were factorized. */
  public double[] rowVariances(BlockMatrix a, double[] slack) {
    double[] variances = new double[2 * a.pattern.rows()];
    double[] values = pattern.split.of(a).values;
    int product = 0;
    for (int r = 0; r < a.pattern.rows(); r++) {
      product =
          pattern.augmented.contains(r)
              ? ofAugmented(values, r, product, variances)
              : quadraticForms(values, r, product, variances);
    }
    // A bordered row's own sum cancels almost wholly; its multiplier's variance is accurate.
    for (int r : pattern.givenBorderedRows) {
      for (int row = 2 * r; row < 2 * r + 2; row++) {
        if (slack[row] != Double.POSITIVE_INFINITY) {
          double ofMultiplier = diagonal(pattern.multiplierAt[r], row % 2);
          variances[row] = slack[row] * (1 + slack[row] * ofMultiplier);
        }
      }
    }
    return variances;
  }

  /**
   * Between the unknowns and the multiplier of a row c with the slack R, the inverse is Σcᵀ / R.
   */
  private int ofAugmented(double[] a, int row, int firstLink, double[] variances) {
    int multiplier = pattern.multiplierAt[row];
    int link = firstLink;
    for (int k = pattern.rows.start[row]; k < pattern.rows.start[row + 1]; k++) {
      int e = 4 * pattern.sortedEntries[k];
      int at = pattern.productOffset[link++];
      int turn = pattern.positionOfEntry(e / 4) < multiplier ? 0 : 1;
      variances[2 * row] += a[e] * z[at] + a[e + 1] * z[at + 1 + turn];
      variances[2 * row + 1] += a[e + 2] * z[at + 2 - turn] + a[e + 3] * z[at + 3];
    }
    variances[2 * row] *= slacks[2 * multiplier];
    variances[2 * row + 1] *= slacks[2 * multiplier + 1];
    return link;
  }

  private int quadraticForms(double[] a, int row, int firstProduct, double[] variances) {
    int[] sorted = pattern.sortedEntries;
    int end = pattern.rows.start[row + 1];
    int product = firstProduct;
    for (int right = pattern.rows.start[row]; right < end; right++) {
      int b = 4 * sorted[right];
      for (int left = right; left < end; left++) {
        int e = 4 * sorted[left];
        int at = pattern.productOffset[product++];
        double times = left == right ? 1 : 2;
        variances[2 * row] += times * bilinear(a, e, at, b);
        variances[2 * row + 1] += times * bilinear(a, e + 2, at, b + 2);
      }
    }
    return product;
  }

  private double bilinear(double[] a, int left, int at, int right) {
    return a[left] * (z[at] * a[right] + z[at + 1] * a[right + 1])
        + a[left + 1] * (z[at + 2] * a[right] + z[at + 3] * a[right + 1]);
  }
}
