package org.truebus.baddata.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.truebus.core.estimation.Residuals;

/**
 * Chooses suspects whose errors can be told apart, so that the other meters can replace them. Every
 * further suspect is one witness fewer, and so inflates the variance of the others' estimated
 * errors.
 */
public final class Separable {
  /** Beyond this inflation, a residual is all but a combination of the others. */
  static final double BARELY = 1e4;

  /** With this inflation, an error is estimated about twice as poorly as it would be alone. */
  public static final double WELL = 5;

  private final Residuals residuals;
  private final double limit;
  private final int[] kept;
  private final double[] inflations;

  /** The rows of the inverse Cholesky factor of the kept residuals' correlation matrix. */
  private final List<double[]> inverseFactor = new ArrayList<>();

  private Separable(Residuals residuals, int most, double limit) {
    this.residuals = residuals;
    this.limit = limit;
    kept = new int[most];
    inflations = new double[most];
  }

  /** Takes checked meters in order, and keeps each that leaves every inflation within a limit. */
  static Separable among(Residuals residuals, int[] meters, double limit) {
    Separable choice = new Separable(residuals, meters.length, limit);
    Arrays.stream(meters).forEach(choice::offer);
    return choice;
  }

  /** The meters that were kept, in their order. */
  public int[] meters() {
    return Arrays.copyOf(kept, inverseFactor.size());
  }

  /** For each of the first so many: its error's variance when they go together, over that alone. */
  public double[] inflations(int count) {
    double[] sums = new double[count];
    for (double[] row : inverseFactor.subList(0, count)) {
      for (int k = 0; k < row.length; k++) {
        sums[k] += row[k] * row[k];
      }
    }
    return sums;
  }

  private void offer(int meter) {
    int count = inverseFactor.size();
    double[] correlations = new double[count];
    Arrays.setAll(correlations, k -> residuals.correlation(meter, kept[k]));
    double[] row = new double[count + 1];
    row[count] = 1;
    double pivot = 1;
    for (double[] earlier : inverseFactor) {
      double shared = 0;
      for (int k = 0; k < earlier.length; k++) {
        shared += earlier[k] * correlations[k];
      }
      for (int k = 0; k < earlier.length; k++) {
        row[k] -= shared * earlier[k];
      }
      pivot -= shared * shared;
    }
    for (int k = 0; k <= count; k++) {
      row[k] /= Math.sqrt(pivot);
      if (!(inflations[k] + row[k] * row[k] <= limit)) {
        return;
      }
    }
    for (int k = 0; k <= count; k++) {
      inflations[k] += row[k] * row[k];
    }
    kept[count] = meter;
    inverseFactor.add(row);
  }
}
