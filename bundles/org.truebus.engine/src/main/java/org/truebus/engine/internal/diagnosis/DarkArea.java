package org.truebus.engine.internal.diagnosis;

import java.util.List;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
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
 */
public record DarkArea(
    List<Integer> buses,
    List<Integer> feeds,
    List<Integer> voltmeters,
    List<Integer> upstream,
    boolean corroborated) {

  /** The finding of a result that takes the buses as dead. */
  public Finding takenAsDead(Grid grid, Scan scan) {
    return finding(grid, scan, " This result takes it so; the network file is unchanged.");
  }

  /** The finding of a result that has rejected the voltmeters instead. */
  public Finding takenAsLive(Grid grid, Scan scan) {
    return finding(
        grid, scan, " This result keeps the power on, and takes zero volts as bad data.");
  }

  /** The finding of a check, which has no result. */
  public Finding suspected(Grid grid, Scan scan) {
    return finding(grid, scan, "");
  }

  private Finding finding(Grid grid, Scan scan, String outcome) {
    List<String> meters = voltmeters.stream().map(i -> scan.meter(i).id()).toList();
    String message =
        "The voltage at %s and the power nearby read zero, so %s may be open and %s dead.%s"
            .formatted(
                Names.meters(meters),
                Names.branches(grid, feeds),
                Names.buses(ids(grid, buses)),
                outcome);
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
