package org.truebus.estimator.lineflow.internal;

import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;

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

  boolean hasReading(int branch) {
    return weight(2 * branch) + weight(2 * branch + 1) > 0;
  }

  boolean isPaired(int terminal) {
    return weights[2 * terminal] > 0 && weights[2 * terminal + 1] > 0;
  }

  /** One over the mean variance of P and Q, or over the variance of the one that is read. */
  double weight(int terminal) {
    double p = weights[2 * terminal];
    double q = weights[2 * terminal + 1];
    return isPaired(terminal) ? 2 / (1 / p + 1 / q) : p + q;
  }

  /** The reading less a computed power. A part without a reading is taken to be as computed. */
  Complex mismatch(int terminal, double p, double q) {
    return new Complex(
        weights[2 * terminal] > 0 ? values[2 * terminal] - p : 0,
        weights[2 * terminal + 1] > 0 ? values[2 * terminal + 1] - q : 0);
  }

  /** Refuses a pair that is half exact, which one weight cannot express. */
  void requireWholeConstraints() {
    for (int meter : meters) {
      int terminal = slot(scan.meter(meter)) / 2;
      if (scan.sigma(meter) == 0 && Double.isFinite(weight(terminal))) {
        String id = scan.meter(meter).id();
        throw new RefusalException(
            ("line-flow gives the P and Q of a branch end one weight, so meter %s cannot be exact"
                    + " while its partner is not. Make both exact, give it a sigma, or use wls")
                .formatted(id));
      }
    }
  }
}
