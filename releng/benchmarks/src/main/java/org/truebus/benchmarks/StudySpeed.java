package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.Input;
import org.truebus.io.MeterRow;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.StudyResult;

/**
 * The time of 10,000 identification trials on the IEEE 118 on two threads and on one, and of a
 * sensitivity study on 2,869 buses. The first run includes the JVM's warm-up.
 *
 * <p>Argument: the shared folder.
 */
public final class StudySpeed {
  private static final TrueBus TRUEBUS = new TrueBus();
  private static final int ROUNDS = 5;

  private StudySpeed() {}

  private record Timed(double seconds, List<String> verdict) {}

  public static void main(String[] args) throws IOException {
    Path shared = Path.of(args[0]);
    Grid grid = TRUEBUS.readGrid(shared.resolve("public/matpower/case118.m"));
    Input meters = TRUEBUS.input(shared.resolve("cases/reference/ieee118-gross/meters.csv"));
    List<MeterRow> rows = TRUEBUS.readMeters(meters, grid).rows();
    Function<String, Request> onThreads =
        threads ->
            Request.of(
                TRUEBUS, grid, rows, new Settings(Map.of("trials", "10000", "threads", threads)));

    System.out.println("| Run | Seconds |\n|---|---|");
    Timed cold = time("identification", onThreads.apply("2"));
    print("10,000 trials, two threads, cold", cold.seconds());
    double[][] seconds = new double[2][ROUNDS];
    // The two take turns, so that a drift in the machine's speed falls on both.
    for (int round = 0; round < ROUNDS; round++) {
      for (int threads = 1; threads <= 2; threads++) {
        Timed run = time("identification", onThreads.apply(Integer.toString(threads)));
        if (!run.verdict().equals(cold.verdict())) {
          throw new IllegalStateException("the result depends on the threads");
        }
        seconds[threads - 1][round] = run.seconds();
      }
    }
    double one = new Median().evaluate(seconds[0]);
    double two = new Median().evaluate(seconds[1]);
    print("10,000 trials, one thread", one);
    print("10,000 trials, two threads", two);

    Grid large = TRUEBUS.readGrid(shared.resolve("public/matpower/case2869pegase.m"));
    Settings wrong = new Settings(Map.of("scale-x", "1.02", "scale-sigmas", "v=2"));
    Timed sensitivity = time("sensitivity", Request.of(TRUEBUS, large, List.of(), wrong));
    print("Sensitivity, 2,869 buses", sensitivity.seconds());
    System.out.printf(Locale.ROOT, "%nTwo threads are %.2f times as fast as one.%n", one / two);
    System.out.println(cold.verdict().get(0));
  }

  private static Timed time(String study, Request request) throws IOException {
    long start = System.nanoTime();
    StudyResult result = Studies.named(study).run(request, Progress.NONE);
    return new Timed((System.nanoTime() - start) / 1e9, result.document().verdict());
  }

  private static void print(String run, double seconds) {
    System.out.printf(Locale.ROOT, "| %s | %.1f |%n", run, seconds);
  }
}
