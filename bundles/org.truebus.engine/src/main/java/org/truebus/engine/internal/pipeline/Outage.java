package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.diagnosis.DarkArea;
import org.truebus.engine.internal.diagnosis.DarkAreas;

/** A model in which the dark areas of one scan are cut off, and the findings that say so. */
record Outage(Grid grid, List<Finding> findings) {

  /**
   * Cuts off the areas for which the live side agrees. Where a failed remote unit sends zeros, its
   * neighbours still show the power that it takes.
   */
  static Optional<Outage> in(ScanSolver solver, Scan scan, Cancellation cancellation) {
    Grid recorded = solver.equations(scan).topology().grid();
    List<DarkArea> areas =
        new ArrayList<>(
            DarkAreas.in(solver.equations(scan), scan).stream()
                .filter(DarkArea::corroborated)
                .toList());
    while (!areas.isEmpty()) {
      Solution best =
          Stream.of(cutOff(recorded, areas, false), cutOff(recorded, areas, true))
              .distinct()
              .map(grid -> solver.on(grid).solve(scan, List.of(), cancellation))
              .min(Comparator.comparingDouble(Solution::cost))
              .orElseThrow();
      if (!best.isSolved()) {
        break;
      }
      if (!areas.removeIf(area -> contradicts(best, area))) {
        List<Finding> findings = areas.stream().map(a -> a.takenAsDead(recorded, scan)).toList();
        return Optional.of(new Outage(best.grid(), findings));
      }
    }
    return Optional.empty();
  }

  private static boolean contradicts(Solution solution, DarkArea area) {
    BitSet rim = new BitSet();
    for (int feed : area.feeds()) {
      rim.set(solution.grid().branch(feed).from());
      rim.set(solution.grid().branch(feed).to());
    }
    area.buses().forEach(rim::clear);
    Topology topology = solution.problem().topology();
    // One bad meter at the rim is likelier than several failed voltmeters behind it.
    int tolerated = area.voltmeters().size() > 1 ? 1 : 0;
    // An area that alone joins two live parts must be passing power on.
    return !rim.stream().allMatch(topology::isLive)
        || rim.stream().map(bus -> topology.island(topology.node(bus))).distinct().count() > 1
        || IntStream.concat(solution.troubled().stream(), solution.readingsOnIdleEquipment())
                .filter(i -> rim.get(solution.scan().meter(i).bus()))
                .count()
            > tolerated;
  }

  /**
   * The grid with the areas' feeds open and their sources gone.
   *
   * @param charged whether the feeds stay closed at their live ends
   */
  private static Grid cutOff(Grid grid, List<DarkArea> areas, boolean charged) {
    BitSet dead = new BitSet();
    areas.forEach(area -> area.buses().forEach(dead::set));
    List<Branch> branches = new ArrayList<>(grid.branches());
    for (DarkArea area : areas) {
      for (int feed : area.feeds()) {
        Branch branch = grid.branch(feed);
        boolean hangs = charged && branch.section().bFrom() + branch.section().bTo() != 0;
        branches.set(
            feed,
            branch.withStatus(hangs && !dead.get(branch.from()), hangs && !dead.get(branch.to())));
      }
    }
    List<Bus> buses = new ArrayList<>(grid.buses());
    dead.stream().forEach(bus -> buses.set(bus, demoted(grid.bus(bus))));
    List<Generator> running =
        grid.generators().stream().filter(unit -> !dead.get(unit.bus())).toList();
    return new Grid(
        grid.name(), grid.baseMva(), buses, branches, grid.loads(), grid.shunts(), running);
  }

  private static Bus demoted(Bus bus) {
    return bus.withRole(Bus.Role.PQ);
  }
}
