package org.truebus.contingency;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;

/**
 * An operating point, and how well it is known. It is plain data, which can be sent to another
 * machine.
 *
 * @param grid whose load flow is the operating point
 * @param readings those from which it was estimated; without any there are no probabilities
 * @param modelError the standard deviation of every R, X and B, as a share of its value
 * @param strayLoads the ids of the loads that only stand for what the estimate left over at buses
 *     without any. Cutting them off loses no load.
 */
public record Snapshot(
    Grid grid, List<Reading> readings, double modelError, Set<String> strayLoads) {

  /**
   * A meter that was used.
   *
   * @param sigma in per unit or radians
   * @param real false for a zero injection or a pseudo-meter
   */
  public record Reading(Meter meter, double sigma, boolean real) {}

  /** Copies the collections, so that the snapshot cannot change. */
  public Snapshot {
    readings = List.copyOf(readings);
    strayLoads = Set.copyOf(strayLoads);
  }

  /** The load flow of a grid's own schedule. */
  public static Snapshot of(Grid grid) {
    return new Snapshot(grid, List.of(), 0, Set.of());
  }

  /**
   * An estimate.
   *
   * @throws org.truebus.core.plugin.RefusalException if the result has no solved case
   */
  public static Snapshot of(ScanResult result) {
    return of(result, result.solvedCase());
  }

  /** An estimate whose solved case is at hand. */
  public static Snapshot of(ScanResult result, SolvedCase solved) {
    Problem problem = result.problem().orElseThrow();
    Set<String> pseudo = new HashSet<>(result.pseudoMeters());
    List<Reading> readings = new ArrayList<>();
    for (int i : problem.metersInUse().toArray()) {
      boolean real = !problem.isExact(i) && !pseudo.contains(problem.meter(i).id());
      readings.add(new Reading(problem.meter(i), problem.sigma(i), real));
    }
    Set<String> stray = new HashSet<>();
    solved.grid().loads().forEach(load -> stray.add(load.id()));
    result.grid().loads().forEach(load -> stray.remove(load.id()));
    return new Snapshot(solved.grid(), readings, problem.modelError().sigma(), stray);
  }

  public boolean isEstimated() {
    return !readings.isEmpty();
  }
}
