package org.truebus.benchmarks;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times {@code ./truebus} from the start of its process to its end, with a 512 MB heap. */
public final class WholeCommand {
  private static final int RUNS = 7;

  private WholeCommand() {}

  /** Takes the folder of the reference data, and runs from within the checkout. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path shared = Path.of(arguments[0]);
    Path root = checkout();
    Path small = root.resolve("examples/ipalco58.m");
    Path smallMeters = root.resolve("examples/ipalco58-meters.csv");
    Path large = shared.resolve("public/matpower/case9241pegase.m");
    Path largeMeters = shared.resolve("cases/reference/pegase9241-gross/meters.csv");

    System.out.printf(
        "%-44s %9s %9s%n", "truebus estimate, " + RUNS + " runs", "median s", "best s");
    time(root, "58 buses", small, smallMeters);
    time(root, "58 buses, --json", small, smallMeters, "--json");
    time(root, "9,241 buses with 100 bad meters", large, largeMeters);
    time(root, "9,241 buses with 100 bad meters, --json", large, largeMeters, "--json");
  }

  private static Path checkout() throws IOException {
    for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
      if (Files.isDirectory(folder.resolve("target-platform"))) {
        return folder;
      }
    }
    throw new IOException("run this from within the checkout");
  }

  private static void time(Path root, String label, Path network, Path meters, String... options)
      throws IOException, InterruptedException {
    List<String> words = new ArrayList<>();
    words.addAll(List.of(root + "/truebus", "estimate", network.toString(), meters.toString()));
    words.addAll(List.of(options));
    ProcessBuilder command =
        new ProcessBuilder(words).redirectOutput(Redirect.DISCARD).redirectError(Redirect.INHERIT);
    command.environment().put("JAVA_OPTS", "-Xmx512m");
    seconds(command); // The first run builds the product and fills its caches.
    double[] times = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      times[run] = seconds(command);
    }
    Arrays.sort(times);
    System.out.printf(Locale.ROOT, "%-44s %9.2f %9.2f%n", label, times[RUNS / 2], times[0]);
  }

  private static double seconds(ProcessBuilder command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    int code = command.start().waitFor();
    if (code != 0) {
      throw new IOException(command.command() + " ended with " + code);
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
