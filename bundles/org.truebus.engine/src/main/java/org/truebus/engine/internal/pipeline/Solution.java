package org.truebus.engine.internal.pipeline;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;

/**
 * One scan, solved on one model of the network.
 *
 * @param offered the meters that the estimator chose, usable or not
 * @param first the estimate that the bad-data scheme was given
 * @param estimate the final state; its problem has the original readings, without the bad ones
 */
record Solution(
    BitSet offered,
    Estimate first,
    Estimate estimate,
    List<BadMeter> badMeters,
    List<Finding> findings,
    double threshold) {

  Problem problem() {
    return estimate.problem();
  }

  Observability seen() {
    return problem().observability();
  }

  Scan scan() {
    return problem().scan();
  }

  Grid grid() {
    return problem().grid();
  }

  BitSet bad() {
    BitSet meters = new BitSet();
    badMeters.forEach(bad -> meters.set(bad.meter()));
    return meters;
  }

  /** The meters which show that an open branch or a dead bus is not idle. */
  IntStream readingsOnIdleEquipment() {
    return problem()
        .metersNotInUse()
        .filter(i -> !problem().equations().isEnergized(i) && !scan().meter(i).type().isAngle())
        .filter(i -> Math.abs(scan().value(i)) > threshold * scan().sigma(i));
  }

  /** Whether there is a state to report. */
  boolean isSolved() {
    return estimate.converged() && problem().inUseCount() > 0;
  }

  /**
   * How badly the model explains the readings, in units of the objective. A reading that is
   * rejected, or that contradicts an open branch, costs the threshold squared.
   */
  double cost() {
    if (!isSolved()) {
      return Double.POSITIVE_INFINITY;
    }
    double price = threshold * threshold;
    double cost = estimate.residuals().objective() + problem().freeStateCount();
    BitSet bad = bad();
    for (int i = 0; i < scan().size(); i++) {
      if (bad.get(i)) {
        cost += price;
      } else if (!scan().isLost(i) && !problem().isInUse(i)) {
        double size = scan().value(i) == 0 ? 0 : scan().value(i) / scan().sigma(i);
        boolean idle = !problem().equations().isEnergized(i) && !scan().meter(i).type().isAngle();
        cost += idle ? Math.min(price, size * size) : 1;
      }
    }
    return cost;
  }
}
