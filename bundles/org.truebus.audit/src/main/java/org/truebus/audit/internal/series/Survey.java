package org.truebus.audit.internal.series;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.engine.run.Pipeline;
import org.truebus.study.Progress;

/** What the readings show before anything is fitted to them. */
public final class Survey {
  /** A scan in which this share of the readings is unchanged is a copy, and no new evidence. */
  private static final double COPY = 0.95;

  private static final int MOST_PERIODS = 10;
  private static final int FEWEST_PERIODS = 3;
  private static final int SCANS_A_PERIOD = 4;

  /**
   * The calibration's memory grows with buses × periods². This keeps it within a few hundred MB.
   */
  private static final double ROOM = 36_000;

  private final Holds holds;
  private final Periods periods;
  private final BitSet copies = new BitSet();
  private final double[] sigmas;
  private final int[] readings;
  private final int[] dropouts;
  private final double[] sums;
  private final double[] squares;
  private final int scans;
  private final List<Meter> meters;
  private double[] previous;

  /** Goes through a recording once. The pipeline serves only to apply the statuses. */
  public Survey(
      Recording recording, Grid grid, Pipeline pipeline, SpotChecks checks, Progress progress)
      throws IOException {
    meters = recording.meters();
    scans = recording.size();
    holds = new Holds(meters.size());
    periods = new Periods(scans, meters.size());
    sigmas = new double[meters.size()];
    readings = new int[meters.size()];
    dropouts = new int[meters.size()];
    sums = new double[meters.size()];
    squares = new double[meters.size()];
    previous = new double[meters.size()];
    Arrays.fill(previous, Double.NaN);
    recording.replay(
        "Surveying the readings",
        progress,
        (number, scan) -> {
          periods.add(number, scan, pipeline.prepare(scan).grid(), checks.doubtedBranches(number));
          copies.set(number, isCopy(scan));
          if (!copies.get(number)) {
            holds.add(number, scan);
            count(scan);
          }
          previous = scan.values();
        });
    holds.finish();
    int affordable = Math.max(FEWEST_PERIODS, (int) Math.sqrt(ROOM / grid.busCount()));
    periods.finish(
        Math.max(
            1, Math.min(Math.min(MOST_PERIODS, affordable), distinctScans() / SCANS_A_PERIOD)));
  }

  private boolean isCopy(Scan scan) {
    long read = IntStream.range(0, scan.size()).filter(i -> !scan.isLost(i)).count();
    long same = IntStream.range(0, scan.size()).filter(i -> scan.value(i) == previous[i]).count();
    return read > 0 && same >= COPY * read;
  }

  private void count(Scan scan) {
    for (int i = 0; i < scan.size(); i++) {
      if (scan.isLost(i)) {
        dropouts[i] += Double.isNaN(previous[i]) ? 0 : 1;
      } else {
        readings[i]++;
        sigmas[i] +=
            scan.sigma(i) / (scan.quality(i) == Quality.SUSPECT ? Quality.SUSPECT_WIDENING : 1);
        sums[i] += scan.value(i);
        squares[i] += scan.value(i) * scan.value(i);
      }
    }
  }

  public Holds holds() {
    return holds;
  }

  public Periods periods() {
    return periods;
  }

  /** Whether a scan only repeats the one before. */
  public boolean isCopy(int number) {
    return copies.get(number);
  }

  public int distinctScans() {
    return scans - copies.cardinality();
  }

  /** A meter's mean sigma as given; 0 if it is exact or was never read. */
  public double sigma(int meter) {
    return sigmas[meter] / Math.max(1, readings[meter]);
  }

  /** In how many of the distinct scans a meter has a reading. */
  public int readings(int meter) {
    return readings[meter];
  }

  /** How often a meter's readings broke off. */
  public int dropouts(int meter) {
    return dropouts[meter];
  }

  /** The root mean square of a meter's readings. */
  public double size(int meter) {
    return Math.sqrt(squares[meter] / Math.max(1, readings[meter]));
  }

  /**
   * The standard deviation of a typical power or current beyond its noise, as a share of its size.
   */
  public double variation() {
    double[] shares =
        IntStream.range(0, meters.size())
            .filter(
                i ->
                    readings[i] > 0
                        && size(i) > 10 * sigma(i)
                        && (meters.get(i).type().isPower() || meters.get(i).type() == MeterType.I))
            .mapToDouble(
                i ->
                    Math.sqrt(
                            Math.max(
                                0,
                                size(i) * size(i)
                                    - Math.pow(sums[i] / readings[i], 2)
                                    - sigma(i) * sigma(i)))
                        / size(i))
            .sorted()
            .toArray();
    return shares.length == 0 ? 0 : shares[shares.length / 2];
  }
}
