package org.truebus.core.diagnosis;

import java.util.BitSet;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.meter.MeterType;

/** The loads and generation that the case file gives each bus, in per unit. */
public final class CaseSchedule {
  /** Stands in for the mean load of a case that has none. */
  private static final double TYPICAL_LOAD = 0.1;

  private final double[] p;
  private final double[] q;
  private final BitSet loaded = new BitSet();
  private final BitSet generating = new BitSet();
  private final double totalLoad;

  public CaseSchedule(Grid grid) {
    p = new double[grid.busCount()];
    q = new double[grid.busCount()];
    double total = 0;
    for (Load load : grid.loads()) {
      p[load.bus()] -= load.p();
      q[load.bus()] -= load.q();
      loaded.set(load.bus());
      total += Math.abs(load.p());
    }
    totalLoad = total;
    for (Generator unit : grid.generators()) {
      p[unit.bus()] += unit.p();
      q[unit.bus()] += unit.q();
      generating.set(unit.bus());
    }
  }

  /** Generation minus load. */
  public double injection(int bus, MeterType power) {
    return power == MeterType.P ? p[bus] : q[bus];
  }

  public double apparentPower(int bus) {
    return Math.hypot(p[bus], q[bus]);
  }

  public boolean hasGenerator(int bus) {
    return generating.get(bus);
  }

  /** Whether a bus has no load and no generator in service. */
  public boolean isPassive(int bus) {
    return !loaded.get(bus) && !generating.get(bus);
  }

  public double meanLoad() {
    return totalLoad > 0 ? totalLoad / loaded.cardinality() : TYPICAL_LOAD;
  }
}
