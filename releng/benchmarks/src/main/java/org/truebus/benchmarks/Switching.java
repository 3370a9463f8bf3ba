package org.truebus.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.LongStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;

/**
 * The cost of a scan after a breaker has moved, and the memory of a series in which one moves in
 * every scan: Switching SHARED [NETWORK [MEMORY-NETWORK [SCANS]]].
 */
public final class Switching {
  private static final int WARM_UP = 15;
  private static final int ROUNDS = 31;
  private static final int READINGS_OF_THE_HEAP = 10;

  /** The series keeps so many branches open, so that a state seldom comes twice. */
  private static final int OPEN_BRANCHES = 3;

  private final Workload work;
  private final Pipeline pipeline;
  private final Random random = new Random(1);
  private final Deque<Integer> open = new ArrayDeque<>();
  private final double[] sigmas;
  private final State start;
  private Grid actual;
  private double[] exact;

  private Switching(Workload work) {
    this.work = work;
    actual = work.grid();
    pipeline = Workload.TRUEBUS.pipeline(actual, "wls").build();
    sigmas = work.first().sigmas();
    start = LoadFlow.solve(actual).state();
    exact = MeterEquations.of(actual, work.first().meters()).readings(start);
  }

  public static void main(String[] arguments) throws IOException {
    Path shared = Path.of(arguments[0]);
    String network = arguments.length > 1 ? arguments[1] : "9241pegase";
    String forMemory = arguments.length > 2 ? arguments[2] : "1354pegase";
    int scans = arguments.length > 3 ? Integer.parseInt(arguments[3]) : 10_000;
    new Switching(Workload.of(shared, network)).time(network);
    new Switching(Workload.of(shared, forMemory)).memory(forMemory, scans);
  }

  /** Each round is a scan after a breaker has moved, one to settle, and an ordinary one. */
  private void time(String network) {
    double[] switched = new double[ROUNDS];
    double[] ordinary = new double[ROUNDS];
    for (int round = -WARM_UP; round < ROUNDS; round++) {
      List<Indication> said = List.of(openABranch());
      switched[Math.max(0, round)] = milliseconds(scan(said));
      milliseconds(scan(List.of()));
      ordinary[Math.max(0, round)] = milliseconds(scan(List.of()));
    }
    System.out.printf(
        "case%s: milliseconds for a whole scan; the median of %d.%n", network, ROUNDS);
    System.out.printf(
        Locale.ROOT,
        "ordinary %.1f, after a breaker has moved %.1f: %.2f ordinary scans%n",
        median(ordinary),
        median(switched),
        median(switched) / median(ordinary));
  }

  private void memory(String network, int scans) {
    System.out.printf("case%s: the heap in use after a full collection.%n", network);
    for (int scan = 1; scan <= scans; scan++) {
      List<Indication> said = new ArrayList<>(List.of(openABranch()));
      if (open.size() > OPEN_BRANCHES) {
        said.add(closeTheOldest());
      }
      milliseconds(scan(said));
      if (scan % Math.max(1, scans / READINGS_OF_THE_HEAP) == 0) {
        // The serial collector leaves some garbage in place in three full collections of four.
        long used =
            LongStream.generate(Switching::heapAfterCollection).limit(4).min().orElseThrow();
        System.out.printf(Locale.ROOT, "%6d scans %8.1f MB%n", scan, used / 1e6);
      }
    }
    Reference.reachabilityFence(pipeline);
  }

  private static long heapAfterCollection() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** Opens a branch at random that the network can spare. */
  private Indication openABranch() {
    while (true) {
      int k = random.nextInt(actual.branchCount());
      if (actual.branch(k).closed() && tryBranch(k, false)) {
        open.add(k);
        return Indication.ofBranch("s" + k, Indication.Kind.STATUS, k, 0);
      }
    }
  }

  private Indication closeTheOldest() {
    int k = open.remove();
    if (!tryBranch(k, true)) {
      throw new IllegalStateException("the load flow fails when branch " + k + " closes");
    }
    return Indication.ofBranch("s" + k, Indication.Kind.STATUS, k, 1);
  }

  private boolean tryBranch(int k, boolean closed) {
    Grid next = actual.withBranch(k, actual.branch(k).withStatus(closed, closed));
    Topology topology = Topology.of(next);
    if (topology.nodeCount() != start.topology().nodeCount()
        || topology.islandCount() != start.topology().islandCount()) {
      return false;
    }
    LoadFlow flow = LoadFlow.solve(next, false, start);
    if (!flow.converged() || !flow.state().isRealistic()) {
      return false;
    }
    actual = next;
    exact = MeterEquations.of(topology, work.first().meters()).readings(flow.state());
    return true;
  }

  private Scan scan(List<Indication> said) {
    double[] values = new double[exact.length];
    Arrays.setAll(values, i -> exact[i] + sigmas[i] * random.nextGaussian());
    return work.first().withValues(values).withIndications(said);
  }

  private double milliseconds(Scan scan) {
    long began = System.nanoTime();
    ScanResult result = pipeline.estimate(scan);
    double taken = (System.nanoTime() - began) / 1e6;
    if (result.status() != Status.SOLVED) {
      throw new IllegalStateException("not solved: " + result.findings());
    }
    return taken;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
