package org.truebus.estimator.kalman.internal;

import java.util.Arrays;
import org.truebus.core.plugin.Cancellation;

/**
 * L⁻¹, where H = LLᵀ: it turns readings with covariance H into independent ones of variance 1. A
 * reading that says nothing new becomes 0, where a library's Cholesky factorization would fail.
 */
final class Whitening {
  /** Rows that are eliminated together, so that each earlier row is fetched once for them all. */
  private static final int BLOCK = 16;

  /** Lᵀ. */
  private final double[][] upper;

  private final double[] reciprocals;

  /** Factorizes a matrix in place, given its upper triangle. */
  Whitening(double[][] matrix, Cancellation cancellation) {
    upper = matrix;
    reciprocals = new double[matrix.length];
    eliminate(upper, cancellation);
  }

  /** Multiplies a matrix by L⁻¹, in place. */
  void apply(double[][] rows, Cancellation cancellation) {
    eliminate(rows, cancellation);
  }

  /** Multiplies a vector by L⁻¹, in place. */
  void apply(double[] vector) {
    for (int k = 0; k < vector.length; k++) {
      vector[k] *= reciprocals[k];
      Dense.add(-vector[k], upper[k], vector, k + 1);
    }
  }

  /** A matrix multiplied by L⁻ᵀ: back substitution. */
  double[][] transposeTimes(double[][] matrix) {
    double[][] rows = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    for (int end = rows.length; end > 0; end -= BLOCK) {
      int first = Math.max(0, end - BLOCK);
      for (int k = rows.length - 1; k >= first; k--) {
        if (k < end) {
          Dense.scale(reciprocals[k], rows[k]);
        }
        for (int row = first; row < Math.min(end, k); row++) {
          Dense.add(-upper[row][k], rows[k], rows[row]);
        }
      }
    }
    return rows;
  }

  /** Forward substitution. On H itself it leaves Lᵀ, so it is also the factorization. */
  private void eliminate(double[][] rows, Cancellation cancellation) {
    boolean factorizing = rows == upper;
    for (int first = 0; first < rows.length; first += BLOCK) {
      cancellation.check();
      int end = Math.min(rows.length, first + BLOCK);
      for (int k = 0; k < end; k++) {
        if (k >= first) {
          if (factorizing) {
            reciprocals[k] = upper[k][k] > 0 ? 1 / Math.sqrt(upper[k][k]) : 0;
          }
          Dense.scale(reciprocals[k], rows[k]);
        }
        for (int row = Math.max(first, k + 1); row < end; row++) {
          Dense.add(-upper[k][row], rows[k], rows[row], factorizing ? row : 0);
        }
      }
    }
  }
}
