package org.truebus.contingency;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.estimation.Spread;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * Chooses the new meter that would tell most of a value y. One that reads m with a sigma of s takes
 * cov(y, m)² / (var(m) + s²) from the variance of y. Immutable.
 */
final class Advisor {
  /** A new meter has the median sigma of so many present ones whose readings are nearest. */
  private static final int PEERS = 9;

  /** A meter that takes less than this share of the variance is no help. */
  private static final double LEAST_GAIN = 0.01;

  private final Probes probes;

  /** For each probe; NaN if the network has no meter of its type to go by. */
  private final double[] sigmas;

  private final double[] variances;

  Advisor(Snapshot snapshot, Probes probes, Residuals fit) {
    this.probes = probes;
    sigmas = new double[probes.values.length];
    Arrays.fill(sigmas, Double.NaN);
    for (MeterType type : List.of(MeterType.V, MeterType.P, MeterType.Q)) {
      rate(snapshot.readings(), type);
    }
    variances = new double[sigmas.length];
    Arrays.setAll(variances, i -> fit.estimateVariance(i) + sigmas[i] * sigmas[i]);
  }

  private void rate(List<Snapshot.Reading> readings, MeterType type) {
    int[] peers =
        IntStream.range(0, readings.size())
            .filter(i -> readings.get(i).real() && readings.get(i).meter().type() == type)
            .boxed()
            .sorted(Comparator.comparingDouble(this::size))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] sizes = Arrays.stream(peers).mapToDouble(this::size).toArray();
    int count = Math.min(PEERS, peers.length);
    double[] near = new double[count];
    for (int i = probes.first; i < sigmas.length && count > 0; i++) {
      if (probes.problem.meter(i).type() == type && probes.problem.observability().knows(i)) {
        int found = Arrays.binarySearch(sizes, size(i));
        int middle = found < 0 ? -found - 1 : found;
        int start = Math.max(0, Math.min(peers.length - count, middle - count / 2));
        Arrays.setAll(near, k -> readings.get(peers[start + k]).sigma());
        Arrays.sort(near);
        sigmas[i] = near[count / 2];
      }
    }
  }

  private double size(int meter) {
    return Math.abs(probes.values[meter]);
  }

  /** For a value that is so far from its limit, in the value's own unit. */
  Optional<Advice> advise(Spread spread, double margin) {
    int best = -1;
    double gain = LEAST_GAIN * spread.variance();
    for (int i = probes.first; i < sigmas.length; i++) {
      double taken = spread.covariance(i) * spread.covariance(i) / variances[i];
      if (taken > gain) {
        best = i;
        gain = taken;
      }
    }
    if (best < 0) {
      return Optional.empty();
    }
    // The reading would move the estimate by a normal amount, whose variance is the gain.
    double after = Math.sqrt(Math.max(0, spread.variance() - gain));
    double chance =
        Significance.normal((margin - Breach.DOUBT * after) / Math.sqrt(gain))
            + Significance.normal((-margin - Breach.DOUBT * after) / Math.sqrt(gain));
    Meter meter = probes.problem.meter(best);
    Grid grid = probes.problem.grid();
    return Optional.of(
        new Advice(
            meter.type(),
            grid.bus(meter.bus()).id(),
            meter.isFlow() ? grid.branch(meter.branch()).id() : "",
            sigmas[best] * meter.scale(grid),
            after,
            chance));
  }
}
