package org.truebus.estimator.linearphasor.internal;

import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/**
 * Gives a few phasors other weights than a kept gain has for them, as when they are lost, rejected
 * or back again. With H their rows, S = HG⁻¹Hᵀ and ΔW the change, the fit x moves by G⁻¹Hᵀt, where
 *
 * <pre>(I + ΔW·S) t = ΔW (z - Hx)</pre>
 */
final class Compensation {
  /** For more phasors than this, a new factorization is cheaper. */
  static final int MOST = 48;

  /** A smaller pivot means that the other phasors barely see what a lost one saw. */
  private static final double LEAST_PIVOT = 1e-6;

  private final KeptGain gain;
  private final int[] rows;

  /** The two entries of ΔW in each row. */
  private final double[][] change;

  Compensation(KeptGain gain, Turned now, int[] phasors) {
    this.gain = gain;
    rows = new int[2 * phasors.length];
    change = new double[rows.length][];
    for (int k = 0; k < phasors.length; k++) {
      int p = phasors[k];
      double along = now.frame().along()[p];
      double across = now.frame().across()[p];
      double cos = now.cos()[p];
      double sin = now.sin()[p];
      double mixed = (along - across) * cos * sin;
      rows[2 * k] = 2 * p;
      rows[2 * k + 1] = 2 * p + 1;
      change[2 * k] =
          new double[] {along * cos * cos + across * sin * sin - gain.weight(2 * p), mixed};
      change[2 * k + 1] =
          new double[] {mixed, along * sin * sin + across * cos * cos - gain.weight(2 * p + 1)};
    }
  }

  /** Corrects the kept gain's fit x of the readings z. Empty if that would lose too many digits. */
  Optional<double[]> applyTo(double[] x, double[] z) {
    int size = rows.length;
    if (size == 0) {
      return Optional.of(x);
    }
    double[][] columns = new double[size][];
    double[] scale = new double[size];
    for (int j = 0; j < size; j++) {
      columns[j] = gain.column(rows[j]);
      double variance = gain.row(rows[j], columns[j]);
      scale[j] = variance > 0 ? Math.sqrt(variance) : 1;
    }
    // In units of each row's sigma the pivots are pure numbers, which one limit can judge.
    double[][] matrix = new double[size][size];
    double[] pull = new double[size];
    for (int i = 0; i < size; i += 2) {
      for (int j = 0; j < size; j++) {
        double along = gain.row(rows[i], columns[j]) / scale[j];
        double across = gain.row(rows[i + 1], columns[j]) / scale[j];
        matrix[i][j] = scale[i] * changed(i, along, across);
        matrix[i + 1][j] = scale[i + 1] * changed(i + 1, along, across);
      }
      double along = z[rows[i]] - gain.row(rows[i], x);
      double across = z[rows[i + 1]] - gain.row(rows[i + 1], x);
      for (int k = i; k < i + 2; k++) {
        matrix[k][k] += 1;
        pull[k] = scale[k] * changed(k, along, across);
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(matrix, false), LEAST_PIVOT).getSolver();
    if (!solver.isNonSingular()) {
      return Optional.empty();
    }
    double[] t = solver.solve(new ArrayRealVector(pull, false)).toArray();
    for (int j = 0; j < size; j++) {
      double amount = t[j] / scale[j];
      for (int k = 0; k < x.length; k++) {
        x[k] += amount * columns[j][k];
      }
    }
    return Optional.of(x);
  }

  private double changed(int row, double along, double across) {
    return change[row][0] * along + change[row][1] * across;
  }
}
