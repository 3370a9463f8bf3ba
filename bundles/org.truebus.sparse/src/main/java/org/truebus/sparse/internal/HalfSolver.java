package org.truebus.sparse.internal;

import java.util.Arrays;

/**
 * Gives any entry of A Σ Aᵀ without a whole solve. For a sparse u, L⁻¹u is zero except on the way
 * from u's entries to the root of the elimination tree, and uᵀΣv is a dot product of two such half
 * solutions.
 */
public final class HalfSolver {
  private final NormalPattern pattern;
  private final BlockCholesky cholesky;
  private final double[] work;
  private final boolean[] reached;
  private final int[] path;

  /** L⁻¹u, kept only where it may differ from zero, from the root downwards. */
  public static final class Half {
    private final int[] positions;
    private final double[] values;

    /** The entries of one row lie on one path of the tree. Two paths never meet again. */
    private final boolean onePath;

    private Half(int[] positions, double[] values, boolean onePath) {
      this.positions = positions;
      this.values = values;
      this.onePath = onePath;
    }
  }

  public HalfSolver(NormalFactor factor) {
    pattern = factor.pattern;
    cholesky = factor.cholesky;
    work = new double[2 * pattern.shape.size];
    reached = new boolean[pattern.shape.size];
    path = new int[pattern.shape.size];
  }

  /** The half solution for a sum of scalar rows of A, each times its factor. */
  public Half solve(BlockMatrix a, int[] rows, double[] factors) {
    int length = 0;
    for (int k = 0; k < rows.length; k++) {
      int row = rows[k];
      for (int e = a.pattern.start(row / 2); e < a.pattern.end(row / 2); e++) {
        int j = pattern.positionOfEntry(e);
        work[2 * j] += factors[k] * a.get(e, row % 2, 0);
        work[2 * j + 1] += factors[k] * a.get(e, row % 2, 1);
        for (; j != SymbolicFactor.ROOT && !reached[j]; j = pattern.shape.parent[j]) {
          reached[j] = true;
          path[length++] = j;
        }
      }
    }
    Arrays.sort(path, 0, length);
    int[] positions = new int[length];
    double[] values = new double[2 * length];
    for (int k = length - 1; k >= 0; k--) {
      int j = path[length - 1 - k];
      cholesky.forward(j, work);
      positions[k] = j;
      values[2 * k] = work[2 * j];
      values[2 * k + 1] = work[2 * j + 1];
      work[2 * j] = 0;
      work[2 * j + 1] = 0;
      reached[j] = false;
    }
    return new Half(positions, values, rows.length == 1);
  }

  /** uᵀΣv, from the half solutions of u and v. */
  public double dot(Half u, Half v) {
    if (!u.onePath || !v.onePath || pattern.borderedRows.length > 0) {
      return mergedDot(u, v);
    }
    int parting = Arrays.mismatch(u.positions, v.positions);
    int end = parting < 0 ? u.values.length : 2 * parting;
    double even = 0;
    double odd = 0;
    for (int k = 0; k < end; k += 2) {
      even += u.values[k] * v.values[k];
      odd += u.values[k + 1] * v.values[k + 1];
    }
    return even + odd;
  }

  private double mergedDot(Half u, Half v) {
    double sum = 0;
    int i = 0;
    int k = 0;
    while (i < u.positions.length && k < v.positions.length) {
      int j = u.positions[i];
      if (j == v.positions[k]) {
        double product =
            u.values[2 * i] * v.values[2 * k] + u.values[2 * i + 1] * v.values[2 * k + 1];
        sum += pattern.sign[j] * product;
        i++;
        k++;
      } else if (j > v.positions[k]) {
        i++;
      } else {
        k++;
      }
    }
    return sum;
  }
}
