package org.truebus.core.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The meters with the largest normalized residuals, from which the worst can be set aside one after
 * another. Each removal updates the others exactly, to first order, so that a meter that only
 * looked bad because of its neighbour is cleared without estimating again.
 */
public final class Suspects {
  /** Below this share of its first variance, a residual is taken to have become critical. */
  private static final double EXHAUSTED = 1e-6;

  /** A removal that is less correlated with an earlier one is taken as independent of it. */
  private static final double UNRELATED = 1e-4;

  private static final double TIE = 1 - 1e-4;

  private final Residuals residuals;
  private final int[] meters;
  private final double largestLeftOut;
  private final double[] residual;
  private final double[] variance;

  /** For each removal, the covariance of every residual with it, over its standard deviation. */
  private final List<double[]> removals = new ArrayList<>();

  private int worst;

  private Suspects(Residuals residuals, double threshold, int most) {
    this.residuals = residuals;
    int[] ranked =
        residuals
            .above(threshold)
            .boxed()
            .sorted((a, b) -> Double.compare(size(b), size(a)))
            .mapToInt(Integer::intValue)
            .toArray();
    meters = IntStream.of(ranked).limit(most).toArray();
    largestLeftOut = ranked.length > most ? size(ranked[most]) : threshold;
    residual = IntStream.of(meters).mapToDouble(residuals::residual).toArray();
    variance = IntStream.of(meters).mapToDouble(residuals::variance).toArray();
    findWorst();
  }

  /** At most {@code most} of the meters in use whose normalized residual exceeds a threshold. */
  public static Suspects above(Residuals residuals, double threshold, int most) {
    return new Suspects(residuals, threshold, most);
  }

  private double size(int meter) {
    return Math.abs(residuals.normalized(meter));
  }

  /** The size of the worst normalized residual, now that the earlier ones are gone; or 0. */
  public double largest() {
    return meters.length == 0 ? 0 : current(worst);
  }

  /** Whether the worst is above the threshold, and above every meter that found no place here. */
  public boolean hasNext() {
    return largest() > largestLeftOut || removals.isEmpty() && meters.length > 0;
  }

  private double current(int k) {
    double own = residuals.problem().sigma(meters[k]);
    return variance[k] > EXHAUSTED * own * own ? Math.abs(residual[k]) / Math.sqrt(variance[k]) : 0;
  }

  /** Sets the worst meter aside, and returns its index in the scan. */
  public int removeWorst() {
    int removed = worst;
    double deviation = Math.sqrt(variance[removed]);
    double[] column = new double[meters.length];
    for (int k = 0; k < meters.length; k++) {
      column[k] = variance[k] > 0 ? -residuals.estimateCovariance(meters[k], meters[removed]) : 0;
    }
    for (double[] earlier : removals) {
      double share = earlier[removed];
      if (Math.abs(share) > UNRELATED * deviation) {
        for (int k = 0; k < meters.length; k++) {
          column[k] -= earlier[k] * share;
        }
      }
    }
    double normalized = residual[removed] / deviation;
    for (int k = 0; k < meters.length; k++) {
      column[k] /= deviation;
      residual[k] -= column[k] * normalized;
      variance[k] -= column[k] * column[k];
    }
    variance[removed] = 0;
    removals.add(column);
    findWorst();
    return meters[removed];
  }

  /** Of meters that cannot be told apart, the one with the largest reading is the likeliest. */
  private void findWorst() {
    double[] sizes = new double[meters.length];
    double largest = 0;
    for (int k = 0; k < sizes.length; k++) {
      sizes[k] = current(k);
      largest = Math.max(largest, sizes[k]);
    }
    double largestReading = -1;
    for (int k = 0; k < meters.length; k++) {
      if (sizes[k] >= TIE * largest
          && Math.abs(residuals.problem().value(meters[k])) > largestReading) {
        worst = k;
        largestReading = Math.abs(residuals.problem().value(meters[k]));
      }
    }
  }
}
