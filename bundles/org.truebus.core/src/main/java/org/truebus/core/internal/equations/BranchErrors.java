package org.truebus.core.internal.equations;

import java.util.List;
import org.truebus.core.grid.Branch;

/** The unknowns and rows that stand for the errors of one branch, linearized at a state. */
interface BranchErrors {
  /** The derivatives of the power into the end at a bus. */
  List<PowerBlock> power(int bus);

  /** The derivatives of its first two errors, in the places of P and Q. */
  List<PowerBlock> errors();

  /** Sets the errors by which the branch already differs from its record, from an offset on. */
  void offsets(Branch recorded, double[] into, int at);

  /**
   * Turns weights on the relative errors of R, X and the charging at each end, from {@code source}
   * on, into weights on the rows, from {@code at} on. Returns the variance, for a prior of 1, of
   * the part that no row holds.
   */
  double weigh(double[] ofErrors, int source, double[] into, int at);

  /** The branch after its errors have changed by the numbers from an offset on. */
  Branch adjusted(double[] changes, int at);
}
