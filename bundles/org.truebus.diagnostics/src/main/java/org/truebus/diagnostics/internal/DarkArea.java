package org.truebus.diagnostics.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;

/**
 * Connected buses that the model has live, but whose meters show neither voltage nor power.
 *
 * @param feeds the closed branches that join them to the rest
 * @param voltmeters those that read zero
 * @param upstream the buses beyond the feeds that show no life either, and may be behind the break
 * @param corroborated whether more than one failed voltmeter is needed to explain it away
 * @param charged whether the feeds are still closed at their live ends
 */
record DarkArea(
    List<Integer> buses,
    List<Integer> feeds,
    List<Integer> voltmeters,
    List<Integer> upstream,
    boolean corroborated,
    boolean charged)
    implements Hypothesis {
  /** With the feeds open at both ends and, if the meters could tell, at one. */
  Stream<DarkArea> variants(Grid grid) {
    return feeds.stream().map(grid::branch).anyMatch(DarkArea::hasCharging)
        ? Stream.of(this, new DarkArea(buses, feeds, voltmeters, upstream, corroborated, true))
        : Stream.of(this);
  }

  private static boolean hasCharging(Branch branch) {
    return branch.section().bFrom() + branch.section().bTo() != 0;
  }

  @Override
  public double price(double badMeter, double amount) {
    return corroborated ? Prices.OUTAGE * badMeter : badMeter + Prices.UNCONFIRMED_OUTAGE;
  }

  /** Opens the feeds, and takes the area's sources away. */
  @Override
  public Case apply(Case before, double amount) {
    Grid grid = before.grid();
    Set<Integer> dead = Set.copyOf(buses);
    List<Branch> branches = new ArrayList<>(grid.branches());
    for (int feed : feeds) {
      Branch branch = grid.branch(feed);
      boolean hangs = charged && hasCharging(branch);
      branches.set(
          feed,
          branch.withStatus(
              hangs && !dead.contains(branch.from()), hangs && !dead.contains(branch.to())));
    }
    List<Bus> demoted = new ArrayList<>(grid.buses());
    buses.forEach(bus -> demoted.set(bus, grid.bus(bus).withRole(Bus.Role.PQ)));
    Set<Equipment> off = new HashSet<>(grid.outOfService());
    grid.generators().stream().filter(unit -> dead.contains(unit.bus())).forEach(off::add);
    return before.with(
        grid.withBranches(branches)
            .withBuses(demoted)
            .withEquipment(grid.equipment(), each -> !off.contains(each)));
  }

  @Override
  public Finding finding(Case before, double amount, double sigma) {
    Grid grid = before.grid();
    List<String> meters = before.meterIds(voltmeters);
    String message =
        "The voltage at %s and the power nearby read zero, so %s may be open and %s dead."
            .formatted(
                Names.meters(meters), Names.branches(grid, feeds), Names.buses(ids(grid, buses)));
    if (!upstream.isEmpty()) {
      message += " The break may also cut off " + Names.buses(ids(grid, upstream)) + ".";
    }
    return Finding.of(Kind.TOPOLOGY, Subject.BRANCH, grid.branch(feeds.get(0)).id(), message)
        .withMeters(meters);
  }

  private static List<String> ids(Grid grid, List<Integer> buses) {
    return buses.stream().map(bus -> grid.bus(bus).id()).toList();
  }
}
