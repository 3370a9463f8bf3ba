package org.truebus.engine.internal.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.assess.EquipmentTable;
import org.truebus.engine.internal.assess.NetworkChanges;
import org.truebus.engine.internal.assess.OperatingLimits;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Timing;
import org.truebus.engine.result.Violation;

/** The status, statistics and tables of a solution, from which its result is made. */
final class Outcome {
  private final Solution solution;
  private final MeterTable meters;
  private final StateTables tables;
  private final int degreesOfFreedom;
  private final Optional<ChiSquare> chiSquare;

  private final List<Violation> violations;

  private record Result(
      Grid grid,
      Grid recordedGrid,
      List<NetworkChange> changes,
      Optional<State> state,
      List<Violation> violations,
      Observability seen,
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
      List<BadMeter> badMeters,
      List<String> pseudoMeters,
      List<Finding> findings,
      Timing timing,
      List<BusResult> buses,
      List<BranchResult> branches,
      List<MeterResult> meters)
      implements ScanResult {
    @Override
    public List<EquipmentResult> equipment() {
      return EquipmentTable.rows(recordedGrid, seen, state);
    }
  }

  Outcome(Solution solution, Optional<FreedParameters> freed) {
    this.solution = solution;
    meters = new MeterTable(solution, freed);
    Estimate estimate = solution.estimate();
    if (!solution.isSolved()) {
      tables = StateTables.failed(estimate.state());
      degreesOfFreedom =
          Math.max(0, solution.problem().inUseCount() - solution.problem().freeStateCount());
      chiSquare = Optional.empty();
      violations = List.of();
      return;
    }
    double[] variances = new double[solution.problem().stateCount()];
    Arrays.setAll(
        variances,
        k -> estimate.variance(k) + (freed.isPresent() ? freed.get().addedVariance(k) : 0));
    tables = StateTables.of(estimate.state(), solution.seen(), variances);
    violations = OperatingLimits.of(estimate, variances, 1);
    Residuals residuals = estimate.residuals();
    degreesOfFreedom = residuals.degreesOfFreedom() - freed.map(FreedParameters::rank).orElse(0);
    chiSquare =
        degreesOfFreedom > 0
            ? Optional.of(
                new ChiSquare(residuals.objective(), Significance.chiSquareLimit(degreesOfFreedom)))
            : Optional.empty();
  }

  private Status status() {
    if (!solution.estimate().converged()) {
      return Status.DIVERGED;
    }
    if (!solution.isSolved()
        || IntStream.range(0, solution.grid().busCount())
            .noneMatch(solution.seen()::knowsMagnitude)) {
      return Status.UNOBSERVABLE;
    }
    return solution.seen().isComplete() ? Status.SOLVED : Status.PARTIAL;
  }

  ScanResult result(
      Grid recorded,
      Grid switched,
      Method method,
      Estimate first,
      List<String> pseudoMeters,
      List<Finding> findings,
      Timing timing) {
    List<NetworkChange> changes =
        NetworkChanges.between(recorded, switched, NetworkChange.Source.TELEMETRY);
    changes.addAll(
        NetworkChanges.between(switched, solution.grid(), NetworkChange.Source.CORRECTION));
    return new Result(
        solution.grid(),
        recorded,
        List.copyOf(changes),
        Optional.of(solution.estimate().state()).filter(state -> solution.isSolved()),
        violations,
        solution.seen(),
        solution.scan(),
        method.estimatorId(),
        method.schemeId(),
        status(),
        first.iterations(),
        first.factorizations(),
        meters.objective(),
        degreesOfFreedom,
        chiSquare,
        solution.threshold(),
        solution.badMeters(),
        pseudoMeters,
        List.copyOf(findings),
        timing,
        tables.buses(),
        tables.branches(),
        meters.rows());
  }
}
