package org.truebus.core.estimation;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.truebus.sparse.internal.HalfSolver;
import org.truebus.sparse.internal.HalfSolver.Half;

/**
 * The fitted value of a reading or a flow, as a random variable. It belongs to the {@link
 * Residuals} that made it.
 */
public final class Fitted {
  private final HalfSolver solver;
  private final Half[] parts;
  private final DoubleSupplier value;

  Fitted(HalfSolver solver, List<Half> parts, DoubleSupplier value) {
    this.solver = solver;
    this.parts = parts.toArray(new Half[0]);
    this.value = value;
  }

  public double value() {
    return value.getAsDouble();
  }

  /** It costs far less than a solve. */
  public double covariance(Fitted other) {
    double sum = 0;
    for (Half own : parts) {
      for (Half theirs : other.parts) {
        sum += solver.dot(own, theirs);
      }
    }
    return sum;
  }
}
