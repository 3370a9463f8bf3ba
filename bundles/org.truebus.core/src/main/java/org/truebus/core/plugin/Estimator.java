package org.truebus.core.plugin;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * A method of state estimation, for the extension point {@code org.truebus.engine.estimators}. It
 * has a public constructor without arguments and no state of its own; that is kept by its sessions.
 *
 * <p>Topology, observability, statistics and reports are done for it: it is given only problems
 * that can be solved.
 */
public interface Estimator {

  /** The options that it understands. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** The meter types that it can use. Others are reported as unused. */
  default Set<MeterType> meterTypes() {
    return EnumSet.allOf(MeterType.class);
  }

  /** The types without which it cannot work. A study of all estimators then leaves it out. */
  default Set<MeterType> neededTypes() {
    return Set.of();
  }

  /**
   * The equations that it solves. Its problems come under this model, and so are its observability,
   * residuals and results judged.
   */
  default FlowModel flowModel(Settings settings) {
    return FlowModel.AC;
  }

  /** The id of the bad-data scheme to use when the user names none. */
  default String defaultScheme() {
    return "largest-residual";
  }

  /** True for a filter: one whose state depends on the scans before, and not only on the last. */
  default boolean isFilter() {
    return false;
  }

  /** True if, with these settings, the same meters listed in another order give another state. */
  default boolean dependsOnMeterOrder(Settings settings) {
    return false;
  }

  /**
   * Starts a series of scans.
   *
   * @throws RefusalException if the settings are wrong
   */
  Session open(Settings settings);

  /** The estimator's work on one series, on one thread. */
  @FunctionalInterface
  interface Session {

    /**
     * Estimates the state. A scan may be estimated many times, with other meters set aside, so what
     * a filter remembers must change only in {@link #accept}. From call to call the meters may
     * change, and so may the grid's parameters and its switching.
     *
     * @return a diverged estimate, and not an exception, if the iteration fails
     * @throws RefusalException if the method cannot work on this network or these meters
     */
    Estimate estimate(Problem problem, Cancellation cancellation);

    /**
     * Ends a scan. It is not called for one that failed, so the series goes on from the last good
     * state.
     *
     * @param estimate a converged estimate: one that this session returned, with its {@link
     *     Estimate#memo}, unless a scheme or the engine found a better state
     */
    default void accept(Estimate estimate) {}

    /**
     * Between two scans, puts what it remembers into a memory, so that a stored scan can be
     * estimated again to the same answer. A session that remembers nothing need not.
     */
    default void save(Memory memory) {}

    /** Takes up the series where another session {@link #save saved} it. */
    default void restore(Memory memory) {}

    /**
     * Chooses the meters to use, before observability is decided.
     *
     * @param available the indices of the readings whose types the estimator declares
     * @return those indices, or some of them
     */
    default BitSet select(MeterEquations equations, Scan scan, BitSet available) {
      return available;
    }
  }
}
