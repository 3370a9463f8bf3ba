package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.truebus.sparse.SparseMatrix;

/** Random sparse matrices, and the plain dense arithmetic that the kernels are tested against. */
final class Dense {
  private Dense() {}

  /** A row for each column alone, then rows that join a few columns, some near and some far. */
  static BlockMatrix randomRows(Random random, int columns) {
    RowPattern.Builder rows = new RowPattern.Builder(columns);
    for (int row = 0; row < 3 * columns; row++) {
      rows.add(row % columns);
      for (int more = row < columns ? 0 : random.nextInt(4); more > 0; more--) {
        rows.add((row + random.nextInt(random.nextInt(5) == 0 ? columns : 4)) % columns);
      }
      rows.endRow();
    }
    return filled(rows.build(), random);
  }

  static BlockMatrix filled(RowPattern pattern, Random random) {
    BlockMatrix matrix = new BlockMatrix(pattern);
    Arrays.setAll(matrix.values, k -> random.nextGaussian());
    return matrix;
  }

  static double[][] of(BlockMatrix a) {
    double[][] dense = new double[2 * a.pattern.rows()][2 * a.pattern.columns()];
    for (int row = 0; row < dense.length; row++) {
      for (int e = a.pattern.start(row / 2); e < a.pattern.end(row / 2); e++) {
        dense[row][2 * a.pattern.column(e)] = a.get(e, row % 2, 0);
        dense[row][2 * a.pattern.column(e) + 1] = a.get(e, row % 2, 1);
      }
    }
    return dense;
  }

  static SparseMatrix sparse(double[][] dense) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(dense.length, dense[0].length);
    for (int row = 0; row < dense.length; row++) {
      for (int column = 0; column < dense[row].length; column++) {
        if (dense[row][column] != 0) {
          matrix.add(row, column, dense[row][column]);
        }
      }
    }
    return matrix.build();
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, Math.min(a.length, b.length)).mapToDouble(k -> a[k] * b[k]).sum();
  }

  static double[] times(double[][] matrix, double[] vector) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, vector)).toArray();
  }

  /** Gauss-Jordan elimination with partial pivoting. */
  static double[][] inverse(double[][] matrix) {
    int n = matrix.length;
    double[][] rows = new double[n][];
    for (int i = 0; i < n; i++) {
      rows[i] = Arrays.copyOf(matrix[i], 2 * n);
      rows[i][n + i] = 1;
    }
    for (int j = 0; j < n; j++) {
      int column = j;
      Arrays.sort(rows, j, n, Comparator.comparingDouble(row -> -Math.abs(row[column])));
      double[] pivot = Arrays.stream(rows[j]).map(value -> value / rows[column][column]).toArray();
      for (double[] row : rows) {
        double factor = row[j];
        Arrays.setAll(row, k -> row[k] - factor * pivot[k]);
      }
      rows[j] = pivot;
    }
    return Arrays.stream(rows)
        .map(row -> Arrays.copyOfRange(row, n, 2 * n))
        .toArray(double[][]::new);
  }
}
