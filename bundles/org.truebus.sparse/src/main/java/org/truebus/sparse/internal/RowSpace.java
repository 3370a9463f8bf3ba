package org.truebus.sparse.internal;

import static org.truebus.sparse.internal.PrimeField.multiply;
import static org.truebus.sparse.internal.PrimeField.subtract;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * What a set of sparse linear equations determines, decided without a tolerance.
 *
 * <p>The arithmetic is in the {@link PrimeField}, where zero is exactly zero. AᵀWA is factorized as
 * L D Lᵀ with random weights W; the columns of L that have a pivot then span the rows of A. An
 * answer is wrong only if a random number hits one given value, about once in 10¹⁸.
 */
public final class RowSpace {
  private final SplitRows split;
  private final long[] givenCoefficients;

  // The same equations with their long rows split.
  private final RowPattern rows;
  private final long[] coefficients;

  private final SymbolicFactor shape;
  private final SplittableRandom random = new SplittableRandom(1);

  /** Zero for a row that is not in use. */
  private final long[] weight;

  /** L below the diagonal, and D on it. */
  private final long[] factor;

  private final long[] inversePivot;
  private final long[] work;
  private final BitSet free;

  /**
   * Analyses the rows in use. The other rows are candidates for {@link #add}.
   *
   * @param coefficients one for each entry of the pattern
   */
  public RowSpace(RowPattern given, long[] coefficients, BitSet inUse) {
    split = new SplitRows(given);
    rows = split.rows;
    givenCoefficients = coefficients.clone();
    this.coefficients =
        rows == given
            ? givenCoefficients
            : Arrays.stream(split.source).mapToLong(this::coefficient).toArray();
    RowPattern graph = rows.columnGraph();
    shape = new SymbolicFactor(graph, MinimumFill.order(graph));
    weight = new long[rows.rows()];
    factor = new long[shape.slots()];
    inversePivot = new long[shape.size];
    work = new long[shape.size];
    for (int row = 0; row < rows.rows(); row++) {
      if (row >= given.rows() || inUse.get(row)) {
        weight[row] = PrimeField.random(random);
        accumulate(row);
      }
    }
    for (int j = 0; j < shape.size; j++) {
      factorizeColumn(j);
    }
    free = freeColumns();
  }

  private long coefficient(int source) {
    return switch (source) {
      case SplitRows.PLUS_ONE -> 1;
      case SplitRows.MINUS_ONE -> PrimeField.negate(1);
      default -> givenCoefficients[source];
    };
  }

  /** The columns without a pivot, but with terms of the long rows in place of any partial sum. */
  private BitSet freeColumns() {
    BitSet columns = withoutPivot();
    if (columns.length() <= split.given.columns()) {
      return columns;
    }
    long[] keptFactor = factor.clone();
    long[] keptPivots = inversePivot.clone();
    columns.clear();
    for (int e = rows.start(split.given.rows()); e < rows.entries(); e++) {
      if (split.source[e] >= 0) {
        work[position(e)] = 1;
        if (absorbWork(position(e))) {
          columns.set(rows.column[e]);
        }
      }
    }
    columns.or(withoutPivot());
    System.arraycopy(keptFactor, 0, factor, 0, factor.length);
    System.arraycopy(keptPivots, 0, inversePivot, 0, inversePivot.length);
    return columns;
  }

  private BitSet withoutPivot() {
    BitSet columns = new BitSet();
    for (int j = 0; j < shape.size; j++) {
      columns.set(shape.vertexAt[j], inversePivot[j] == 0);
    }
    return columns;
  }

  private int position(int entry) {
    return shape.positionOf[rows.column[entry]];
  }

  private void accumulate(int row) {
    for (int b = rows.start(row); b < rows.end(row); b++) {
      long weighted = multiply(weight[row], coefficients[b]);
      for (int a = rows.start(row); a < rows.end(row); a++) {
        if (position(a) >= position(b)) {
          int slot = shape.slot(position(a), position(b));
          factor[slot] = PrimeField.add(factor[slot], multiply(weighted, coefficients[a]));
        }
      }
    }
  }

  private void factorizeColumn(int j) {
    int first = shape.columnStart[j];
    for (int slot = first; slot < shape.columnStart[j + 1]; slot++) {
      work[shape.rowOfSlot[slot]] = factor[slot];
    }
    for (int e = shape.rowStart[j]; e < shape.rowStart[j + 1]; e++) {
      int k = shape.columnInRow[e];
      int slot = shape.slotInRow[e];
      subtractColumn(k, slot, multiply(factor[slot], factor[shape.columnStart[k]]));
    }
    storeColumn(j);
  }

  private void subtractColumn(int k, int fromSlot, long times) {
    if (times != 0) {
      for (int slot = fromSlot; slot < shape.columnStart[k + 1]; slot++) {
        int i = shape.rowOfSlot[slot];
        work[i] = subtract(work[i], multiply(factor[slot], times));
      }
    }
  }

  /** Moves the work vector into column j, scaled to a unit diagonal. */
  private void storeColumn(int j) {
    inversePivot[j] = work[j] == 0 ? 0 : PrimeField.inverse(work[j]);
    for (int slot = shape.columnStart[j]; slot < shape.columnStart[j + 1]; slot++) {
      int i = shape.rowOfSlot[slot];
      factor[slot] = i == j ? work[i] : multiply(work[i], inversePivot[j]);
      work[i] = 0;
    }
  }

  /** Whether a column is one of a smallest set whose values would settle all the others. */
  public boolean isFree(int column) {
    return free.get(column);
  }

  /**
   * A random solution of A x = 0. A combination of unknowns is determined exactly when it is zero
   * on this vector.
   */
  public long[] nullVector() {
    long[] x = new long[shape.size];
    for (int j = 0; j < shape.size; j++) {
      x[j] = inversePivot[j] == 0 ? PrimeField.random(random) : 0;
    }
    return backSubstitute(x);
  }

  /** The value of a row at x. */
  public long evaluate(int row, long[] x) {
    return dot(split.given, givenCoefficients, row, x);
  }

  private static long dot(RowPattern rows, long[] coefficients, int row, long[] x) {
    long sum = 0;
    for (int e = rows.start(row); e < rows.end(row); e++) {
      sum = PrimeField.add(sum, multiply(coefficients[e], x[rows.column[e]]));
    }
    return sum;
  }

  /**
   * A random combination of the rows in use that adds up to zero. A row that no others can replace
   * has zero in it. Not valid after {@link #add}.
   */
  public long[] dependency() {
    long[] z = new long[split.given.rows()];
    Arrays.setAll(z, row -> PrimeField.random(random));
    long[] x = fit(z);
    Arrays.setAll(
        z, row -> multiply(weight[row], subtract(z[row], dot(rows, coefficients, row, x))));
    return z;
  }

  /** The weighted least-squares fit to a value for each row. Not valid after {@link #add}. */
  public long[] fit(long[] z) {
    for (int row = 0; row < z.length; row++) {
      if (z[row] != 0) {
        scatter(row, multiply(weight[row], z[row]));
      }
    }
    return solve();
  }

  /** The solution of AᵀWA x = aᵀ, for any row a. Not valid after {@link #add}. */
  public long[] response(int row) {
    for (int e = split.given.start(row); e < split.given.end(row); e++) {
      work[shape.positionOf[split.given.column(e)]] = givenCoefficients[e];
    }
    return solve();
  }

  private long[] solve() {
    long[] x = new long[shape.size];
    for (int j = 0; j < shape.size; j++) {
      subtractColumn(j, shape.columnStart[j] + 1, work[j]);
      x[j] = multiply(work[j], inversePivot[j]);
      work[j] = 0;
    }
    return backSubstitute(x);
  }

  private void scatter(int row, long times) {
    for (int e = rows.start(row); e < rows.end(row); e++) {
      work[position(e)] = PrimeField.add(work[position(e)], multiply(times, coefficients[e]));
    }
  }

  private long[] backSubstitute(long[] x) {
    long[] byColumn = new long[shape.size];
    for (int j = shape.size - 1; j >= 0; j--) {
      for (int slot = shape.columnStart[j] + 1; slot < shape.columnStart[j + 1]; slot++) {
        long later = x[shape.rowOfSlot[slot]];
        if (later != 0) {
          x[j] = subtract(x[j], multiply(factor[slot], later));
        }
      }
      byColumn[shape.vertexAt[j]] = x[j];
    }
    return byColumn;
  }

  /** Brings a candidate row into use, and says whether it determines anything new. */
  public boolean add(int row) {
    scatter(row, 1);
    int j = shape.size;
    for (int e = rows.start(row); e < rows.end(row); e++) {
      j = Math.min(j, position(e));
    }
    return absorbWork(j);
  }

  /** Takes the work vector as one more row, given its first position. Says whether it is new. */
  private boolean absorbWork(int first) {
    // The row's columns lie on one path of the elimination tree, and elimination keeps it there.
    for (int j = first; j != SymbolicFactor.ROOT && j < shape.size; j = shape.parent[j]) {
      if (work[j] != 0 && inversePivot[j] == 0) {
        storeColumn(j);
        return true;
      }
      subtractColumn(j, shape.columnStart[j] + 1, work[j]);
      work[j] = 0;
    }
    return false;
  }
}
