package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.truebus.core.grid.Grid;
import org.truebus.engine.TrueBus;
import org.truebus.io.GridMapping;
import org.truebus.io.MeterMapping;
import org.truebus.model.Network;

/** Reading time: of the 9,241-bus case in a cold JVM, and of up to ten copies in each format. */
public final class Reading {
  private static final int[] COPIES = {1, 3, 10};
  private static final int RUNS = 3;
  private static final TrueBus TRUEBUS = new TrueBus().withWarnings(warning -> {});

  private Reading() {}

  /** Takes the folder of the reference data. Needs a heap of 2 GB. */
  public static void main(String[] arguments) throws IOException {
    Path shared = Path.of(arguments[0]);
    Path meters = shared.resolve("cases/reference/pegase9241/meters.csv");
    long start = clock();
    Network network = TRUEBUS.readNetwork(shared.resolve("public/matpower/case9241pegase.m"));
    Grid grid = GridMapping.toGrid(network);
    System.out.printf("cold, the case:   %5d ms%n", clock() - start);
    start = clock();
    TRUEBUS.readScan(meters, grid);
    System.out.printf("cold, its meters: %5d ms%n%n", clock() - start);
    MeterMapping.setMeters(network, TRUEBUS.readMeters(TRUEBUS.input(meters), grid));

    Map<String, String> table = new LinkedHashMap<>();
    Path folder = Files.createTempDirectory("truebus-reading");
    for (int copies : COPIES) {
      Network large = LargeFiles.copies(network, copies);
      Grid largeGrid = GridMapping.toGrid(large);
      for (String name :
          List.of(
              "case.m",
              "case.truebus",
              "pgm.json",
              "case.raw",
              "pandapower.json",
              "meters.csv",
              "meters.xlsx")) {
        Path file = folder.resolve(name);
        LargeFiles.write(TRUEBUS, large, file);
        String cell =
            String.format(
                Locale.ROOT, " %6.1f MB %6d ms", Files.size(file) / 1e6, best(file, largeGrid));
        table.merge(name, cell, String::concat);
        Files.delete(file);
      }
    }
    Files.delete(folder);
    System.out.printf("%-16s%20s%20s%20s%n", "best of " + RUNS, "1 copy", "3 copies", "10 copies");
    table.forEach((name, cells) -> System.out.printf("%-16s%s%n", name, cells));
  }

  private static long best(Path file, Grid grid) throws IOException {
    long best = Long.MAX_VALUE;
    for (int run = 0; run < RUNS; run++) {
      System.gc();
      long start = clock();
      if (file.getFileName().toString().startsWith("meters")) {
        TRUEBUS.readScan(file, grid);
      } else {
        TRUEBUS.readGrid(file);
      }
      best = Math.min(best, clock() - start);
    }
    return best;
  }

  /** The processor time of all threads, the compiler's and the collector's too, in milliseconds. */
  private static long clock() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
  }
}
