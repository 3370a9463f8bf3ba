package org.truebus.sparse.internal;

/**
 * Solves a square matrix of 2×2 blocks whose pattern is symmetric, as a load flow's is. It is
 * factorized as L U in a fill-reducing order, with the diagonal blocks as pivots.
 */
public final class BlockLu {
  private final RowPattern pattern;
  private final SymbolicFactor shape;

  public BlockLu(RowPattern pattern) {
    this.pattern = pattern;
    RowPattern.Builder edges = new RowPattern.Builder(pattern.columns());
    for (int r = 0; r < pattern.rows(); r++) {
      for (int e = pattern.start(r); e < pattern.end(r); e++) {
        if (pattern.column(e) != r) {
          edges.add(pattern.column(e));
        }
      }
      edges.endRow();
    }
    RowPattern graph = edges.build();
    shape = new SymbolicFactor(graph, MinimumFill.order(graph));
  }

  /** Room for a factor that is kept, and follows its matrix as that changes. */
  public KeptLu kept() {
    return new KeptLu(pattern, shape);
  }

  /** Overwrites b with the solution of A x = b, which is not finite if a pivot is singular. */
  public void solve(BlockMatrix a, double[] b) {
    double[] lower = new double[4 * shape.slots()];
    double[] upper = new double[lower.length];
    for (int r = 0; r < pattern.rows(); r++) {
      for (int e = pattern.start(r); e < pattern.end(r); e++) {
        int i = shape.positionOf[r];
        int j = shape.positionOf[pattern.column(e)];
        int slot = shape.slot(Math.max(i, j), Math.min(i, j));
        System.arraycopy(a.values, 4 * e, i >= j ? lower : upper, 4 * slot, 4);
      }
    }
    new PairLu(shape, lower, upper).solve(b);
  }
}
