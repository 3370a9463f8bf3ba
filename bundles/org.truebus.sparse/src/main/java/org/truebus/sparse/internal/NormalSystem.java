package org.truebus.sparse.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A least-squares problem in single numbers, laid out in the 2×2 blocks of a {@link NormalFactor}.
 * Two rows or unknowns share a block, or each has the first half of one.
 */
public final class NormalSystem {
  /** A row this much heavier than the median would drown its neighbours, so it is bordered. */
  private static final double HEAVY = 1e6;

  /** The entries of H, the weight of each of its rows, and the entries of the prior. */
  public record Terms(
      RowPattern h, double[] values, double[] weights, RowPattern prior, double[] priorValues) {}

  private final int width;
  private final int rows;
  private final int columns;
  private final BlockMatrix blocks;
  private final double[] weights;
  private final double[] slacks;
  private final NormalFactor factor;
  private Optional<NormalInverse> inverse = Optional.empty();

  /** Factorizes with {@code width} rows and unknowns to a block. */
  public NormalSystem(Terms terms, BitSet held, int width, Optional<NormalSystem> earlier) {
    this.width = width;
    rows = terms.h.rows();
    columns = terms.h.columns();
    blocks = layOut(terms);
    weights = new double[2 * blocks.pattern.rows()];
    slacks = new double[weights.length];
    BitSet bordered = weigh(terms.weights);
    BitSet fixed = new BitSet();
    fixed.set(0, 2 * blocks.pattern.columns());
    for (int c = 0; c < columns; c++) {
      fixed.set(place(c), held.get(c));
    }
    factor =
        NormalPattern.factorize(
            new WeightedRows(blocks, weights, slacks, fixed),
            earlier
                .map(system -> system.factor.pattern)
                .filter(pattern -> pattern.serves(blocks.pattern, bordered)),
            pattern -> factorize(pattern, terms, fixed));
  }

  private NormalFactor factorize(NormalPattern pattern, Terms terms, BitSet fixed) {
    NormalFactor made = new NormalFactor(pattern);
    for (int c = 0; c < columns; c++) {
      for (int e = terms.prior.start[c]; e < terms.prior.start[c + 1]; e++) {
        if (terms.prior.column[e] <= c) {
          made.add(place(c), place(terms.prior.column[e]), terms.priorValues[e]);
        }
      }
    }
    made.factorizeOnto(blocks, weights, slacks, fixed);
    return made;
  }

  private int place(int index) {
    return width == 2 ? index : 2 * index;
  }

  /** H, then a row of zeros for each link in the prior, to keep its place in the factor. */
  private BlockMatrix layOut(Terms terms) {
    RowPattern h = terms.h;
    RowPattern.Builder pattern = new RowPattern.Builder((columns + width - 1) / width);
    int[] offsets = new int[h.entries()];
    for (int row = 0; row < rows; row++) {
      for (int e = h.start[row]; e < h.start[row + 1]; e++) {
        int c = h.column[e];
        offsets[e] = 4 * pattern.add(c / width) + 2 * (row % width) + c % width;
      }
      if ((row + 1) % width == 0 || row + 1 == rows) {
        pattern.endRow();
      }
    }
    for (int c = 0; c < columns; c++) {
      for (int e = terms.prior.start[c]; e < terms.prior.start[c + 1]; e++) {
        if (terms.prior.column[e] / width < c / width) {
          pattern.add(c / width);
          pattern.add(terms.prior.column[e] / width);
          pattern.endRow();
        }
      }
    }
    BlockMatrix matrix = new BlockMatrix(pattern.build());
    for (int e = 0; e < offsets.length; e++) {
      matrix.values[offsets[e]] = terms.values[e];
    }
    return matrix;
  }

  /** Splits each heavy weight into a typical one and a slack, and returns the bordered blocks. */
  private BitSet weigh(double[] given) {
    double[] stiffness = new double[rows];
    Arrays.setAll(stiffness, row -> given[row] * blocks.squaredNorm(place(row)));
    double[] sorted =
        Arrays.stream(stiffness).filter(s -> s > 0 && Double.isFinite(s)).sorted().toArray();
    double typical = sorted.length == 0 ? 1 : sorted[(sorted.length - 1) / 2];
    Arrays.fill(slacks, Double.POSITIVE_INFINITY);
    BitSet bordered = new BitSet();
    for (int row = 0; row < rows; row++) {
      int at = place(row);
      if (stiffness[row] > HEAVY * typical) {
        bordered.set(at / 2);
        weights[at] = typical / blocks.squaredNorm(at);
        slacks[at] = 1 / (given[row] - weights[at]);
      } else if (stiffness[row] > 0) {
        weights[at] = given[row];
      }
    }
    return bordered;
  }

  public NormalFactor factor() {
    return factor;
  }

  /** G⁻¹(g + HᵀWz). */
  public double[] solve(double[] g, double[] z) {
    double[] targets = new double[weights.length];
    double[] weighted = new double[weights.length];
    for (int row = 0; row < rows; row++) {
      int at = place(row);
      targets[at] = weights[at] == 0 ? 0 : z[row];
      weighted[at] = weights[at] * targets[at];
    }
    double[] x = new double[2 * blocks.pattern.columns()];
    blocks.multiplyTransposed(weighted, x);
    for (int c = 0; c < columns; c++) {
      x[place(c)] += g[c];
    }
    factor.solve(x, targets);
    return gather(x, columns);
  }

  public double[] variances() {
    return IntStream.range(0, columns).map(this::place).mapToDouble(inverse()::variance).toArray();
  }

  public double[] fittedVariances() {
    return gather(inverse().rowVariances(blocks, slacks), rows);
  }

  private double[] gather(double[] padded, int count) {
    double[] gathered = new double[count];
    Arrays.setAll(gathered, k -> padded[place(k)]);
    return gathered;
  }

  private synchronized NormalInverse inverse() {
    if (inverse.isEmpty()) {
      inverse = Optional.of(new NormalInverse(factor));
    }
    return inverse.get();
  }
}
