package org.truebus.workbench.internal.service;

import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Timing;
import org.truebus.engine.result.Totals;
import org.truebus.engine.result.Violation;

/**
 * A result as its JSON gives it. That has every table, but not the solution behind them: there is
 * no state, the grid is the one on record, and the sigmas of the scan are placeholders.
 */
record ServedResult(
    Grid grid,
    Scan scan,
    String estimator,
    String badDataScheme,
    Status status,
    int iterations,
    int factorizations,
    double objective,
    int degreesOfFreedom,
    Optional<ChiSquare> chiSquare,
    double threshold,
    double modelError,
    List<BadMeter> badMeters,
    List<String> pseudoMeters,
    List<Finding> findings,
    Timing timing,
    Totals totals,
    List<Violation> violations,
    List<NetworkChange> changes,
    List<BusResult> buses,
    List<BranchResult> branches,
    List<MeterResult> meters,
    List<EquipmentResult> equipment)
    implements ScanResult {
  @Override
  public Grid recordedGrid() {
    return grid;
  }

  @Override
  public Optional<State> state() {
    return Optional.empty();
  }

  @Override
  public SolvedCase solvedCase() {
    throw new RefusalException("a service's result holds no solved case");
  }
}
