package org.truebus.baddata.support.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.truebus.core.estimation.Residuals;

/** Chooses suspects whose errors can be told apart, so that the other meters can replace them. */
public final class Separable {
  /** Below this, a residual is all but a combination of the others. */
  public static final double BARELY = 1e-4;

  /** With this share left, a suspect's error is estimated at most about three times worse. */
  public static final double WELL = 0.1;

  private Separable() {}

  /**
   * Takes the meters in order, and keeps each whose residual would still have a given share of its
   * variance without those before it. This is a Cholesky factorization that skips small pivots.
   */
  public static int[] among(Residuals residuals, int[] meters, double leastShare) {
    int[] kept = new int[meters.length];
    List<double[]> factor = new ArrayList<>();
    for (int meter : meters) {
      int count = factor.size();
      double[] row = new double[count + 1];
      double pivot = residuals.variance(meter);
      for (int k = 0; k < count; k++) {
        double[] earlier = factor.get(k);
        double covariance = -residuals.estimateCovariance(meter, kept[k]);
        for (int j = 0; j < k; j++) {
          covariance -= row[j] * earlier[j];
        }
        row[k] = covariance / earlier[k];
        pivot -= row[k] * row[k];
      }
      if (pivot > leastShare * residuals.variance(meter)) {
        row[count] = Math.sqrt(pivot);
        kept[count] = meter;
        factor.add(row);
      }
    }
    return Arrays.copyOf(kept, factor.size());
  }
}
