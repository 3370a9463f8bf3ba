package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The factorized normal equations of a weighted, constrained least-squares problem:
 *
 * <pre>
 *   | AᵀWA   Cᵀ | | x |   | g |
 *   | C     -R  | | λ | = | c |
 * </pre>
 *
 * C holds the scalar rows of A that have a finite <em>slack</em> R. A slack of 0 holds a row
 * exactly. A positive one adds 1/R to its weight, without that weight ever entering a sum.
 */
public final class NormalFactor {
  final NormalPattern pattern;
  final BlockCholesky cholesky;

  /** Those of the augmented rows, by the scalar position of their multipliers. */
  final double[] slacks;

  private final boolean[] fixedAt;

  public NormalFactor(NormalPattern pattern) {
    this.pattern = pattern;
    cholesky = new BlockCholesky(pattern.shape, pattern.updates, pattern.sign);
    fixedAt = new boolean[2 * pattern.shape.size];
    slacks = new double[fixedAt.length];
  }

  public NormalPattern pattern() {
    return pattern;
  }

  /**
   * Forms and factorizes the equations, replacing the earlier factor.
   *
   * @param weight for each scalar row
   * @param slack for each scalar row, infinite if it is not in C; read only on bordered rows
   * @param fixed the scalar unknowns that are held at zero
   */
  public void factorize(BlockMatrix a, double[] weight, double[] slack, BitSet fixed) {
    Arrays.fill(cholesky.values, 0);
    factorizeOnto(a, weight, slack, fixed);
  }

  /** Adds to an entry of the gain and to its mirror image. The two unknowns must share a row. */
  public void add(int first, int second, double value) {
    int i = 2 * pattern.shape.positionOf[first / 2] + first % 2;
    int j = 2 * pattern.shape.positionOf[second / 2] + second % 2;
    addAt(i, j, value);
  }

  private void addAt(int i, int j, double value) {
    int row = Math.max(i, j);
    int column = Math.min(i, j);
    int slot = pattern.shape.slot(row / 2, column / 2);
    cholesky.values[4 * slot + 2 * (row % 2) + column % 2] += value;
  }

  /** As {@link #factorize}, on top of what was {@linkplain #add added} to a new factor. */
  public void factorizeOnto(BlockMatrix a, double[] weight, double[] slack, BitSet fixed) {
    WeightedRows split = pattern.split.of(new WeightedRows(a, weight, slack, fixed));
    factorizeSplit(split.a(), split.weight(), split.slack(), fixed);
  }

  private void factorizeSplit(BlockMatrix a, double[] weight, double[] slack, BitSet fixed) {
    Arrays.fill(fixedAt, false);
    for (int k = fixed.nextSetBit(0); k >= 0; k = fixed.nextSetBit(k + 1)) {
      fixedAt[2 * pattern.shape.positionOf[k / 2] + k % 2] = true;
    }
    Arrays.fill(cholesky.implied, 0);
    int product = 0;
    for (int r = 0; r < pattern.rows.rows(); r++) {
      product =
          pattern.augmented.contains(r)
              ? augment(a.values, r, weight[2 * r], weight[2 * r + 1], product)
              : accumulate(a.values, r, weight[2 * r], weight[2 * r + 1], product);
    }
    for (int r : pattern.borderedRows) {
      border(a, 2 * r, slack[2 * r]);
      border(a, 2 * r + 1, slack[2 * r + 1]);
    }
    cholesky.factorize(fixedAt);
  }

  private int accumulate(double[] a, int row, double w0, double w1, int firstProduct) {
    double[] gain = cholesky.values;
    int[] sorted = pattern.sortedEntries;
    int end = pattern.rows.start[row + 1];
    int product = firstProduct;
    for (int right = pattern.rows.start[row]; right < end; right++) {
      int b = 4 * sorted[right];
      double b00 = w0 * a[b];
      double b01 = w0 * a[b + 1];
      double b10 = w1 * a[b + 2];
      double b11 = w1 * a[b + 3];
      for (int left = right; left < end; left++) {
        int e = 4 * sorted[left];
        int at = pattern.productOffset[product++];
        double a00 = a[e];
        double a01 = a[e + 1];
        double a10 = a[e + 2];
        double a11 = a[e + 3];
        gain[at] += a00 * b00 + a10 * b10;
        gain[at + 1] += a00 * b01 + a10 * b11;
        gain[at + 2] += a01 * b00 + a11 * b10;
        gain[at + 3] += a01 * b01 + a11 * b11;
      }
    }
    return product;
  }

  private int augment(double[] a, int row, double w0, double w1, int firstLink) {
    double[] gain = cholesky.values;
    int multiplier = pattern.multiplierAt[row];
    slacks[2 * multiplier] = AugmentedRows.slack(w0);
    slacks[2 * multiplier + 1] = AugmentedRows.slack(w1);
    gain[4 * pattern.shape.columnStart[multiplier]] = -slacks[2 * multiplier];
    gain[4 * pattern.shape.columnStart[multiplier] + 3] = -slacks[2 * multiplier + 1];
    int link = firstLink;
    for (int k = pattern.rows.start[row]; k < pattern.rows.start[row + 1]; k++) {
      int e = 4 * pattern.sortedEntries[k];
      int position = pattern.positionOfEntry(e / 4);
      int at = pattern.productOffset[link++];
      // A block right of the diagonal is stored as its transpose.
      int turn = position < multiplier ? 0 : 1;
      gain[at] = a[e];
      gain[at + 1 + turn] = a[e + 1];
      gain[at + 2 - turn] = a[e + 2];
      gain[at + 3] = a[e + 3];
      cholesky.implied[2 * position] += w0 * a[e] * a[e] + w1 * a[e + 2] * a[e + 2];
      cholesky.implied[2 * position + 1] += w0 * a[e + 1] * a[e + 1] + w1 * a[e + 3] * a[e + 3];
    }
    return link;
  }

  private void border(BlockMatrix a, int row, double slack) {
    int position = pattern.multiplierAt[row / 2];
    int half = row % 2;
    if (slack == Double.POSITIVE_INFINITY) {
      fixedAt[2 * position + half] = true;
      return;
    }
    cholesky.values[4 * pattern.shape.columnStart[position] + 3 * half] = -slack;
    for (int e = pattern.rows.start(row / 2); e < pattern.rows.end(row / 2); e++) {
      int other = 2 * pattern.positionOfEntry(e);
      addAt(2 * position + half, other, a.get(e, half, 0));
      addAt(2 * position + half, other + 1, a.get(e, half, 1));
    }
  }

  /** The size of the pivot of one half of the block at a position; 0 if it has none. */
  double pivot(int position, int half) {
    double reciprocalRoot = cholesky.values[4 * pattern.shape.columnStart[position] + 3 * half];
    return reciprocalRoot == 0 ? 0 : 1 / (reciprocalRoot * reciprocalRoot);
  }

  /** The smallest pivot as a share of its diagonal: 1e-10 means that ten digits were lost. */
  public double leastPivot() {
    return cholesky.leastPivot();
  }

  /** The logarithm of the size of the determinant, without the unknowns that are held at zero. */
  public double logDeterminant() {
    double sum = 0;
    for (int k = 0; k < fixedAt.length; k++) {
      double reciprocalRoot = cholesky.values[4 * pattern.shape.columnStart[k / 2] + 3 * (k % 2)];
      // The determinant is that of the equations as given, in which no row is augmented.
      double root = slacks[k] == 0 ? 1 : Math.sqrt(slacks[k]);
      sum -= reciprocalRoot == 0 ? 0 : 2 * Math.log(reciprocalRoot * root);
    }
    return sum;
  }

  /** How many free unknowns had no pivot, and are held at zero. */
  public int lostUnknowns() {
    return cholesky.lostUnknowns();
  }

  /** How many rows of C follow from the others, and are ignored. */
  public int dependentConstraints() {
    return cholesky.dependentConstraints();
  }

  /**
   * Solves in place.
   *
   * @param x g on entry, the unknowns on return
   * @param rowValues by scalar row of A: c on entry and λ on return; only bordered rows are touched
   */
  public void solve(double[] x, double[] rowValues) {
    int[] position = pattern.shape.positionOf;
    double[] work = new double[fixedAt.length];
    for (int c = 0; c < pattern.split.given.columns(); c++) {
      copyPair(x, c, work, position[c]);
    }
    for (int r : pattern.givenBorderedRows) {
      copyPair(rowValues, r, work, pattern.multiplierAt[r]);
    }
    cholesky.solve(work);
    for (int c = 0; c < pattern.split.given.columns(); c++) {
      copyPair(work, position[c], x, c);
    }
    for (int r : pattern.givenBorderedRows) {
      copyPair(work, pattern.multiplierAt[r], rowValues, r);
    }
  }

  private static void copyPair(double[] from, int source, double[] to, int target) {
    to[2 * target] = from[2 * source];
    to[2 * target + 1] = from[2 * source + 1];
  }
}
