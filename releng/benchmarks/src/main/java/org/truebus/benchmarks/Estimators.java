package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Phrases;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;
import org.truebus.io.ScanSource;

/**
 * The accuracy and time of each estimator with its default bad-data scheme: on 100 scans of the
 * IEEE 30, on a series of the fully metered IEEE 118, and on one scan of 9,241 buses.
 *
 * <p>Argument: the shared folder.
 */
public final class Estimators {
  private static final TrueBus TRUEBUS = new TrueBus();
  private static final int SCORED_SCANS = 50;
  private static final int FULLY_METERED_SCANS = 20;
  private static final int REPEATS = 3;

  private Estimators() {}

  public static void main(String[] args) throws IOException {
    Path shared = Path.of(args[0]);
    Grid small = TRUEBUS.readGrid(shared.resolve("public/matpower/case_ieee30.m"));
    Grid medium = TRUEBUS.readGrid(shared.resolve("public/matpower/case118.m"));
    Grid large = TRUEBUS.readGrid(shared.resolve("public/matpower/case9241pegase.m"));
    List<Scan> series;
    try (ScanSource source = TRUEBUS.openScans(shared.resolve("cases/series/meters.csv"), small)) {
      series = source.toList();
    }
    List<String> truth = Files.readAllLines(shared.resolve("cases/series/truth.csv"));
    List<Scan> full = fullyMetered(medium);
    Scan single = TRUEBUS.readScan(shared.resolve("cases/reference/pegase9241/meters.csv"), large);
    String format = "%-26s %10s %12s %10s %10s %10s%n";
    System.out.printf(format, "", "error, pu", "factorizing", "30, ms", "118, ms", "9241, ms");
    for (String choice : choices()) {
      List<ScanResult> results = run(choice, small, series);
      System.out.printf(
          format,
          choice,
          String.format(Locale.ROOT, "%.5f", error(results, truth)),
          results.stream().filter(result -> result.factorizations() > 0).count(),
          time(choice, small, series),
          time(choice, medium, full),
          time(choice, large, List.of(single)));
    }
  }

  private static List<String> choices() {
    return Stream.concat(
            TRUEBUS.plugins().estimators().stream()
                .map(Plugin::id)
                .filter(id -> !id.equals("linear-phasor")),
            Stream.of(
                "wls bias=as-noise",
                "kalman bias=ignore",
                "kalman process-noise=fixed",
                "line-flow references=all"))
        .sorted()
        .toList();
  }

  private static List<ScanResult> run(String choice, Grid grid, List<Scan> scans) {
    String[] words = choice.split("[ =]");
    Settings settings = words.length > 1 ? Settings.of(words[1], words[2]) : Settings.DEFAULTS;
    Pipeline pipeline = TRUEBUS.pipeline(grid, words[0]).settings(settings).build();
    List<ScanResult> results = scans.stream().map(pipeline::estimate).toList();
    if (results.stream().anyMatch(result -> result.status() != Status.SOLVED)) {
      throw new IllegalStateException(choice + " did not solve " + grid.name());
    }
    return results;
  }

  /** The mean time of a scan, from its readings to its result, in the best of a few runs. */
  private static String time(String choice, Grid grid, List<Scan> scans) {
    long best = Long.MAX_VALUE;
    try {
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        long start = System.nanoTime();
        run(choice, grid, scans);
        best = Math.min(best, System.nanoTime() - start);
      }
    } catch (RefusalException e) {
      return "refused";
    }
    return Phrases.rounded(best / 1e6 / scans.size(), 2);
  }

  /** The root-mean-square error of the complex voltage over the last scans. */
  private static double error(List<ScanResult> results, List<String> truth) {
    int buses = results.get(0).buses().size();
    double sum = 0;
    for (int row = (results.size() - SCORED_SCANS) * buses; row < results.size() * buses; row++) {
      String[] cells = truth.get(row + 1).split(",");
      BusResult bus = results.get(row / buses).buses().get(row % buses);
      double apart = Math.toRadians(bus.va() - Double.parseDouble(cells[3]));
      double along = bus.vm() * Math.cos(apart) - Double.parseDouble(cells[2]);
      sum += Math.pow(Math.hypot(along, bus.vm() * Math.sin(apart)), 2);
    }
    return Math.sqrt(sum / (SCORED_SCANS * buses));
  }

  /** V, P and Q at every bus and P and Q at every branch end, each with noise and a bias. */
  private static List<Scan> fullyMetered(Grid grid) {
    List<Meter> meters = new ArrayList<>();
    for (MeterType type : List.of(MeterType.V, MeterType.P, MeterType.Q)) {
      for (int bus = 0; bus < grid.busCount(); bus++) {
        meters.add(Meter.of(type.code() + bus, type, bus, Meter.AT_BUS));
      }
      for (int k = 0; k < grid.branchCount() && type.isPower(); k++) {
        meters.add(Meter.of(type.code() + "f" + k, type, grid.branch(k).from(), k));
        meters.add(Meter.of(type.code() + "t" + k, type, grid.branch(k).to(), k));
      }
    }
    meters.replaceAll(meter -> meter.withBiasSigma(sigma(meter) / 2));
    List<Meter> placement = List.copyOf(meters);
    Random random = new Random(118);
    double[] steady = MeterEquations.of(grid, placement).readings(LoadFlow.solve(grid).state());
    Arrays.setAll(steady, i -> steady[i] + placement.get(i).biasSigma() * random.nextGaussian());
    double[] sigmas = placement.stream().mapToDouble(Estimators::sigma).toArray();
    List<Scan> scans = new ArrayList<>();
    while (scans.size() < FULLY_METERED_SCANS) {
      double[] values = new double[steady.length];
      Arrays.setAll(values, i -> steady[i] + sigmas[i] * random.nextGaussian());
      scans.add(new Scan("", placement, values, sigmas));
    }
    return scans;
  }

  private static double sigma(Meter meter) {
    return meter.type() == MeterType.V ? 0.004 : 0.01;
  }
}
