package org.truebus.estimator.kalman.internal;

import java.util.stream.IntStream;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;

/** The meters in use in one scan, as rows of F, R and Q. */
final class Readings {
  private final Problem problem;
  private final State linearizedAt;
  private final Jacobian jacobian;
  private final int[] meters;
  private final boolean allowsBias;

  Readings(Problem problem, State linearizedAt, boolean allowsBias) {
    this.problem = problem;
    this.linearizedAt = linearizedAt;
    this.allowsBias = allowsBias;
    jacobian = problem.equations().jacobian(linearizedAt);
    meters = problem.metersInUse().toArray();
  }

  Problem problem() {
    return problem;
  }

  State linearizedAt() {
    return linearizedAt;
  }

  int count() {
    return meters.length;
  }

  Meter meter(int row) {
    return problem.meter(meters[row]);
  }

  /** R: the variance of a row's white noise. */
  double noise(int row) {
    return problem.sigma(meters[row]) * problem.sigma(meters[row]);
  }

  /** Q: the variance of a row's bias. A constraint has none. */
  double bias(int row) {
    double sigma = allowsBias && !problem.isExact(meters[row]) ? meter(row).biasSigma() : 0;
    return sigma * sigma;
  }

  /** Each reading minus what it would be at a state. */
  double[] residuals(State state) {
    double[] all = problem.residualsAt(state);
    return IntStream.of(meters).mapToDouble(meter -> all[meter]).toArray();
  }

  /** A row of F times a vector. */
  double times(int row, double[] vector) {
    int meter = meters[row];
    double sum = 0;
    for (int k = jacobian.length(meter) - 1; k >= 0; k--) {
      sum += jacobian.derivative(meter, k) * vector[jacobian.column(meter, k)];
    }
    return sum;
  }

  /** A row of F times a matrix. */
  double[] times(int row, double[][] matrix) {
    int meter = meters[row];
    double[] product = new double[matrix.length];
    for (int k = 0; k < jacobian.length(meter); k++) {
      Dense.add(jacobian.derivative(meter, k), matrix[jacobian.column(meter, k)], product);
    }
    return product;
  }

  /** Fᵀ times a matrix that has a column for each state. */
  double[][] transposeTimes(double[][] matrix) {
    double[][] product = new double[problem.stateCount()][problem.stateCount()];
    for (int row = 0; row < meters.length; row++) {
      int meter = meters[row];
      for (int k = 0; k < jacobian.length(meter); k++) {
        Dense.add(jacobian.derivative(meter, k), matrix[row], product[jacobian.column(meter, k)]);
      }
    }
    return product;
  }

  /** The variance of a row's reading if the states' errors were independent: a scale for it. */
  double scale(int row, double[][] covariance) {
    int meter = meters[row];
    double sum = 0;
    for (int k = 0; k < jacobian.length(meter); k++) {
      int column = jacobian.column(meter, k);
      sum += Math.pow(jacobian.derivative(meter, k), 2) * covariance[column][column];
    }
    return sum;
  }
}
