package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Where a sparse matrix has entries, row by row. No row names a column twice. Entries are numbered
 * in order, so that values can be kept in a plain array beside the pattern.
 */
public final class RowPattern {
  final int[] start;
  final int[] column;
  private final int columns;

  private RowPattern(int columns, int[] start, int[] column) {
    this.columns = columns;
    this.start = start;
    this.column = column;
  }

  /** A row for each key, with the indices of the items that have it, ascending. */
  public static <T> RowPattern grouping(List<T> items, int keys, ToIntFunction<T> key) {
    Builder rows = new Builder(keys);
    for (T item : items) {
      rows.add(key.applyAsInt(item));
      rows.endRow();
    }
    return rows.build().transpose();
  }

  public int rows() {
    return start.length - 1;
  }

  public int columns() {
    return columns;
  }

  public int entries() {
    return column.length;
  }

  /** The first entry of a row. */
  public int start(int row) {
    return start[row];
  }

  /** One past the last entry of a row. */
  public int end(int row) {
    return start[row + 1];
  }

  int length(int row) {
    return start[row + 1] - start[row];
  }

  IntStream columnsOf(int row) {
    return Arrays.stream(column, start[row], start[row + 1]);
  }

  public int column(int entry) {
    return column[entry];
  }

  public boolean isSameAs(RowPattern other) {
    return columns == other.columns
        && Arrays.equals(start, other.start)
        && Arrays.equals(column, other.column);
  }

  /** For each column, the rows that have an entry in it, in ascending order. */
  public RowPattern transpose() {
    int[] first = new int[columns + 1];
    for (int c : column) {
      first[c + 1]++;
    }
    for (int c = 0; c < columns; c++) {
      first[c + 1] += first[c];
    }
    int[] next = first.clone();
    int[] rowOf = new int[column.length];
    for (int row = 0; row < rows(); row++) {
      for (int e = start[row]; e < start[row + 1]; e++) {
        rowOf[next[column[e]]++] = row;
      }
    }
    return new RowPattern(rows(), first, rowOf);
  }

  /** The pattern of AᵀA without its diagonal: two columns are neighbours if they share a row. */
  RowPattern columnGraph() {
    RowPattern byColumn = transpose();
    int[] first = new int[columns + 1];
    int[] neighbours = new int[2 * column.length + columns];
    int[] seenBy = new int[columns];
    int size = 0;
    for (int c = 0; c < columns; c++) {
      if (size + columns > neighbours.length) {
        neighbours = Arrays.copyOf(neighbours, 2 * neighbours.length);
      }
      seenBy[c] = c + 1;
      for (int k = byColumn.start[c]; k < byColumn.start[c + 1]; k++) {
        int row = byColumn.column[k];
        for (int e = start[row]; e < start[row + 1]; e++) {
          if (seenBy[column[e]] != c + 1) {
            seenBy[column[e]] = c + 1;
            neighbours[size++] = column[e];
          }
        }
      }
      first[c + 1] = size;
    }
    return new RowPattern(columns, first, Arrays.copyOf(neighbours, size));
  }

  /** Collects a pattern one row at a time. */
  public static final class Builder {
    private final int columns;
    private final int[] lastEntry;
    private int[] start = new int[16];
    private int[] column = new int[16];
    private int rows;
    private int entries;

    public Builder(int columns) {
      this.columns = columns;
      lastEntry = new int[columns];
      Arrays.fill(lastEntry, -1);
    }

    /** Gives the current row an entry in a column, unless it has one, and returns its number. */
    public int add(int c) {
      if (lastEntry[c] < start[rows]) {
        if (entries == column.length) {
          column = Arrays.copyOf(column, 2 * entries);
        }
        column[entries] = c;
        lastEntry[c] = entries++;
      }
      return lastEntry[c];
    }

    /** Closes the current row and returns its number. */
    public int endRow() {
      if (rows + 1 == start.length) {
        start = Arrays.copyOf(start, 2 * start.length);
      }
      start[rows + 1] = entries;
      return rows++;
    }

    public RowPattern build() {
      return new RowPattern(
          columns, Arrays.copyOf(start, rows + 1), Arrays.copyOf(column, entries));
    }
  }
}
