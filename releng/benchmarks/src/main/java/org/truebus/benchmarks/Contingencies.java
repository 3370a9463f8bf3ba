package org.truebus.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.TrueBus;

/**
 * The time of the branch outages of the 9,241-bus PEGASE case on every core, beside that of as many
 * plain load flows. Those start from the base solution too, and are timed on a sample.
 *
 * <p>Arguments: the shared folder; optionally n, to solve only every n-th outage.
 */
public final class Contingencies {
  private static final int PLAIN_SAMPLE = 20;

  private Contingencies() {}

  public static void main(String[] args) throws IOException {
    Grid grid = new TrueBus().readGrid(Path.of(args[0], "public/matpower/case9241pegase.m"));
    int stride = args.length > 1 ? Integer.parseInt(args[1]) : 1;
    List<Outage> all = Outage.ofBranches(grid);
    List<Outage> outages = every(stride, all.size()).mapToObj(all::get).toList();
    System.out.printf(
        "%d cores, %d MB of heap%n%n",
        Runtime.getRuntime().availableProcessors(), Runtime.getRuntime().maxMemory() >> 20);
    System.out.println("| Run | Solved | Seconds | CPU ms each | Seconds for all |");
    System.out.println("|---|---|---|---|---|");

    Watch watch = new Watch();
    Security security = Security.of(Snapshot.of(grid), Rules.DEFAULTS);
    List<Contingency> results = security.rank(outages, Cancellation.NEVER);
    watch.print("Contingency analysis", outages.size(), all.size());

    State base = security.state();
    int[] sample = every(stride * PLAIN_SAMPLE, all.size()).toArray();
    watch = new Watch();
    long solved = IntStream.of(sample).parallel().filter(k -> solves(grid, k, base)).count();
    watch.print("Plain load flows", sample.length, all.size());

    System.out.printf("%n%d of the plain load flows converged. The outages:%n", solved);
    for (Contingency.Status status : Contingency.Status.values()) {
      long count = results.stream().filter(each -> each.status() == status).count();
      System.out.println("  " + count + " " + status.code());
    }
  }

  private static IntStream every(int stride, int count) {
    return IntStream.iterate(0, k -> k < count, k -> k + stride);
  }

  private static boolean solves(Grid grid, int branch, State start) {
    Grid without = grid.withBranch(branch, grid.branch(branch).withStatus(false, false));
    return LoadFlow.solve(without, false, start).converged();
  }

  private static final class Watch {
    private final long wall = System.nanoTime();
    private final long cpu = cpuTime();

    private static long cpuTime() {
      return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    void print(String name, int count, int all) {
      double seconds = (System.nanoTime() - wall) / 1e9;
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %.1f | %.1f | %.0f |%n",
          name,
          count,
          seconds,
          (cpuTime() - cpu) / 1e6 / count,
          seconds * all / count);
    }
  }
}
