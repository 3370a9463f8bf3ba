package org.truebus.format.matpower.internal;

import java.util.List;
import org.truebus.io.Problem;

/** The value of a MATLAB expression. */
sealed interface Value {

  /** A quoted string. */
  record Text(String text) implements Value {}

  /** A cell array, of which the first cell of each row is kept: enough for a list of names. */
  record Cells(List<String> names) implements Value {}

  /**
   * A matrix, stored by rows.
   *
   * @param lines for each row, the line of the file that gave it; empty if it was computed
   */
  record Matrix(int rows, int columns, double[] data, int[] lines) implements Value {

    static Matrix scalar(double value) {
      return new Matrix(1, 1, new double[] {value}, new int[0]);
    }

    boolean isScalar() {
      return data.length == 1;
    }

    double get(int row, int column) {
      return data[row * columns + column];
    }

    /** An entry of a column that a case may leave out. */
    double get(int row, int column, double absent) {
      return column < columns ? get(row, column) : absent;
    }

    int line(int row) {
      return row < lines.length ? lines[row] : Problem.WHOLE_FILE;
    }

    Matrix with(double[] others) {
      return new Matrix(rows, columns, others, lines);
    }
  }
}
