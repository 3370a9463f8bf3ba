package org.truebus.sparse.internal;

/**
 * The variances that follow from a {@link NormalFactor}, by one selected inversion. Σ is the block
 * of the inverse that belongs to the unknowns: their covariance.
 */
public final class NormalInverse {
  private final NormalPattern pattern;
  private final double[] z;

  public NormalInverse(NormalFactor factor) {
    pattern = factor.pattern;
    z = SelectedInverse.of(factor.cholesky);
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
      product = quadraticForms(values, r, product, variances);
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
