package org.truebus.sparse.internal;

/** The factors of a square matrix. Solving changes nothing in them. */
public interface SquareFactor {
  /** A pivot this small, against the entry that it began as, is round-off. */
  double ROUND_OFF = 1e-13;

  boolean isSingular();

  /** Overwrites a right-hand side with the solution. */
  void solve(double[] b);
}
