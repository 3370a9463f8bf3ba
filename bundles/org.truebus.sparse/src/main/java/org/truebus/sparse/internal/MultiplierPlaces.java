package org.truebus.sparse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * How early each Lagrange multiplier may be eliminated. One that waits for the last unknown of its
 * row widens every column on the way there. But it has a pivot as soon as its row is independent of
 * the earlier multipliers' rows, on the unknowns that have gone so far.
 *
 * <p>Gaussian elimination of the bordered rows alone finds that place. It takes the columns in the
 * order of the factor, scaled to a unit diagonal in the gain.
 */
final class MultiplierPlaces {
  /** A pivot is at least this share of the greatest entry that is left in its row. */
  private static final double STRONG = 0.1;

  /** What is this small against the row as it was given is taken for cancellation. */
  private static final double CANCELLED = 1e-4;

  /** For each block row, the position in the order after which its multipliers may go. */
  final int[] after;

  /** The scalar rows that found no pivot. They wait for all that they may depend on. */
  final BitSet dependent = new BitSet();

  /** For each scalar position, a list of the rows that start there. */
  private final Row[] starting;

  /** What is left of a scalar row, from {@code head} on. Zeros keep their places. */
  private static final class Row {
    final int number;
    int[] positions;
    double[] values;
    int head;
    Row next;

    Row(int number, int[] positions, double[] values) {
      this.number = number;
      this.positions = positions;
      this.values = values;
    }

    double greatest() {
      double greatest = 0;
      for (int k = head; k < values.length; k++) {
        greatest = Math.max(greatest, Math.abs(values[k]));
      }
      return greatest;
    }

    double strength() {
      return Math.abs(values[head]) > CANCELLED ? Math.abs(values[head]) / greatest() : 0;
    }

    /** Makes the first entry zero with a multiple of a row that starts at the same place. */
    void reduceBy(Row pivot) {
      double times = values[head] / pivot.values[pivot.head];
      int[] at = new int[positions.length - head + pivot.positions.length - pivot.head];
      double[] sum = new double[at.length];
      int size = 0;
      for (int i = head, k = pivot.head; i < values.length || k < pivot.values.length; size++) {
        at[size] = Math.min(position(i), pivot.position(k));
        sum[size] = position(i) == at[size] ? values[i++] : 0;
        sum[size] -= pivot.position(k) == at[size] ? times * pivot.values[k++] : 0;
      }
      positions = Arrays.copyOf(at, size);
      values = Arrays.copyOf(sum, size);
      head = 0;
    }

    private int position(int k) {
      return k < positions.length ? positions[k] : Integer.MAX_VALUE;
    }
  }

  /** Finds the places, given the position of each block column. */
  MultiplierPlaces(WeightedRows problem, int[] position) {
    after = new int[problem.a().pattern.rows()];
    starting = new Row[2 * position.length];
    double[] variances = problem.loneVariances();
    for (int row = 0; row < problem.slack().length; row++) {
      if (problem.hasMultiplier(row) && problem.a().squaredNorm(row) > 0) {
        enter(scaled(problem.a(), row, position, variances));
      }
    }
    for (int j = 0; j < starting.length; j++) {
      if (starting[j] != null) {
        eliminate(j);
      }
    }
  }

  private static Row scaled(BlockMatrix a, int number, int[] position, double[] variances) {
    int first = a.pattern.start(number / 2);
    long[] sorted = new long[a.pattern.end(number / 2) - first];
    Arrays.setAll(sorted, k -> (long) position[a.pattern.column(first + k)] << Integer.SIZE | k);
    Arrays.sort(sorted);
    Row row = new Row(number, new int[2 * sorted.length], new double[2 * sorted.length]);
    for (int k = 0; k < row.values.length; k++) {
      int entry = first + (int) sorted[k / 2];
      int column = a.pattern.column(entry);
      row.positions[k] = 2 * position[column] + k % 2;
      row.values[k] = a.get(entry, number % 2, k % 2) * Math.sqrt(variances[2 * column + k % 2]);
    }
    double greatest = row.greatest();
    Arrays.setAll(row.values, k -> greatest > 0 ? row.values[k] / greatest : 0);
    return row;
  }

  private void enter(Row row) {
    row.next = starting[row.positions[row.head]];
    starting[row.positions[row.head]] = row;
  }

  private void eliminate(int j) {
    List<Row> rows = new ArrayList<>();
    Row pivot = null;
    double best = STRONG;
    for (Row row = starting[j]; row != null; row = row.next) {
      rows.add(row);
      after[row.number / 2] = j / 2;
      double strength = row.strength();
      if (strength > best) {
        best = strength;
        pivot = row;
      }
    }
    starting[j] = null;
    rows.remove(pivot);
    for (Row row : rows) {
      if (pivot != null && row.values[row.head] != 0) {
        row.reduceBy(pivot);
      }
      if (++row.head < row.values.length) {
        enter(row);
      } else {
        dependent.set(row.number);
      }
    }
  }
}
