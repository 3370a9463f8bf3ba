package org.truebus.core.diagnosis;

import java.util.List;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;

/**
 * A network and one scan of it, as they are taken to be. Immutable.
 *
 * @param scan with any zero injections and pseudo-meters after the given readings
 * @param rejected the readings that a common cause has made useless
 */
public record Case(Grid grid, Scan scan, List<BadMeter> rejected) {
  /** Copies the list, so that the case cannot change. */
  public Case {
    rejected = List.copyOf(rejected);
  }

  public static Case of(Grid grid, Scan scan) {
    return new Case(grid, scan, List.of());
  }

  /** This case on another network. Its buses and branches must keep their indices. */
  public Case with(Grid other) {
    return new Case(other, scan, rejected);
  }

  /** This case with other readings. Its meters must keep their indices. */
  public Case with(Scan other) {
    return new Case(grid, other, rejected);
  }

  /** This case without some readings, which are named as bad for one reason. */
  public Case rejecting(List<Integer> meters, String evidence) {
    Stream<BadMeter> more =
        meters.stream().map(i -> new BadMeter(i, Double.POSITIVE_INFINITY, evidence, Double.NaN));
    return new Case(grid, scan, Stream.concat(rejected.stream(), more).toList());
  }

  /** The ids of some meters. */
  public List<String> meterIds(List<Integer> meters) {
    return meters.stream().map(i -> scan.meter(i).id()).toList();
  }
}
