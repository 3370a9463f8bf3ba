package org.truebus.format.matpower.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.format.matpower.internal.Value.Matrix;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;

/** Reads one matrix or cell array, whose opening bracket has just been taken. */
final class Literals {
  private final Cursor cursor;
  private final Expressions expressions;
  private final Arithmetic arithmetic;
  private final int openedAt;
  private double[] data = new double[16];
  private int size;

  Literals(Cursor cursor, Expressions expressions, Arithmetic arithmetic) {
    this.cursor = cursor;
    this.expressions = expressions;
    this.arithmetic = arithmetic;
    this.openedAt = cursor.line();
  }

  Matrix matrix() throws InputException {
    IntStream.Builder lines = IntStream.builder();
    int rows = 0;
    int columns = 0;
    while (nextRow(']')) {
      int line = cursor.line();
      int start = size;
      int height = readRow();
      int width = (size - start) / height;
      if (rows > 0 && width != columns && width > 0) {
        cursor.note(line, "this row has " + width + " columns, but the first has " + columns);
        // The row keeps its place, since later errors name branches by their row.
        size = Math.min(size, start + height * columns);
        while (size < start + height * columns) {
          append(data[size - columns]);
        }
        width = columns;
      }
      for (int i = 0; width > 0 && i < height; i++) {
        lines.add(line);
        columns = width;
        rows++;
      }
    }
    return new Matrix(rows, columns, Arrays.copyOf(data, size), lines.build().toArray());
  }

  /** Reads a row, or a matrix that is stacked in its place, and returns its height. */
  private int readRow() throws InputException {
    int start = size;
    while (nextEntry(']')) {
      double plain = cursor.plainEntry();
      if (!Double.isNaN(plain)) {
        append(plain);
        continue;
      }
      if (cursor.atMisspeltNumber()) {
        cursor.note(cursor.line(), ProblemLog.quote(cursor.word()) + " is not a number");
        append(1);
        continue;
      }
      boolean first = size == start;
      Matrix part = arithmetic.numeric(expressions.entry());
      for (double value : part.data()) {
        append(value);
      }
      if (part.rows() > 1 && first && !nextEntry(']')) {
        return part.rows();
      } else if (part.rows() > 1) {
        throw cursor.error("cannot interpret this statement: it joins matrices side by side");
      }
    }
    return 1;
  }

  Value cells() throws InputException {
    List<String> firsts = new ArrayList<>();
    List<String> row = new ArrayList<>();
    while (nextRow('}')) {
      row.clear();
      while (nextEntry('}')) {
        arithmetic.spend(8);
        row.add(expressions.entry() instanceof Value.Text text ? text.text() : "");
      }
      firsts.add(row.isEmpty() ? "" : row.get(0));
    }
    return new Value.Cells(firsts.size() == 1 ? row : firsts);
  }

  private boolean nextRow(char closing) throws InputException {
    while (cursor.accept('\n') || cursor.accept(';')) {
      requireMore();
    }
    return !cursor.accept(closing);
  }

  private boolean nextEntry(char closing) throws InputException {
    cursor.accept(',');
    cursor.skipBlanks();
    requireMore();
    char next = cursor.peek();
    return next != ';' && next != '\n' && next != closing;
  }

  private void requireMore() throws InputException {
    if (cursor.atEnd()) {
      throw cursor.error(
          "the file is truncated: it ends inside the table that starts at line " + openedAt);
    }
  }

  private void append(double value) throws InputException {
    arithmetic.spend(1);
    if (size == data.length) {
      data = Arrays.copyOf(data, size + size / 2);
    }
    data[size++] = value;
  }
}
