package org.truebus.baddata.support.flow;

/** Turns mismatches with the covariance LLᵀ into independent ones of variance 1, by L⁻¹. */
final class Weighting {
  private final double[][] lower;

  /**
   * Factorizes the covariance of the mismatches.
   *
   * @param spread for each mismatch, what one sigma of each input does to it
   * @param sigmas the noise that each mismatch has of its own, above 0
   */
  Weighting(double[][] spread, double[] sigmas) {
    lower = new double[sigmas.length][];
    for (int i = 0; i < lower.length; i++) {
      double[] row = new double[i + 1];
      for (int j = 0; j < i; j++) {
        row[j] =
            (Vectors.dot(spread[i], spread[j]) - Vectors.dot(row, lower[j], 0, j)) / lower[j][j];
      }
      double shared = Vectors.dot(spread[i], spread[i]) - Vectors.dot(row, row, 0, i);
      row[i] = Math.sqrt(sigmas[i] * sigmas[i] + Math.max(0, shared));
      lower[i] = row;
    }
  }

  double[] apply(double[] mismatches) {
    double[] weighted = new double[lower.length];
    int first = 0;
    while (first < lower.length && mismatches[first] == 0) {
      first++;
    }
    for (int i = first; i < lower.length; i++) {
      weighted[i] = (mismatches[i] - Vectors.dot(lower[i], weighted, first, i)) / lower[i][i];
    }
    return weighted;
  }
}
