package org.truebus.estimator.lineflow.internal;

import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * The power readings at the branch ends. Terminal 2k is the from end of branch k, and 2k + 1 its to
 * end. Several meters of one quantity count as their weighted mean.
 */
final class Terminals {
  private final Topology topology;
  private final Scan scan;
  private final int[] meters;

  /** P and then Q, for each terminal. The weight is 0 without a reading, and infinite if exact. */
  private final double[] weights;

  private final double[] values;

  Terminals(Topology topology, Scan scan, IntStream candidates) {
    this.topology = topology;
    this.scan = scan;
    meters = candidates.filter(i -> isAtTerminal(scan.meter(i))).toArray();
    weights = new double[4 * topology.grid().branchCount()];
    values = new double[weights.length];
    for (int meter : meters) {
      int slot = slot(scan.meter(meter));
      double weight = 1 / (scan.sigma(meter) * scan.sigma(meter));
      weights[slot] += weight;
      double share = scan.sigma(meter) == 0 ? 1 : weight / weights[slot];
      values[slot] += share * (scan.value(meter) - values[slot]);
    }
  }

  private boolean isAtTerminal(Meter meter) {
    return meter.isFlow()
        && meter.type().isPower()
        && (topology.isSeries(meter.branch()) || topology.tie(meter.branch()) != Topology.NONE);
  }

  private int slot(Meter meter) {
    int end = topology.grid().branch(meter.branch()).from() == meter.bus() ? 0 : 1;
    return 4 * meter.branch() + 2 * end + (meter.type() == MeterType.P ? 0 : 1);
  }

  /** The meters that are part of a P/Q pair. */
  IntStream pairedMeters() {
    return IntStream.of(meters).filter(i -> isPaired(slot(scan.meter(i)) / 2));
  }

  /** Whether a branch has a P/Q pair at either end. */
  boolean hasPair(int branch) {
    return isPaired(2 * branch) || isPaired(2 * branch + 1);
  }

  /** Whether a branch has a reading of P (part 0) or of Q (part 1) at either end. */
  boolean reads(int branch, int part) {
    return weight(2 * branch, part) + weight(2 * branch + 1, part) > 0;
  }

  private boolean isPaired(int terminal) {
    return weight(terminal, 0) > 0 && weight(terminal, 1) > 0;
  }

  /** The weight of a terminal's P (part 0) or Q (part 1). */
  double weight(int terminal, int part) {
    return weights[2 * terminal + part];
  }

  /** Whether one weight cannot stand for both parts, since one alone is missing or exact. */
  boolean isSplit(int terminal) {
    double p = weight(terminal, 0);
    double q = weight(terminal, 1);
    return p > 0 != q > 0 || Double.isInfinite(p) != Double.isInfinite(q);
  }

  /** One over the mean variance of P and Q; 0 for a terminal that is split. */
  double pairWeight(int terminal) {
    return isSplit(terminal) ? 0 : 2 / (1 / weight(terminal, 0) + 1 / weight(terminal, 1));
  }

  /** The readings at a terminal less its flow at a state; 0 for a part that has no reading. */
  Complex mismatch(int terminal, BranchFlow flow) {
    double p = terminal % 2 == 0 ? flow.pFrom() : flow.pTo();
    double q = terminal % 2 == 0 ? flow.qFrom() : flow.qTo();
    return new Complex(
        weight(terminal, 0) > 0 ? values[2 * terminal] - p : 0,
        weight(terminal, 1) > 0 ? values[2 * terminal + 1] - q : 0);
  }
}
