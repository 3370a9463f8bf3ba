package org.truebus.engine.internal.solve;

import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.MeterType;

/** Tells the scans that PMUs alone deliver. */
public final class PhasorScans {
  private PhasorScans() {}

  /** Whether only voltage phasors, currents and exact zeros are in use. */
  public static boolean isLinear(Problem problem) {
    int[] counts = new int[MeterType.values().length];
    for (int i = 0; i < problem.meterCount(); i++) {
      if (problem.isInUse(i)) {
        MeterType type = problem.meter(i).type();
        if (type.isPower() && !(problem.isExact(i) && problem.value(i) == 0)) {
          return false;
        }
        counts[type.ordinal()]++;
      }
    }
    return counts[MeterType.V.ordinal()] == counts[MeterType.VA.ordinal()]
        && counts[MeterType.P.ordinal()] == counts[MeterType.Q.ordinal()]
        && counts[MeterType.VA.ordinal()] > 0;
  }
}
