package org.truebus.baddata.support;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;

/** The errors of a set of meters, as all the other meters see them, with their covariance. */
public final class JointErrors {
  private final int[] meters;
  private final double[] errors;
  private final double[][] covariance;
  private final BitSet doubted = new BitSet();

  /** The arrays count in sigmas. */
  private JointErrors(int[] meters, double[] errors, double[][] covariance) {
    this.meters = meters.clone();
    this.errors = errors;
    this.covariance = covariance;
    doubted.set(0, meters.length);
  }

  /**
   * The errors of some {@link Separable} meters in use, at least one. With W the block of the
   * residual sensitivity matrix that they span, the errors are W⁻¹r, and their covariance is W⁻¹.
   */
  public static JointErrors ofMetersInUse(Residuals residuals, int[] meters) {
    RealMatrix sensitivity = new Array2DRowRealMatrix(covariance(residuals, meters, -1), false);
    RealMatrix inverse = new LUDecomposition(sensitivity, 0).getSolver().getInverse();
    return new JointErrors(meters, inverse.operate(misfits(residuals, meters)), inverse.getData());
  }

  /** The errors of meters that are set aside, which are their residuals. */
  static JointErrors ofMetersSetAside(Residuals residuals, int[] meters) {
    return new JointErrors(meters, misfits(residuals, meters), covariance(residuals, meters, 1));
  }

  private static double[] misfits(Residuals residuals, int[] meters) {
    Problem problem = residuals.problem();
    return IntStream.of(meters)
        .mapToDouble(i -> residuals.residual(i) / problem.sigma(i))
        .toArray();
  }

  private static double[][] covariance(Residuals residuals, int[] meters, int sign) {
    double[][] matrix = new double[meters.length][meters.length];
    for (int a = 0; a < meters.length; a++) {
      matrix[a][a] = residuals.redundancy(meters[a]);
      for (int b = 0; b < a; b++) {
        double scale = residuals.problem().sigma(meters[a]) * residuals.problem().sigma(meters[b]);
        matrix[a][b] = sign * residuals.estimateCovariance(meters[a], meters[b]) / scale;
        matrix[b][a] = matrix[a][b];
      }
    }
    return matrix;
  }

  /**
   * Clears the meter with the least significant error, again and again, until all that are left
   * exceed a threshold. Each cleared meter joins the witnesses, and sharpens the other tests.
   */
  public void refine(double threshold) {
    while (!doubted.isEmpty()) {
      int weakest = doubted.nextSetBit(0);
      for (int k = weakest; k >= 0; k = doubted.nextSetBit(k + 1)) {
        weakest = significance(k) < significance(weakest) ? k : weakest;
      }
      if (significance(weakest) > threshold) {
        return;
      }
      clear(weakest);
    }
  }

  private void clear(int valid) {
    doubted.clear(valid);
    double[] column = covariance[valid];
    for (int a = doubted.nextSetBit(0); a >= 0; a = doubted.nextSetBit(a + 1)) {
      double share = column[a] / column[valid];
      errors[a] -= share * errors[valid];
      for (int b = 0; b < column.length; b++) {
        covariance[a][b] -= share * column[b];
      }
    }
  }

  private double significance(int k) {
    return covariance[k][k] > 0 ? Math.abs(errors[k]) / Math.sqrt(covariance[k][k]) : 0;
  }

  /** The meters that have not been cleared. */
  public List<MeterError> doubted() {
    return doubted.stream()
        .mapToObj(k -> new MeterError(meters[k], errors[k], significance(k)))
        .toList();
  }

  /** A meter's estimated error: in its sigmas, and over that estimate's own standard deviation. */
  public record MeterError(int meter, double sigmas, double significance) {}
}
