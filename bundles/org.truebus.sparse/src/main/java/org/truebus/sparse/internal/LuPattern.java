package org.truebus.sparse.internal;

import java.util.Optional;

/** The symbolic analysis of a square matrix of numbers, taken singly or in pairs. Immutable. */
public final class LuPattern {
  private final SymbolicFactor shape;
  private final int width;

  /** Analyses a pattern and its transpose together, in blocks of one or two rows. */
  public LuPattern(RowPattern pattern, int width) {
    this.width = width;
    RowPattern[] sides = {pattern, pattern.transpose()};
    RowPattern.Builder edges = new RowPattern.Builder(pattern.rows() / width);
    for (int block = 0; block < pattern.rows() / width; block++) {
      for (RowPattern side : sides) {
        for (int e = side.start[width * block]; e < side.start[width * (block + 1)]; e++) {
          if (side.column[e] / width != block) {
            edges.add(side.column[e] / width);
          }
        }
      }
      edges.endRow();
    }
    RowPattern graph = edges.build();
    shape = new SymbolicFactor(graph, MinimumFill.order(graph));
  }

  public int width() {
    return width;
  }

  public int unknowns() {
    return width * shape.size;
  }

  /** Factorizes a matrix; empty if it has an entry for which the factors have no place. */
  public Optional<SquareFactor> factorize(RowPattern pattern, double[] values) {
    if (pattern.rows() != unknowns() || pattern.columns() != unknowns()) {
      return Optional.empty();
    }
    double[] lower = new double[width * width * shape.slots()];
    double[] upper = new double[lower.length];
    for (int row = 0; row < pattern.rows(); row++) {
      int i = shape.positionOf[row / width];
      for (int e = pattern.start[row]; e < pattern.start[row + 1]; e++) {
        int j = shape.positionOf[pattern.column[e] / width];
        int slot = shape.slot(Math.max(i, j), Math.min(i, j));
        if (slot < 0) {
          return Optional.empty();
        }
        int at = width * (width * slot + row % width) + pattern.column[e] % width;
        (i >= j ? lower : upper)[at] = values[e];
      }
    }
    return Optional.of(
        width == 1 ? new ScalarLu(shape, lower, upper) : new PairLu(shape, lower, upper));
  }
}
