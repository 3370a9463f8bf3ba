package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/** The buses of a grid at which no power enters or leaves. */
public final class ZeroInjections {
  private final Grid grid;
  private final BitSet buses = new BitSet();
  private final Extension extension = new Extension("zero");

  /**
   * The star points, junctions and bare busbars, and if they are wanted all buses without load or
   * generator.
   */
  public ZeroInjections(Grid grid, boolean atPassiveBuses) {
    this.grid = grid;
    CaseSchedule schedule = new CaseSchedule(grid);
    BitSet busbars = withBaysOnly(grid);
    for (int bus = 0; bus < grid.busCount(); bus++) {
      Bus.Role role = grid.bus(bus).role();
      boolean passive =
          (atPassiveBuses || busbars.get(bus))
              && role != Bus.Role.REFERENCE
              && schedule.isPassive(bus);
      buses.set(bus, passive || role == Bus.Role.STAR_POINT);
    }
  }

  /** The busbars of a node-breaker model, which has a bay for all that they feed. */
  private static BitSet withBaysOnly(Grid grid) {
    BitSet bays = new BitSet();
    BitSet others = new BitSet();
    for (Branch branch : grid.branches()) {
      for (int bus : new int[] {branch.from(), branch.to()}) {
        if (branch.kind() != Branch.Kind.SWITCH) {
          others.set(bus);
        } else if (grid.bus(branch.farBus(bus)).junction()) {
          bays.set(bus);
        }
      }
    }
    bays.andNot(others);
    return bays;
  }

  /** The scan, followed by each exact zero injection that it does not hold already. */
  public Scan addTo(Scan scan) {
    if (buses.isEmpty()) {
      return scan;
    }
    BitSet held = new BitSet();
    for (int i = 0; i < scan.size(); i++) {
      Meter meter = scan.meter(i);
      if (meter.isInjection() && scan.sigma(i) == 0 && !scan.isLost(i)) {
        held.set(2 * meter.bus() + (meter.type() == MeterType.P ? 0 : 1));
      }
    }
    List<Meter> zeros = new ArrayList<>();
    for (int bus = buses.nextSetBit(0); bus >= 0; bus = buses.nextSetBit(bus + 1)) {
      for (int part = 0; part < 2; part++) {
        if (!held.get(2 * bus + part)) {
          zeros.add(extension.atBus(grid, part == 0 ? MeterType.P : MeterType.Q, bus));
        }
      }
    }
    return extension.of(scan, zeros, new double[zeros.size()], new double[zeros.size()]);
  }
}
