package org.truebus.audit.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;

/**
 * Sorts the scans into a few periods, in each of which the network is switched and loaded much
 * alike. A period need not be in one piece: the morning may join the evening. Runs of scans are
 * merged by Ward's rule, on a short random projection of their readings and statuses.
 */
public final class Periods {
  private static final int MOST_RUNS = 300;
  private static final int DIMENSIONS = 16;

  /** Beyond so many sigmas a reading counts by its logarithm, so that no wild one decides. */
  private static final double LINEAR_RANGE = 10;

  private final int runLength;
  private final double[][] readings;
  private final double[][] statuses;
  private final double[] latest;
  private final int[] periodOfRun;
  private int[] centres = {};

  Periods(int scans, int meters) {
    runLength = (scans + MOST_RUNS - 1) / MOST_RUNS;
    periodOfRun = new int[(scans + runLength - 1) / runLength];
    readings = new double[periodOfRun.length][DIMENSIONS];
    statuses = new double[periodOfRun.length][DIMENSIONS];
    latest = new double[meters];
  }

  /** Takes a run's place from its first scan. */
  void add(int number, Scan scan, Grid switched, BitSet doubted) {
    if (number % runLength > 0) {
      return;
    }
    for (int i = 0; i < latest.length; i++) {
      if (!scan.isLost(i) && scan.sigma(i) > 0) {
        double size = scan.value(i) / (LINEAR_RANGE * scan.sigma(i));
        latest[i] = Math.copySign(Math.log1p(Math.abs(size)), size);
      }
      project(i, latest[i], readings[number / runLength]);
    }
    for (int k = 0; k < switched.branchCount(); k++) {
      if (!switched.branch(k).closed() || doubted.get(k)) {
        project(k, 1, statuses[number / runLength]);
      }
    }
  }

  private static void project(int key, double value, double[] onto) {
    long signs = new SplittableRandom(key).nextLong();
    for (int d = 0; d < DIMENSIONS; d++) {
      onto[d] += (signs >> d & 1) == 0 ? value : -value;
    }
  }

  void finish(int wanted) {
    List<Cluster> clusters = new ArrayList<>();
    // One breaker parts two runs as much as a standard deviation of the load does.
    double statusWeight = Math.max(1e-9, spread());
    for (int run = 0; run < readings.length; run++) {
      for (int d = 0; d < DIMENSIONS; d++) {
        readings[run][d] += statusWeight * statuses[run][d];
      }
      clusters.add(new Cluster(List.of(run), readings[run]));
    }
    while (clusters.size() > wanted) {
      mergeClosest(clusters);
    }
    centres = new int[clusters.size()];
    for (int period = 0; period < centres.length; period++) {
      Cluster cluster = clusters.get(period);
      for (int run : cluster.runs()) {
        periodOfRun[run] = period;
      }
      centres[period] =
          runLength
              * Collections.min(
                  cluster.runs(),
                  Comparator.comparingDouble(run -> distance(readings[run], cluster.mean())));
    }
  }

  private double spread() {
    double sum = 0;
    for (double[] one : readings) {
      for (double[] other : readings) {
        sum += distance(one, other);
      }
    }
    return Math.sqrt(sum / (2 * DIMENSIONS)) / readings.length;
  }

  private static void mergeClosest(List<Cluster> clusters) {
    int first = 0;
    int second = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int a = 0; a < clusters.size(); a++) {
      for (int b = a + 1; b < clusters.size(); b++) {
        double cost = clusters.get(a).costOfJoining(clusters.get(b));
        if (cost < least) {
          least = cost;
          first = a;
          second = b;
        }
      }
    }
    clusters.set(first, clusters.get(first).join(clusters.remove(second)));
  }

  private static double distance(double[] one, double[] other) {
    double sum = 0;
    for (int d = 0; d < DIMENSIONS; d++) {
      sum += (one[d] - other[d]) * (one[d] - other[d]);
    }
    return sum;
  }

  public int count() {
    return centres.length;
  }

  /** The period to which a scan belongs. */
  public int of(int number) {
    return periodOfRun[number / runLength];
  }

  /** The scan that is most like a period as a whole. */
  public int centre(int period) {
    return centres[period];
  }

  private record Cluster(List<Integer> runs, double[] mean) {
    double costOfJoining(Cluster other) {
      return distance(mean, other.mean)
          * runs.size()
          * other.runs.size()
          / (runs.size() + other.runs.size());
    }

    Cluster join(Cluster other) {
      List<Integer> all = Stream.concat(runs.stream(), other.runs.stream()).toList();
      double[] centre = new double[DIMENSIONS];
      Arrays.setAll(
          centre, d -> (mean[d] * runs.size() + other.mean[d] * other.runs.size()) / all.size());
      return new Cluster(all, centre);
    }
  }
}
