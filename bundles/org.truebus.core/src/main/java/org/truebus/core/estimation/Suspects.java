package org.truebus.core.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.sparse.internal.HalfSolver;
import org.truebus.sparse.internal.HalfSolver.Half;

/**
 * The meters with the largest normalized residuals, from which the worst can be set aside one after
 * another. Each removal updates the others exactly, to first order, so that a meter that only
 * looked bad because of its neighbour is cleared without estimating again.
 */
public final class Suspects {
  /** Below this share of its first variance, a residual is taken to have become critical. */
  private static final double EXHAUSTED = 1e-6;

  /** Two residuals that are less correlated than this are taken as independent. */
  private static final double UNRELATED = 1e-4;

  private static final double TIE = 1 - 1e-4;

  private final Residuals residuals;
  private final int[] meters;
  private final double largestLeftOut;
  private final double[] residual;
  private final double[] variance;
  private final double[] size;
  private final Half[] halves;
  private final List<Removal> removals = new ArrayList<>();
  private int worst;

  /** The suspects that a removal moved, and their covariances with it over its deviation. */
  private record Removal(int[] moved, double[] shares) {
    double share(int suspect) {
      int at = Arrays.binarySearch(moved, suspect);
      return at < 0 ? 0 : shares[at];
    }

    void subtractFrom(double[] vector, double times) {
      for (int at = 0; at < moved.length; at++) {
        vector[moved[at]] -= times * shares[at];
      }
    }
  }

  private Suspects(Residuals residuals, double threshold, int most) {
    this.residuals = residuals;
    int[] ranked =
        residuals
            .above(threshold)
            .boxed()
            .sorted((a, b) -> Double.compare(firstSize(b), firstSize(a)))
            .mapToInt(Integer::intValue)
            .toArray();
    meters = IntStream.of(ranked).limit(most).toArray();
    largestLeftOut = ranked.length > most ? firstSize(ranked[most]) : threshold;
    residual = IntStream.of(meters).mapToDouble(residuals::residual).toArray();
    variance = IntStream.of(meters).mapToDouble(residuals::variance).toArray();
    size = IntStream.range(0, meters.length).mapToDouble(this::current).toArray();
    halves = new Half[meters.length];
    findWorst();
  }

  /** At most {@code most} of the meters in use whose normalized residual exceeds a threshold. */
  public static Suspects above(Residuals residuals, double threshold, int most) {
    return new Suspects(residuals, threshold, most);
  }

  private double firstSize(int meter) {
    return Math.abs(residuals.normalized(meter));
  }

  /** The size of the worst normalized residual, now that the earlier ones are gone; or 0. */
  public double largest() {
    return meters.length == 0 ? 0 : size[worst];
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
    Removal removal = removalOf(removed);
    removal.subtractFrom(residual, residual[removed] / Math.sqrt(variance[removed]));
    for (int at = 0; at < removal.moved().length; at++) {
      int k = removal.moved()[at];
      variance[k] -= removal.shares()[at] * removal.shares()[at];
      size[k] = current(k);
    }
    variance[removed] = 0;
    size[removed] = 0;
    removals.add(removal);
    findWorst();
    return meters[removed];
  }

  /** One more column of the Cholesky factor of the suspects' covariances. */
  private Removal removalOf(int removed) {
    double least = UNRELATED * UNRELATED * variance[removed];
    double[] column = new double[meters.length];
    for (int k = 0; k < meters.length; k++) {
      if (k != removed && variance[k] > 0 && mayCovary(k, removed, least * variance[k])) {
        column[k] = -residuals.covariance(half(k), half(removed));
      }
    }
    for (Removal earlier : removals) {
      double share = earlier.share(removed);
      if (share * share > least) {
        earlier.subtractFrom(column, share);
      }
    }
    int[] moved =
        IntStream.range(0, meters.length)
            .filter(k -> variance[k] > 0 && column[k] * column[k] > least * variance[k])
            .toArray();
    double deviation = Math.sqrt(variance[removed]);
    return new Removal(
        moved, IntStream.of(moved).mapToDouble(k -> column[k] / deviation).toArray());
  }

  /** Whether a squared covariance can exceed a limit. Far meters are soon ruled out. */
  private boolean mayCovary(int first, int second, double limit) {
    return half(first) != null
        && half(second) != null
        && HalfSolver.squaredBound(half(first), half(second)) > limit;
  }

  private Half half(int suspect) {
    if (halves[suspect] == null) {
      halves[suspect] = residuals.halfOf(meters[suspect]);
    }
    return halves[suspect];
  }

  /** Of meters that cannot be told apart, the one with the largest reading is the likeliest. */
  private void findWorst() {
    double tied = TIE * Arrays.stream(size).max().orElse(0);
    double largestReading = -1;
    for (int k = 0; k < meters.length; k++) {
      if (size[k] >= tied && Math.abs(residuals.problem().value(meters[k])) > largestReading) {
        worst = k;
        largestReading = Math.abs(residuals.problem().value(meters[k]));
      }
    }
  }
}
