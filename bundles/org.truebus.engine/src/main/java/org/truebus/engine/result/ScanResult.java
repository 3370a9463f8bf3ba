package org.truebus.engine.result;

import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;

/**
 * All that was learnt from one scan. Immutable. The tables follow the order of the grid and the
 * scan.
 *
 * @noimplement Later releases may add methods.
 */
public interface ScanResult {

  /**
   * The network as it was solved: the {@link #recordedGrid} itself, unless statuses, taps or
   * corrections changed it. Buses and branches keep their indices. The second busbar of a split bus
   * follows the recorded buses.
   */
  Grid grid();

  /** The grid that the pipeline was given. */
  Grid recordedGrid();

  /** The statuses, taps and corrections by which the two grids differ. */
  List<NetworkChange> changes();

  /**
   * The estimate on {@link #grid}, if there is one. Where {@link #buses} has NaN, its numbers mean
   * nothing.
   */
  Optional<State> state();

  /**
   * The least-squares problem whose covariance the estimate has, if there is an estimate: the
   * readings that were used, with their sigmas and the model's error as they were found to be.
   */
  default Optional<Problem> problem() {
    return Optional.empty();
  }

  /**
   * The estimate as a load-flow case. It is worked out on each call.
   *
   * @throws org.truebus.core.plugin.RefusalException if there is no estimate, or the schedules of
   *     its unobservable areas cannot be fitted to it
   */
  SolvedCase solvedCase();

  /** Overloads, then voltages beyond limits, then unsupplied load; each worst first. */
  List<Violation> violations();

  /** The generators, loads and banks. */
  List<EquipmentResult> equipment();

  /** Generation, load and losses. They are worked out on each call. */
  Totals totals();

  /** The scan as it was given, followed by any zero injections and pseudo-meters that were used. */
  Scan scan();

  /** The id of the estimator. */
  String estimator();

  /** The id of the bad-data scheme. */
  String badDataScheme();

  Status status();

  /** The iterations to the first converged state, before any meter was set aside. */
  int iterations();

  /** How often the estimator factorized a matrix on the way to that state. */
  int factorizations();

  /** The sum of squared weighted residuals of the meters in use; NaN without an estimate. */
  double objective();

  /** The meters in use less the states that they determine. */
  int degreesOfFreedom();

  /** Empty without redundancy, and without an estimate. */
  Optional<ChiSquare> chiSquare();

  /** The normalized residual above which a meter was suspect. */
  double threshold();

  /**
   * The standard deviation of every R, X and B that was allowed for, in percent; 0 for an exact
   * model.
   */
  double modelError();

  /** The meters that were named as bad, in the order of the scan. */
  List<BadMeter> badMeters();

  /** The meters of {@link #scan} that were made from the case's schedule to fill gaps. */
  List<String> pseudoMeters();

  List<Finding> findings();

  Timing timing();

  List<BusResult> buses();

  List<BranchResult> branches();

  List<MeterResult> meters();
}
