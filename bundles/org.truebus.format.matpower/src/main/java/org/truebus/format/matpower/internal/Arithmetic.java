package org.truebus.format.matpower.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.truebus.format.matpower.internal.Value.Matrix;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.text.Decimals;

/** Operations on matrices, with a budget so that no file can exhaust the time or the memory. */
final class Arithmetic {
  private final Cursor cursor;
  private long budget;

  Arithmetic(Cursor cursor, int fileLength) {
    this.cursor = cursor;
    this.budget = Math.min(Input.sizeLimit() / 6, 1_000_000 + 4L * fileLength);
  }

  /** Accounts for numbers that are about to be stored or computed. */
  void spend(long numbers) throws InputException {
    budget -= numbers;
    if (budget < 0) {
      throw cursor.error("too large: the file's statements produce too many numbers");
    }
  }

  Matrix numeric(Value value) throws InputException {
    if (value instanceof Matrix matrix) {
      return matrix;
    }
    throw cursor.error("cannot interpret this statement: it computes with text");
  }

  Matrix map(Value operand, DoubleUnaryOperator function) throws InputException {
    Matrix matrix = numeric(operand);
    spend(matrix.data().length);
    return matrix.with(Arrays.stream(matrix.data()).map(function).toArray());
  }

  /** Applies one of {@code + - * / ^}; a matrix product or quotient is refused. */
  Matrix combine(Value first, char operator, boolean byElement, Value second)
      throws InputException {
    Matrix a = numeric(first);
    Matrix b = numeric(second);
    boolean allowed =
        switch (byElement ? '+' : operator) {
          case '*' -> a.isScalar() || b.isScalar();
          case '/' -> b.isScalar();
          case '^' -> a.isScalar() && b.isScalar();
          default ->
              a.isScalar() || b.isScalar() || a.rows() == b.rows() && a.columns() == b.columns();
        };
    if (!allowed) {
      throw cursor.error("cannot interpret '" + operator + "' between matrices of these sizes");
    }
    Matrix shape = a.isScalar() ? b : a;
    spend(shape.data().length);
    double[] result = new double[shape.data().length];
    for (int i = 0; i < result.length; i++) {
      result[i] = apply(a.data()[a.isScalar() ? 0 : i], operator, b.data()[b.isScalar() ? 0 : i]);
    }
    return shape.with(result);
  }

  private static double apply(double a, char operator, double b) {
    return switch (operator) {
      case '+' -> a + b;
      case '-' -> a - b;
      case '*' -> a * b;
      case '/' -> a / b;
      default -> Math.pow(a, b);
    };
  }

  Matrix range(double first, double last) throws InputException {
    int count = (int) Math.max(0, Math.floor(last - first) + 1);
    spend(count);
    double[] data = new double[count];
    Arrays.setAll(data, i -> first + i);
    return new Matrix(1, count, data, new int[0]);
  }

  Matrix filled(double rows, double columns, double value) throws InputException {
    int height = (int) Math.max(0, rows);
    int width = (int) Math.max(0, columns);
    spend((long) height * width + height + width);
    double[] data = new double[height * width];
    Arrays.fill(data, value);
    return new Matrix(height, width, data, new int[0]);
  }

  /** Turns MATLAB's indices, which start at 1, into ours. */
  int[] indices(Value subscript, int size) throws InputException {
    double[] given = numeric(subscript).data();
    int[] indices = new int[given.length];
    for (int i = 0; i < given.length; i++) {
      if (given[i] != Math.rint(given[i]) || given[i] < 1 || given[i] > size) {
        throw cursor.error("index " + Decimals.format(given[i]) + " is not from 1 to " + size);
      }
      indices[i] = (int) given[i] - 1;
    }
    return indices;
  }

  Matrix select(Matrix matrix, int[] rows, int[] columns) throws InputException {
    spend((long) rows.length * columns.length);
    double[] data = new double[rows.length * columns.length];
    Arrays.setAll(data, i -> matrix.get(rows[i / columns.length], columns[i % columns.length]));
    return new Matrix(rows.length, columns.length, data, new int[0]);
  }

  /** What {@code matrix(rows, :) = []} leaves. */
  Matrix without(Matrix matrix, int[] rows) throws InputException {
    BitSet kept = new BitSet();
    kept.set(0, matrix.rows());
    Arrays.stream(rows).forEach(kept::clear);
    spend(matrix.rows());
    Matrix rest =
        select(matrix, kept.stream().toArray(), IntStream.range(0, matrix.columns()).toArray());
    return new Matrix(
        rest.rows(), rest.columns(), rest.data(), kept.stream().map(matrix::line).toArray());
  }

  void assign(Matrix target, int[] rows, int[] columns, Value value) throws InputException {
    Matrix source = numeric(value);
    long count = (long) rows.length * columns.length;
    boolean vector = rows.length == 1 || columns.length == 1;
    boolean fits = source.data().length == count && (vector || source.rows() == rows.length);
    if (!source.isScalar() && !fits) {
      throw cursor.error("cannot interpret this statement: its two sides differ in size");
    }
    spend(count);
    for (int i = 0; i < count; i++) {
      int at = rows[i / columns.length] * target.columns() + columns[i % columns.length];
      target.data()[at] = source.data()[source.isScalar() ? 0 : i];
    }
  }
}
