package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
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
    Timed cold = time("identification", "10,000 trials, two threads, cold", onThreads.apply("2"));
    Timed one = time("identification", "10,000 trials, one thread", onThreads.apply("1"));
    Timed two = time("identification", "10,000 trials, two threads", onThreads.apply("2"));
    if (!one.verdict().equals(two.verdict()) || !one.verdict().equals(cold.verdict())) {
      throw new IllegalStateException("the result depends on the threads");
    }
    Grid large = TRUEBUS.readGrid(shared.resolve("public/matpower/case2869pegase.m"));
    Settings wrong = new Settings(Map.of("scale-x", "1.02", "scale-sigmas", "v=2"));
    time("sensitivity", "Sensitivity, 2,869 buses", Request.of(TRUEBUS, large, List.of(), wrong));
    System.out.printf(
        Locale.ROOT,
        "%nTwo threads are %.2f times as fast as one.%n",
        one.seconds() / two.seconds());
    System.out.println(one.verdict().get(0));
  }

  private static Timed time(String study, String name, Request request) throws IOException {
    long start = System.nanoTime();
    StudyResult result = Studies.named(study).run(request, Progress.NONE);
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(Locale.ROOT, "| %s | %.1f |%n", name, seconds);
    return new Timed(seconds, result.document().verdict());
  }
}
