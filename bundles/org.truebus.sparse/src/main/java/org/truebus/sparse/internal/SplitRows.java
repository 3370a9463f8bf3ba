package org.truebus.sparse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Equivalent equations without long rows. A row of n entries would put a dense n×n block into AᵀWA.
 * So it is added up in a tree of <em>partial sums</em>, each a further unknown that a further,
 * exact row defines. What is left of the long row is a 1 in the column of its total.
 *
 * <p>The given rows and columns keep their numbers. The k-th further row defines the k-th further
 * column, and comes after the rows that define its terms.
 */
final class SplitRows {
  /** A row of this many entries is still quicker left whole. */
  static final int LONGEST = 64;

  /** The {@link #source} of the entry that adds a partial sum. */
  static final int PLUS_ONE = -1;

  /** The source of the entry for the sum that a row defines. */
  static final int MINUS_ONE = -2;

  private static final int TERMS = 6;

  private record Term(int column, int source) {}

  final RowPattern given;
  final RowPattern rows;

  /** For each entry, the given entry whose value it has. Empty if no row was split. */
  final int[] source;

  SplitRows(RowPattern given) {
    this.given = given;
    if (IntStream.range(0, given.rows()).noneMatch(this::isLong)) {
      rows = given;
      source = new int[0];
      return;
    }
    List<List<Term>> all = split();
    RowPattern.Builder builder =
        new RowPattern.Builder(given.columns() + all.size() - given.rows());
    for (List<Term> row : all) {
      row.forEach(term -> builder.add(term.column));
      builder.endRow();
    }
    rows = builder.build();
    source = all.stream().flatMap(List::stream).mapToInt(Term::source).toArray();
  }

  boolean isLong(int row) {
    return given.end(row) - given.start(row) > LONGEST;
  }

  /** The column that holds the value of a long row. */
  int total(int row) {
    return rows.column(rows.start(row));
  }

  private List<List<Term>> split() {
    int[] position = positionsWithoutLongRows();
    List<List<Term>> all = new ArrayList<>();
    List<List<Term>> definitions = new ArrayList<>();
    for (int r = 0; r < given.rows(); r++) {
      List<Term> terms = new ArrayList<>();
      for (int e = given.start(r); e < given.end(r); e++) {
        terms.add(new Term(given.column(e), e));
      }
      if (isLong(r)) {
        terms.sort(Comparator.comparingInt(term -> position[term.column]));
        while (terms.size() > 1) {
          terms = partialSums(terms, definitions);
        }
      }
      all.add(terms);
    }
    all.addAll(definitions);
    return all;
  }

  /** Columns that are close in this order are close in the graph, so their sum adds little fill. */
  private int[] positionsWithoutLongRows() {
    RowPattern.Builder rest = new RowPattern.Builder(given.columns());
    for (int r = 0; r < given.rows(); r++) {
      for (int e = given.start(r); e < given.end(r) && !isLong(r); e++) {
        rest.add(given.column(e));
      }
      rest.endRow();
    }
    RowPattern graph = rest.build().columnGraph();
    return new SymbolicFactor(graph, MinimumFill.order(graph)).positionOf;
  }

  private List<Term> partialSums(List<Term> terms, List<List<Term>> definitions) {
    List<Term> sums = new ArrayList<>();
    for (int from = 0; from < terms.size(); from += TERMS) {
      int column = given.columns() + definitions.size();
      List<Term> row = new ArrayList<>(terms.subList(from, Math.min(terms.size(), from + TERMS)));
      row.add(new Term(column, MINUS_ONE));
      definitions.add(row);
      sums.add(new Term(column, PLUS_ONE));
    }
    return sums;
  }

  /** A matrix of the given pattern, in the split one. */
  BlockMatrix of(BlockMatrix a) {
    if (rows == given) {
      return a;
    }
    BlockMatrix split = new BlockMatrix(rows);
    for (int e = 0; e < source.length; e++) {
      if (source[e] >= 0) {
        System.arraycopy(a.values, 4 * source[e], split.values, 4 * e, 4);
      } else {
        double one = source[e] == PLUS_ONE ? 1 : -1;
        split.set(e, one, 0, 0, one);
      }
    }
    return split;
  }

  /**
   * A problem of the given pattern, in the split one. A definition has a weight as well as a
   * multiplier. That moves no solution, but keeps the gain definite where only the long row
   * determines an unknown. It is the reciprocal of a guess at the sum's variance, so that it
   * neither drowns the other rows nor is lost among them.
   */
  WeightedRows of(WeightedRows problem) {
    if (rows == given) {
      return problem;
    }
    BlockMatrix a = of(problem.a());
    double[] variance = Arrays.copyOf(problem.loneVariances(), 2 * rows.columns());
    double[] weight = Arrays.copyOf(problem.weight(), 2 * rows.rows());
    int toColumn = 2 * (given.columns() - given.rows());
    double least = Double.POSITIVE_INFINITY;
    for (int row = 2 * given.rows(); row < weight.length; row++) {
      double sum = 0;
      for (int e = rows.start(row / 2); e < rows.end(row / 2); e++) {
        for (int half = 0; half < 2; half++) {
          double value = a.get(e, row % 2, half);
          sum += value * value * variance[2 * rows.column(e) + half];
        }
      }
      variance[row + toColumn] = sum;
      least = sum > 0 ? Math.min(least, sum) : least;
    }
    // A sum of zeros is known at least as well as any other.
    least = Double.isFinite(least) ? least : 1;
    for (int row = 2 * given.rows(); row < weight.length; row++) {
      weight[row] = 1 / Math.max(least, variance[row + toColumn]);
    }
    return new WeightedRows(
        a, weight, Arrays.copyOf(problem.slack(), weight.length), problem.fixed());
  }
}
