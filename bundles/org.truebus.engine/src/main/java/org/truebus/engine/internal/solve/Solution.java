package org.truebus.engine.internal.solve;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;

/**
 * One scan, solved on one model of the network.
 *
 * @param offered the meters that the estimator chose, usable or not
 * @param findings those of the scheme
 * @param estimate the final state; its problem has the original readings, without the bad ones
 * @param rival another state that fits them as well
 */
public record Solution(
    BitSet offered,
    Omissions omissions,
    Estimate estimate,
    Optional<State> rival,
    List<BadMeter> badMeters,
    List<Finding> findings,
    double threshold,
    Tolerance tolerance) {
  /** With trouble at more meters than this, and this share of them, it has a common cause. */
  private static final int SEVERAL = 5;

  private static final double WIDESPREAD = 0.25;

  /** In pu. */
  private static final double COLLAPSED = 0.1;

  public Problem problem() {
    return estimate.problem();
  }

  public Observability seen() {
    return problem().observability();
  }

  public Scan scan() {
    return problem().scan();
  }

  public Grid grid() {
    return problem().grid();
  }

  public BitSet bad() {
    BitSet meters = new BitSet();
    badMeters.forEach(bad -> meters.set(bad.meter()));
    return meters;
  }

  /** The meters that look bad but were kept, as when it cannot be told which of them is. */
  public IntStream kept() {
    return isSolved() ? estimate.residuals().above(threshold) : IntStream.empty();
  }

  /** The readings that took part, whether or not they were then rejected. */
  public int readingCount() {
    return problem().inUseCount() + badMeters.size();
  }

  /** Whether so many meters cannot each have a fault of their own. */
  public boolean isWidespread(long meters) {
    return meters > Math.max(SEVERAL, WIDESPREAD * readingCount());
  }

  /** Whether there is a state to report. */
  public boolean isSolved() {
    return estimate.converged() && problem().inUseCount() > 0;
  }

  /**
   * This solution, or a failure if its state means nothing. Trouble that is only local leaves the
   * rest of the state good.
   *
   * @param screened whether the readings were searched for bad ones
   */
  public Solution unlessAbsurd(boolean screened) {
    if (!isSolved()) {
      return this;
    }
    if (!estimate.state().isRealistic()
        && (hasCollapsed() || screened && isWidespread(badMeters.size() + kept().count()))) {
      return failed("the best fit has voltages that no working network has");
    }
    return screened
            && badMeters.size() > SEVERAL
            && (isWidespread(kept().count()) || isMostlyNonsense())
        ? failed("no state fits the readings, even without the worst of them")
        : this;
  }

  /**
   * Whether most readings were found off by more than their own size. Some of the rest will then
   * agree by chance.
   */
  private boolean isMostlyNonsense() {
    List<BadMeter> judged =
        badMeters.stream().filter(bad -> Double.isFinite(bad.statistic())).toList();
    long wild =
        judged.stream()
            .filter(
                bad ->
                    Math.abs(scan().value(bad.meter()) - bad.shouldRead())
                        > Math.abs(bad.shouldRead()))
            .count();
    return 2 * judged.size() > readingCount() && 2 * wild > judged.size();
  }

  private boolean hasCollapsed() {
    return IntStream.range(0, grid().busCount())
        .filter(seen()::knowsMagnitude)
        .allMatch(bus -> estimate.state().vm(bus) < COLLAPSED);
  }

  private Solution failed(String reason) {
    Estimate last = Estimate.diverged(problem(), estimate.state(), estimate.iterations(), reason);
    return new Solution(
        offered, omissions, last, Optional.empty(), badMeters, List.of(), threshold, tolerance);
  }
}
