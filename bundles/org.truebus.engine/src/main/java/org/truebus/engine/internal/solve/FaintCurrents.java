package org.truebus.engine.internal.solve;

import java.util.BitSet;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * Currents that are lost in their meters' noise. Such a magnitude fits a whole ring of phasors
 * around zero, along which an iteration can creep for hundreds of steps.
 */
public final class FaintCurrents {
  /** In sigmas. */
  private static final double FAINT = 3;

  private FaintCurrents() {}

  /** Their magnitudes and angles, among some meters. */
  public static BitSet among(BitSet meters, MeterEquations equations, Scan scan) {
    BitSet faint = (BitSet) meters.clone();
    faint.andNot(Observability.available(equations, scan));
    meters.stream()
        .filter(i -> scan.meter(i).type() == MeterType.I && scan.value(i) < FAINT * scan.sigma(i))
        .forEach(faint::set);
    return faint;
  }
}
