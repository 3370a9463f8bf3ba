package org.truebus.sparse;

import java.util.Arrays;
import java.util.Objects;
import org.truebus.sparse.internal.RowPattern;

/** An immutable sparse matrix of real numbers. */
public final class SparseMatrix {
  final RowPattern pattern;
  final double[] values;

  private SparseMatrix(RowPattern pattern, double[] values) {
    this.pattern = pattern;
    this.values = values;
  }

  /** Starts a matrix of zeros. */
  public static Builder builder(int rows, int columns) {
    return new Builder(rows, columns);
  }

  public int rows() {
    return pattern.rows();
  }

  public int columns() {
    return pattern.columns();
  }

  /** A x. */
  public double[] times(double[] x) {
    requireLength(x, columns());
    double[] y = new double[rows()];
    for (int row = 0; row < y.length; row++) {
      for (int e = pattern.start(row); e < pattern.end(row); e++) {
        y[row] += values[e] * x[pattern.column(e)];
      }
    }
    return y;
  }

  /** Aᵀ y. */
  public double[] transposeTimes(double[] y) {
    requireLength(y, rows());
    double[] x = new double[columns()];
    for (int row = 0; row < y.length; row++) {
      for (int e = pattern.start(row); e < pattern.end(row); e++) {
        x[pattern.column(e)] += values[e] * y[row];
      }
    }
    return x;
  }

  static void requireLength(double[] vector, int length) {
    if (vector.length != length) {
      throw new IllegalArgumentException(
          "the vector has " + vector.length + " numbers, where the matrix needs " + length);
    }
  }

  /** Collects entries in any order. */
  public static final class Builder {
    private final int rows;
    private final int columns;
    private int[] rowOf = new int[16];
    private int[] columnOf = new int[16];
    private double[] valueOf = new double[16];
    private int count;

    private Builder(int rows, int columns) {
      if (rows < 0 || columns < 0) {
        throw new IllegalArgumentException("a matrix cannot be " + rows + " by " + columns);
      }
      this.rows = rows;
      this.columns = columns;
    }

    /** Adds to an entry. Adding zero keeps a place for a value that a later matrix will have. */
    public Builder add(int row, int column, double value) {
      if (count == rowOf.length) {
        rowOf = Arrays.copyOf(rowOf, 2 * count);
        columnOf = Arrays.copyOf(columnOf, 2 * count);
        valueOf = Arrays.copyOf(valueOf, 2 * count);
      }
      rowOf[count] = Objects.checkIndex(row, rows);
      columnOf[count] = Objects.checkIndex(column, columns);
      valueOf[count++] = value;
      return this;
    }

    /** The matrix so far. */
    public SparseMatrix build() {
      int[] first = new int[rows];
      int[] next = new int[count];
      Arrays.fill(first, -1);
      for (int k = count - 1; k >= 0; k--) {
        next[k] = first[rowOf[k]];
        first[rowOf[k]] = k;
      }
      RowPattern.Builder places = new RowPattern.Builder(columns);
      double[] sums = new double[count];
      for (int row = 0; row < rows; row++) {
        for (int k = first[row]; k >= 0; k = next[k]) {
          sums[places.add(columnOf[k])] += valueOf[k];
        }
        places.endRow();
      }
      RowPattern pattern = places.build();
      return new SparseMatrix(pattern, Arrays.copyOf(sums, pattern.entries()));
    }
  }
}
