package org.truebus.sparse;

import java.util.Optional;
import org.truebus.sparse.internal.LuPattern;
import org.truebus.sparse.internal.SquareFactor;

/**
 * A square matrix, symmetric or not, factorized in a fill-reducing order. It is immutable: any
 * number of threads may solve with it and refactor it.
 *
 * <p>Pivots stay on the diagonal, which suits the matrices of a network: B′, the admittance matrix
 * and, {@link #ofPairs in pairs}, a load flow's Jacobian. To hold an unknown such as the reference
 * angle, give its row a 1 on the diagonal and nothing else.
 */
public final class Lu {
  private final LuPattern pattern;
  private final SquareFactor factor;

  private Lu(LuPattern pattern, SquareFactor factor) {
    this.pattern = pattern;
    this.factor = factor;
  }

  /** Orders and factorizes a matrix. */
  public static Lu of(SparseMatrix matrix) {
    return analyse(matrix, 1);
  }

  /**
   * Orders and factorizes a matrix of 2×2 blocks, in which rows and columns 2k and 2k + 1 belong
   * together: P and Q against angle and magnitude, or the parts of a complex number. A whole block
   * is the pivot, so its own diagonal may be zero.
   */
  public static Lu ofPairs(SparseMatrix matrix) {
    return analyse(matrix, 2);
  }

  private static Lu analyse(SparseMatrix matrix, int width) {
    if (matrix.rows() != matrix.columns() || matrix.rows() % width != 0) {
      throw new IllegalArgumentException(
          "the matrix is %d by %d, and must be square%s"
              .formatted(matrix.rows(), matrix.columns(), width == 1 ? "" : " and of even size"));
    }
    LuPattern pattern = new LuPattern(matrix.pattern, width);
    return new Lu(pattern, pattern.factorize(matrix.pattern, matrix.values).orElseThrow());
  }

  /**
   * Factorizes another matrix, and leaves this factor as it is. The ordering is used again if the
   * matrix has no entries at new places, as after an iteration or an outage.
   */
  public Lu refactor(SparseMatrix matrix) {
    Optional<SquareFactor> refactored = pattern.factorize(matrix.pattern, matrix.values);
    return refactored.isPresent()
        ? new Lu(pattern, refactored.get())
        : analyse(matrix, pattern.width());
  }

  /** Whether a pivot vanished into round-off, as for an island without a reference. */
  public boolean isSingular() {
    return factor.isSingular();
  }

  /**
   * The x for which A x = b.
   *
   * @throws ArithmeticException if the matrix {@link #isSingular is singular}
   */
  public double[] solve(double[] b) {
    SparseMatrix.requireLength(b, pattern.unknowns());
    if (isSingular()) {
      throw new ArithmeticException("the matrix is singular");
    }
    double[] x = b.clone();
    factor.solve(x);
    return x;
  }
}
