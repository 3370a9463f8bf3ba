package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The rows that stay out of AᵀWA and get multipliers instead, as in Hachtel's augmented matrix. In
 * the gain a row joins all its columns to each other; with a multiplier it joins each only to that.
 * For the injections at busy buses, this halves the work of the factor.
 *
 * <p>The unknowns must have their pivots without such a row. So it is chosen only where short rows
 * tie all its columns to its first, as flows do those of an injection, and its multipliers are
 * eliminated before that first column.
 */
final class AugmentedRows {
  /** A row of up to so many entries is quicker in the gain. */
  private static final int SHORT = 4;

  /** A smaller problem is factorized sooner than it is analysed. */
  static final int LEAST_COLUMNS = 200;

  /** Stands in for a weight of zero, so that a row that is set aside keeps its covariances. */
  private static final double NO_WEIGHT = 1e-60;

  /** Ascending. The multipliers of the k-th are vertex {@code columns + k} of the graph. */
  final int[] chosen;

  private final RowPattern rows;
  private final boolean[] isChosen;

  /** None of the rows of a pattern. */
  AugmentedRows(RowPattern rows) {
    this(rows, new int[0]);
  }

  /** Those that the weights of a problem allow. */
  AugmentedRows(WeightedRows problem) {
    this(problem.a().pattern, choose(problem));
  }

  private AugmentedRows(RowPattern rows, int[] chosen) {
    this.rows = rows;
    this.chosen = chosen;
    isChosen = new boolean[rows.rows()];
    for (int r : chosen) {
      isChosen[r] = true;
    }
  }

  private static int[] choose(WeightedRows problem) {
    RowPattern rows = problem.a().pattern;
    if (rows.columns() < LEAST_COLUMNS) {
      return new int[0];
    }
    boolean[] anchored = new boolean[rows.columns()];
    for (int r = 0; r < rows.rows(); r++) {
      if (rows.length(r) == 1 && problem.isWeighted(r)) {
        anchored[rows.column[rows.start[r]]] = true;
      }
    }
    RowPattern byColumn = rows.transpose();
    return IntStream.range(0, rows.rows())
        .filter(r -> rows.length(r) > SHORT && problem.isWeighted(r))
        .filter(r -> !problem.hasMultiplier(2 * r) && !problem.hasMultiplier(2 * r + 1))
        .filter(r -> isTied(r, problem, byColumn, anchored))
        .toArray();
  }

  /** An anchored column has a row of its own, such as a prior, and needs no tie. */
  private static boolean isTied(
      int row, WeightedRows problem, RowPattern byColumn, boolean[] anchored) {
    RowPattern rows = problem.a().pattern;
    int first = rows.column[rows.start[row]];
    IntPredicate isLoose = column -> column != first && !anchored[column];
    Set<Integer> tied = new HashSet<>();
    for (int k = byColumn.start[first]; k < byColumn.start[first + 1]; k++) {
      int other = byColumn.column[k];
      if (rows.length(other) <= SHORT && problem.isWeighted(other)) {
        int[] loose = rows.columnsOf(other).filter(isLoose).toArray();
        if (loose.length == 1) {
          tied.add(loose[0]);
        }
      }
    }
    return rows.columnsOf(row).filter(isLoose).allMatch(tied::contains);
  }

  boolean contains(int row) {
    return isChosen[row];
  }

  /** The slack of an augmented row's multiplier. */
  static double slack(double weight) {
    return 1 / Math.max(NO_WEIGHT, weight);
  }

  /** The graph of the columns, then the multipliers of these rows, then those of bordered rows. */
  RowPattern graph(int[] bordered) {
    RowPattern.Builder cliques =
        new RowPattern.Builder(rows.columns() + chosen.length + bordered.length);
    int nextChosen = 0;
    int nextBordered = 0;
    for (int r = 0; r < rows.rows(); r++) {
      for (int e = rows.start[r]; e < rows.start[r + 1]; e++) {
        cliques.add(rows.column[e]);
        if (isChosen[r]) {
          cliques.add(rows.columns() + nextChosen);
          cliques.endRow();
        }
      }
      if (nextBordered < bordered.length && bordered[nextBordered] == r) {
        cliques.add(rows.columns() + chosen.length + nextBordered++);
      }
      cliques.endRow();
      nextChosen += isChosen[r] ? 1 : 0;
    }
    return cliques.build().columnGraph();
  }

  /** An order of the graph, with each multiplier brought before the first column of its row. */
  int[] leading(int[] order) {
    int[] position = SymbolicFactor.inverse(order);
    long[] keyed = new long[order.length];
    for (int vertex = 0; vertex < keyed.length; vertex++) {
      long place = 2L * position[vertex] + 1;
      if (vertex >= rows.columns()) {
        int first = rows.column[rows.start[chosen[vertex - rows.columns()]]];
        place = Math.min(place, 2L * position[first]);
      }
      keyed[vertex] = place << Integer.SIZE | vertex;
    }
    return Arrays.stream(keyed).sorted().mapToInt(key -> (int) key).toArray();
  }
}
