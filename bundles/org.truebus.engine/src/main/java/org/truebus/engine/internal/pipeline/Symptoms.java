package org.truebus.engine.internal.pipeline;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.BadMeter;

/** Where the bad meters of a solution sit, and which branches could be their common cause. */
final class Symptoms {
  /** A residual this far under the threshold is still a hint, beside one that is over it. */
  private static final double HINT = 1.5;

  /** The first estimate is distorted by the very error, so its evidence gets some leeway. */
  private static final double LEEWAY = 0.9;

  private final Solution solution;
  private final Grid grid;
  private final Topology topology;

  /** By place, buses first and then branches: the bad meters, and those that nearly are. */
  private final int[] bad;

  private final int[] hints;

  /** By place, the most that removing one of its meters would gain at the first estimate. */
  private final double[] worst;

  Symptoms(Solution solution) {
    this.solution = solution;
    grid = solution.grid();
    topology = solution.problem().topology();
    bad = new int[grid.busCount() + grid.branchCount()];
    hints = new int[bad.length];
    worst = new double[bad.length];

    for (BadMeter named : solution.badMeters()) {
      int place = place(named.meter());
      bad[place]++;
      if (solution.first().problem().isInUse(named.meter())) {
        double size = solution.first().residuals().normalized(named.meter());
        worst[place] = size * size > worst[place] ? size * size : worst[place];
      }
    }
    solution.readingsOnIdleEquipment().forEach(i -> bad[place(i)]++);
    solution
        .estimate()
        .residuals()
        .above(solution.threshold() - HINT)
        .forEach(i -> hints[place(i)]++);
  }

  private int place(int index) {
    Meter meter = solution.scan().meter(index);
    return meter.isFlow() ? grid.busCount() + meter.branch() : meter.bus();
  }

  /** The branches with two or more signs of trouble, worst first; one bad meter explains itself. */
  List<Integer> suspectBranches(int most) {
    return IntStream.range(0, grid.branchCount())
        .filter(k -> own(k, bad) + own(k, hints) > 0 || topology.tie(k) != Topology.NONE)
        .filter(k -> signs(k) > 2)
        .boxed()
        .sorted(Comparator.comparingInt(k -> -signs(k)))
        .filter(k -> !topology.isSeries(k) || couldExplain(k))
        .limit(most)
        .toList();
  }

  /** Twice the bad meters on a branch or beside it, plus the hints on it. */
  private int signs(int branch) {
    return 2 * nearbyBad(branch) + own(branch, hints);
  }

  private int own(int index, int[] counts) {
    Branch branch = grid.branch(index);
    return counts[grid.busCount() + index] + counts[branch.from()] + counts[branch.to()];
  }

  boolean hasBadFlow(int branch) {
    return bad[grid.busCount() + branch] > 0;
  }

  int nearbyBad(int branch) {
    return around(branch).map(place -> bad[place]).sum();
  }

  /** The ends of a branch, and the buses one step from them. */
  IntStream busesAround(int branch) {
    return around(branch).filter(place -> place < grid.busCount());
  }

  /** The places on a branch, and one step from it. */
  private IntStream around(int index) {
    IntStream.Builder places = IntStream.builder().add(grid.busCount() + index);
    for (int bus : new int[] {grid.branch(index).from(), grid.branch(index).to()}) {
      places.add(bus);
      for (int k = 0; k < topology.degree(bus); k++) {
        int beside = topology.branchAt(bus, k);
        if (beside != index) {
          places.add(grid.busCount() + beside).add(grid.branch(beside).farBus(bus));
        }
      }
    }
    return places.build().distinct();
  }

  /**
   * Whether stray power along a branch fits the first residuals as well as any one meter near it.
   */
  private boolean couldExplain(int branch) {
    double bar = around(branch).mapToDouble(place -> worst[place]).max().orElseThrow();
    return StrayPower.gainBound(solution.first().residuals(), branch) > LEEWAY * bar;
  }
}
