package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.testkit.internal.Sample;

/**
 * How fast-decoupled and dc fare on noisy readings of an AC load flow, with power sigmas of 0.01
 * pu.
 */
public final class Approximations {
  private static final TrueBus TRUEBUS = new TrueBus();
  private static final List<String> CASES =
      List.of("14", "_ieee30", "57", "118", "300", "1354pegase", "33bw");
  private static final int TRIALS = 20;

  private Approximations() {}

  /** The first argument is the folder of reference data; any others name cases. */
  public static void main(String[] arguments) throws IOException {
    List<String> named = Arrays.asList(arguments).subList(1, arguments.length);
    for (String name : named.isEmpty() ? CASES : named) {
      Grid grid = TRUEBUS.readGrid(Path.of(arguments[0], "public/matpower/case" + name + ".m"));
      Sample full = Sample.of(grid);
      List<Sample> scans = IntStream.range(0, TRIALS).mapToObj(k -> thinned(full, k)).toList();
      System.out.println(name);
      fastDecoupled(scans);
      dc(scans, "1");
      dc(scans, "0");
    }
  }

  /** Each P/Q pair and each voltmeter is there seven times in ten. */
  private static Sample thinned(Sample full, int seed) {
    Random random = new Random(7919L * seed);
    List<Meter> meters = new ArrayList<>();
    boolean keep = true;
    for (Meter meter : full.scan().meters()) {
      keep = meter.type() == MeterType.Q ? keep : random.nextInt(10) < 7;
      if (keep) {
        meters.add(meter);
      }
    }
    return Sample.of(full.truth(), meters).noisy(random.nextLong());
  }

  private static ScanResult estimate(Sample sample, String estimator, String scheme) {
    return TRUEBUS.pipeline(sample.grid(), estimator, scheme).build().estimate(sample.scan());
  }

  private static void fastDecoupled(List<Sample> scans) {
    int failed = 0;
    double iterations = 0;
    double gap = 0;
    for (Sample sample : scans) {
      ScanResult own = estimate(sample, "fast-decoupled", "none");
      if (own.status() == Status.DIVERGED) {
        failed++;
        continue;
      }
      iterations += own.iterations();
      ScanResult wls = estimate(sample, "wls", "none");
      for (int bus = 0; bus < sample.grid().busCount(); bus++) {
        BusResult one = own.buses().get(bus);
        BusResult other = wls.buses().get(bus);
        double apart = Math.hypot(one.vm() - other.vm(), Math.toRadians(one.va() - other.va()));
        gap = apart > gap ? apart : gap;
      }
    }
    System.out.printf(
        Locale.ROOT,
        "  fast-decoupled: %d of %d diverged, %.0f iterations, at most %.0e from wls%n",
        failed,
        scans.size(),
        iterations / (scans.size() - failed),
        gap);
  }

  private static void dc(List<Sample> scans, String allowance) {
    double blamed = 0;
    int passed = 0;
    int found = 0;
    List<Double> errors = new ArrayList<>();
    List<Boolean> held = new ArrayList<>();
    Random random = new Random(1);
    for (Sample sample : scans) {
      ScanResult clean = dc(sample.grid(), sample.scan(), allowance);
      blamed += clean.badMeters().size();
      passed += clean.chiSquare().filter(test -> test.passed()).isPresent() ? 1 : 0;
      for (int bus = 0; bus < sample.grid().busCount(); bus++) {
        BusResult row = clean.buses().get(bus);
        if (row.vaSigma() > 0) {
          double error = Math.IEEEremainder(row.va() - Math.toDegrees(sample.truth().va(bus)), 360);
          errors.add(error * error);
          held.add(Math.abs(error) < 2 * row.vaSigma());
        }
      }
      int[] good =
          IntStream.range(0, sample.scan().size())
              .filter(i -> clean.meters().get(i).status() == MeterResult.State.GOOD)
              .toArray();
      int meter = good[random.nextInt(good.length)];
      ScanResult spoilt = dc(sample.grid(), sample.withError(meter, 30).scan(), allowance);
      found += spoilt.badMeters().stream().anyMatch(bad -> bad.meter() == meter) ? 1 : 0;
    }
    System.out.printf(
        Locale.ROOT,
        "  dc allowance=%s: %.2f healthy named a scan, chi-square passed %d, 30 sigmas named %d,"
            + " angle error %.2f deg, two sigmas hold %.0f%%%n",
        allowance,
        blamed / scans.size(),
        passed,
        found,
        Math.sqrt(errors.stream().mapToDouble(square -> square).average().orElseThrow()),
        100.0 * held.stream().filter(is -> is).count() / held.size());
  }

  private static ScanResult dc(Grid grid, Scan scan, String allowance) {
    return TRUEBUS
        .pipeline(grid, "dc")
        .settings(Settings.of("allowance", allowance))
        .build()
        .estimate(scan);
  }
}
