package org.truebus.engine.internal.pipeline;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.diagnosis.NoiseLevel;
import org.truebus.engine.internal.diagnosis.ZeroVoltages;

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

  private static final int FEW = 60;

  /** Of the errors that a scheme left in use, so many are priced as bad meters. */
  private static final int MOST_KEPT = 50;

  /** With trouble at more meters than this, and this share of them, it has a common cause. */
  private static final int SEVERAL = 5;

  private static final double WIDESPREAD = 0.2;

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

  /** The meters that look bad but were kept, as when it cannot be told which of them is. */
  IntStream kept() {
    return isSolved() ? estimate.residuals().above(threshold) : IntStream.empty();
  }

  /** The meters that are bad, or look it. */
  BitSet troubled() {
    BitSet meters = bad();
    kept().forEach(meters::set);
    return meters;
  }

  /** The readings that took part, whether or not they were then rejected. */
  int readingCount() {
    return problem().inUseCount() + badMeters.size();
  }

  /** Whether so many meters cannot each have a fault of their own. */
  boolean isWidespread(long meters) {
    return meters > Math.max(SEVERAL, WIDESPREAD * readingCount());
  }

  /**
   * This solution, or a failure if its state means nothing. Trouble that is only local leaves the
   * rest of the state good.
   *
   * @param screened whether the readings were searched for bad ones
   */
  Solution unlessAbsurd(boolean screened) {
    if (!isSolved()) {
      return this;
    }
    State state = estimate.state();
    if (!state.isRealistic()
        && (hasCollapsed() || screened && isWidespread(troubled().cardinality()))) {
      return failed("the best fit has voltages that no working network has");
    }
    return screened && badMeters.size() > SEVERAL && isWidespread(kept().count())
        ? failed("no state fits the readings, even without the worst of them")
        : this;
  }

  private boolean hasCollapsed() {
    return IntStream.range(0, grid().busCount())
        .filter(seen()::knowsMagnitude)
        .allMatch(bus -> estimate.state().vm(bus) < ZeroVoltages.OFF);
  }

  private Solution failed(String reason) {
    Estimate last = Estimate.diverged(problem(), estimate.state(), estimate.iterations(), reason);
    return new Solution(offered, first, last, badMeters, List.of(), threshold);
  }

  /** The meters which show that an open branch or a dead bus is not idle. */
  IntStream readingsOnIdleEquipment() {
    return problem()
        .metersNotInUse()
        .filter(i -> !problem().equations().isEnergized(i) && !scan().meter(i).type().isAngle())
        .filter(i -> Math.abs(scan().value(i)) > threshold * scan().sigma(i));
  }

  /** Whether the misfit is spread too widely for a few branches to be its cause. */
  boolean isWidelyWrong() {

    return badMeters.size() > Math.max(FEW, scan().size() / 50) || NoiseLevel.of(estimate) > 1;
  }

  /** Whether there is a state to report. */
  boolean isSolved() {
    return estimate.converged() && problem().inUseCount() > 0;
  }

  /**
   * How badly the model explains the readings, in units of the objective. A reading that is
   * rejected, or that contradicts an open branch, costs the threshold squared. So does an error
   * that was kept, since one bad meter would explain it, even if it cannot be told which.
   */
  double cost() {
    if (!isSolved()) {
      return Double.POSITIVE_INFINITY;
    }
    double price = threshold * threshold;
    double cost = estimate.residuals().objective() + problem().freeStateCount();
    Suspects kept = Suspects.above(estimate.residuals(), threshold, MOST_KEPT);
    while (kept.largest() > threshold) {
      cost -= kept.largest() * kept.largest() - price;
      kept.removeWorst();
    }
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
