package org.truebus.sparse.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Gives any entry of A Σ Aᵀ without a whole solve. For a row u of A, L⁻¹u is zero except on one
 * path of the elimination tree, from u's first entry to the root, and uᵀΣv is a dot product of two
 * such half solutions.
 */
public final class HalfSolver {
  private final NormalPattern pattern;
  private final BlockCholesky cholesky;
  private final double[] slacks;
  private final double[] work;
  private final int[] path;

  /** L⁻¹u along its path, from the root downwards. */
  public static final class Half {
    private final int[] positions;
    private final double[] values;

    /** For each length, the sum of the squares of the values that near the root. */
    private double[] energy;

    /** For an augmented row, the scalar position of its multiplier, and its own variance. */
    private int multiplier = -1;

    private double variance;

    private Half(int length) {
      positions = new int[length];
      values = new double[2 * length];
    }

    private double energy(int length) {
      if (energy == null) {
        energy = new double[positions.length + 1];
        for (int k = 0; k < positions.length; k++) {
          energy[k + 1] =
              energy[k] + values[2 * k] * values[2 * k] + values[2 * k + 1] * values[2 * k + 1];
        }
      }
      return energy[length];
    }

    private boolean isAugmentedRowOf(Half other) {
      return multiplier >= 0 && multiplier == other.multiplier;
    }
  }

  public HalfSolver(NormalFactor factor) {
    pattern = factor.pattern;
    cholesky = factor.cholesky;
    slacks = factor.slacks;
    work = new double[2 * pattern.shape.size];
    path = new int[pattern.shape.size];
  }

  /** The half solution for a scalar row of A. */
  public Half solve(BlockMatrix a, int row) {
    if (pattern.split.isLong(row / 2)) {
      return solve(pattern.split.total(row / 2), 1 - row % 2, row % 2);
    }
    if (pattern.augmented.contains(row / 2)) {
      return ofAugmented(pattern.multiplierAt[row / 2], row % 2);
    }
    int first = pattern.shape.size;
    for (int e = a.pattern.start(row / 2); e < a.pattern.end(row / 2); e++) {
      int j = pattern.shape.positionOf[a.pattern.column(e)];
      work[2 * j] = a.get(e, row % 2, 0);
      work[2 * j + 1] = a.get(e, row % 2, 1);
      first = Math.min(first, j);
    }
    return solveFrom(first);
  }

  /**
   * The entries of an augmented row lie on no one path. But it covaries with every other row as its
   * slack times its multiplier does.
   */
  private Half ofAugmented(int position, int part) {
    double slack = slacks[2 * position + part];
    work[2 * position + part] = slack;
    Half half = solveFrom(position);
    half.multiplier = 2 * position + part;
    // With itself it covaries by the slack more, which nearly cancels the multiplier's own term.
    double eliminated = cholesky.eliminated(position, part);
    half.variance = slack * eliminated / (slack + eliminated);
    int own = half.values.length - 2 + part;
    for (int k = 0; k < half.values.length; k++) {
      half.variance +=
          k == own ? 0 : pattern.sign[half.positions[k / 2]] * half.values[k] * half.values[k];
    }
    return half;
  }

  /** The half solution for a row that has two numbers, in one block column. */
  public Half solve(int column, double first, double second) {
    int j = pattern.shape.positionOf[column];
    work[2 * j] = first;
    work[2 * j + 1] = second;
    return solveFrom(j);
  }

  /**
   * Half solutions that add up to that of a row with two numbers in each of some block columns: one
   * for each path that those are on.
   */
  public List<Half> solve(int[] columns, double[] values) {
    List<Half> parts = new ArrayList<>();
    int[] positions = Arrays.stream(columns).map(c -> pattern.shape.positionOf[c]).toArray();
    BitSet waiting = new BitSet();
    waiting.set(0, columns.length);
    while (!waiting.isEmpty()) {
      int first = waiting.stream().map(k -> positions[k]).min().orElseThrow();
      for (int k : waiting.stream().filter(k -> isOnPath(first, positions[k])).toArray()) {
        work[2 * positions[k]] += values[2 * k];
        work[2 * positions[k] + 1] += values[2 * k + 1];
        waiting.clear(k);
      }
      parts.add(solveFrom(first));
    }
    return parts;
  }

  private boolean isOnPath(int first, int position) {
    int j = first;
    while (j != SymbolicFactor.ROOT && j < position) {
      j = pattern.shape.parent[j];
    }
    return j == position;
  }

  private Half solveFrom(int first) {
    int length = 0;
    for (int j = first; j != SymbolicFactor.ROOT; j = pattern.shape.parent[j]) {
      path[length++] = j;
    }
    Half half = new Half(length);
    for (int step = 0; step < length; step++) {
      int j = path[step];
      if (step + 1 < length && pattern.shape.leader[j + 1] == pattern.shape.leader[j]) {
        cholesky.forwardTwo(j, work);
        step++;
      } else {
        cholesky.forward(j, work);
      }
    }
    for (int k = length - 1; k >= 0; k--) {
      int j = path[length - 1 - k];
      half.positions[k] = j;
      half.values[2 * k] = work[2 * j];
      half.values[2 * k + 1] = work[2 * j + 1];
      work[2 * j] = 0;
      work[2 * j + 1] = 0;
    }
    return half;
  }

  /** uᵀΣv, from the half solutions of u and v. */
  public double dot(Half u, Half v) {
    if (u.isAugmentedRowOf(v)) {
      return u.variance;
    }
    double[] a = u.values;
    double[] b = v.values;
    int length = sharedLength(u, v);
    // Two sums, so that an addition does not wait for the one before.
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < length; k += 2) {
      even += term(u.positions[k], a, b, 2 * k);
      odd += term(u.positions[k + 1], a, b, 2 * k + 2);
    }
    return even + odd + (k < length ? term(u.positions[k], a, b, 2 * k) : 0);
  }

  private double term(int position, double[] a, double[] b, int at) {
    return pattern.sign[position] * (a[at] * b[at] + a[at + 1] * b[at + 1]);
  }

  /** A bound on the square of {@link #dot}, at a fraction of its cost. It is small for far rows. */
  public static double squaredBound(Half u, Half v) {
    if (u.isAugmentedRowOf(v)) {
      return u.variance * u.variance;
    }
    int shared = sharedLength(u, v);
    return u.energy(shared) * v.energy(shared);
  }

  /** Two paths that have parted never meet again, so bisection finds where they do. */
  private static int sharedLength(Half u, Half v) {
    int shared = 0;
    int most = Math.min(u.positions.length, v.positions.length);
    while (shared < most) {
      int middle = (shared + most) >>> 1;
      if (u.positions[middle] == v.positions[middle]) {
        shared = middle + 1;
      } else {
        most = middle;
      }
    }
    return shared;
  }
}
