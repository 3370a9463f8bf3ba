package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.diagnosis.Failures;

/**
 * An exact reading is always met, so a wrong one, such as a zero injection at a bus that has a load
 * after all, makes the healthy meters around it look bad. This finds such readings, by solving the
 * scan once more with the doubtful ones as ordinary meters.
 */
final class ExactReadings {
  private ExactReadings() {}

  /** One finding for each exact reading that explains the trouble better than bad meters do. */
  static List<Finding> contradicted(Solution solution, Function<Scan, Solution> solver) {
    Scan scan = solution.scan();
    if (solution.problem().metersInUse().noneMatch(i -> isExact(scan, i))) {
      return List.of();
    }
    int[] doubtful = besideTrouble(solution);
    if (doubtful.length == 0) {
      return List.of();
    }
    double[] sigmas = scan.sigmas();
    double finest = finestSigma(solution);
    Arrays.stream(doubtful).forEach(i -> sigmas[i] = finest);
    Solution relaxed = solver.apply(scan.withSigmas(sigmas));
    List<Finding> findings = new ArrayList<>();
    if (relaxed.cost() < solution.cost() - ModelErrors.MARGIN) {
      BitSet cleared = solution.troubled();
      cleared.andNot(relaxed.troubled());
      for (BadMeter bad : relaxed.badMeters()) {
        if (isExact(scan, bad.meter()) && !Double.isNaN(bad.shouldRead())) {
          findings.add(Failures.wrongExactReading(solution.problem(), bad, cleared));
        }
      }
    }
    return findings;
  }

  private static boolean isExact(Scan scan, int meter) {
    return scan.sigma(meter) == 0;
  }

  /** The exact meters with two or more troubled meters at their bus and its neighbours. */
  private static int[] besideTrouble(Solution solution) {
    Scan scan = solution.scan();
    Topology topology = solution.problem().topology();
    int[] signs = new int[solution.grid().busCount()];
    solution.troubled().stream()
        .map(i -> scan.meter(i).bus())
        .flatMap(bus -> neighbourhood(topology, bus))
        .forEach(bus -> signs[bus]++);
    return solution
        .problem()
        .metersInUse()
        .filter(i -> isExact(scan, i) && signs[scan.meter(i).bus()] > 1)
        .toArray();
  }

  private static IntStream neighbourhood(Topology topology, int bus) {
    IntStream beside =
        IntStream.range(0, topology.degree(bus))
            .map(k -> topology.grid().branch(topology.branchAt(bus, k)).farBus(bus));
    return IntStream.concat(IntStream.of(bus), beside).distinct();
  }

  /** The least sigma of a noisy meter, of which a troubled solution has at least one. */
  private static double finestSigma(Solution solution) {
    Scan scan = solution.scan();
    return IntStream.range(0, scan.size())
        .filter(i -> !scan.isLost(i) && !isExact(scan, i))
        .mapToDouble(scan::sigma)
        .min()
        .orElseThrow();
  }
}
