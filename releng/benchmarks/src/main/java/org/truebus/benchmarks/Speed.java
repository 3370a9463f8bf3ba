package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link Scans} and the CHOLMOD baseline, and prints a table: Speed SHARED [NETWORK...]. */
public final class Speed {
  private static final List<String> NETWORKS =
      List.of("118", "1354pegase", "2869pegase", "9241pegase", Workload.TENFOLD);
  private static final List<String> BENCHMARKS =
      List.of("withSetUp", "cold", "further", "badData", "check", "factorize");

  private Speed() {}

  public static void main(String[] arguments) throws IOException, RunnerException {
    String shared = arguments[0];
    List<String> chosen = List.of(arguments).subList(1, arguments.length);
    System.out.println("Milliseconds on one thread: the mean over the median iteration.");
    System.out.printf("%-14s %7s", "network", "meters");
    BENCHMARKS.forEach(name -> System.out.printf(" %10s", name));
    System.out.printf(" %10s%n", "CHOLMOD");
    for (String network : chosen.isEmpty() ? NETWORKS : chosen) {
      Workload work = Workload.of(Path.of(shared), network);
      System.out.printf("%-14s %7d", network, work.first().size());
      for (String benchmark : BENCHMARKS) {
        System.out.printf(Locale.ROOT, " %10.2f", measure(benchmark, shared, network));
      }
      System.out.printf(Locale.ROOT, " %10.2f%n", Cholmod.time(work));
    }
  }

  private static double measure(String benchmark, String shared, String network)
      throws RunnerException {
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include("Scans." + benchmark + "$")
                    .param("shared", shared)
                    .param("network", network)
                    .forks(1)
                    .warmupIterations(4)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(500))
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    double[] means =
        result.getAggregatedResult().getIterationResults().stream()
            .mapToDouble(iteration -> total(iteration, "milliseconds") / total(iteration, "runs"))
            .sorted()
            .toArray();
    return means[means.length / 2];
  }

  private static double total(IterationResult iteration, String counter) {
    return iteration.getSecondaryResults().get(counter).getScore();
  }
}
