package org.truebus.engine.internal.assess;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.explain.FreeAmounts;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.solve.GuardedMethod;
import org.truebus.engine.internal.solve.PoorState;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.Tolerance;
import org.truebus.engine.internal.solved.Balance;
import org.truebus.engine.internal.solved.SolvedCases;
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
 * The fourth step of a scan: the status, statistics, tables and violations of its solution. It only
 * reads.
 */
public final class Assessment {
  private final Solution solution;
  private final Optional<FreeAmounts> freed;
  private final double objective;
  private final int degreesOfFreedom;
  private final Optional<ChiSquare> chiSquare;
  private final Optional<PoorState> poorState;

  private record Result(
      Grid grid,
      Grid recordedGrid,
      List<NetworkChange> changes,
      Optional<State> state,
      Problem solved,
      Tolerance tolerance,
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
      Uncertainties uncertainties)
      implements ScanResult {
    @Override
    public List<BusResult> buses() {
      return uncertainties.tables().buses();
    }

    @Override
    public List<BranchResult> branches() {
      return uncertainties.tables().branches();
    }

    @Override
    public List<MeterResult> meters() {
      return uncertainties.meters().rows();
    }

    @Override
    public List<Violation> violations() {
      return uncertainties.violations();
    }

    @Override
    public List<EquipmentResult> equipment() {
      return EquipmentTable.rows(recordedGrid, solved.observability(), state);
    }

    @Override
    public Optional<Problem> problem() {
      return state.map(found -> tolerance.asFound(solved));
    }

    @Override
    public Totals totals() {
      return state.map(found -> Balance.of(found, solved.observability())).orElse(Totals.UNKNOWN);
    }

    @Override
    public SolvedCase solvedCase() {
      return SolvedCases.of(this, solved.observability());
    }
  }

  private final Prepared prepared;

  /** With the effects on the readings of the amounts that were fitted along with the state. */
  public Assessment(Prepared prepared, Solution solution, List<double[]> effects) {
    this.prepared = prepared;
    this.solution = solution;
    Estimate estimate = solution.estimate();
    freed =
        solution.isSolved() && !effects.isEmpty()
            ? Optional.of(new FreeAmounts(estimate.residuals(), effects))
            : Optional.empty();
    objective = solution.isSolved() ? objective(estimate) : Double.NaN;
    poorState = solution.isSolved() ? PoorState.of(estimate, objective) : Optional.empty();
    if (!solution.isSolved()) {
      degreesOfFreedom =
          Math.max(0, solution.problem().inUseCount() - solution.problem().freeStateCount());
      chiSquare = Optional.empty();
      return;
    }
    degreesOfFreedom =
        estimate.residuals().degreesOfFreedom() - freed.map(FreeAmounts::rank).orElse(0);
    chiSquare =
        degreesOfFreedom > 0
            ? Optional.of(
                new ChiSquare(
                    poorState.map(PoorState::objective).orElse(estimate.residuals().objective()),
                    Significance.chiSquareLimit(degreesOfFreedom),
                    poorState.isPresent()))
            : Optional.empty();
  }

  /**
   * The sum of the squared weighted residuals of the meters in use, at the estimator's own state.
   */
  private static double objective(Estimate estimate) {
    Problem problem = estimate.problem();
    Jacobian at = estimate.residuals().jacobian();
    double sum = 0;
    for (int i = 0; i < problem.meterCount(); i++) {
      if (problem.isInUse(i) && !problem.isExact(i)) {
        double weighted =
            problem.equations().residual(i, problem.value(i), at.reading(i)) / problem.sigma(i);
        sum += weighted * weighted;
      }
    }
    return sum;
  }

  public Optional<PoorState> poorState() {
    return poorState;
  }

  private Status status() {
    if (!solution.estimate().converged()) {
      return Status.DIVERGED;
    }
    if (!solution.isSolved()
        || IntStream.range(0, solution.grid().busCount())
            .noneMatch(
                bus -> solution.seen().knowsMagnitude(bus) || solution.seen().knowsAngle(bus))) {
      return Status.UNOBSERVABLE;
    }
    return solution.seen().isComplete() ? Status.SOLVED : Status.PARTIAL;
  }

  /**
   * The result.
   *
   * @param corrected the grid with its corrections, before its impedances were adjusted
   * @param first the estimate from all usable readings
   */
  public ScanResult result(
      Grid corrected, GuardedMethod method, Estimate first, List<Finding> findings, Timing timing) {
    Grid switched = prepared.given().grid();
    List<NetworkChange> changes =
        NetworkChanges.between(prepared.recorded(), switched, NetworkChange.Source.TELEMETRY);
    changes.addAll(NetworkChanges.between(switched, corrected, NetworkChange.Source.CORRECTION));
    return new Result(
        solution.grid(),
        prepared.recorded(),
        List.copyOf(changes),
        Optional.of(solution.estimate().state()).filter(state -> solution.isSolved()),
        solution.problem(),
        solution.tolerance(),
        prepared.given().scan(),
        method.estimatorId(),
        method.schemeId(),
        status(),
        first.iterations(),
        first.factorizations(),
        objective,
        degreesOfFreedom,
        chiSquare,
        solution.threshold(),
        100 * solution.tolerance().modelError(),
        prepared.real(solution.badMeters()),
        prepared.pseudoMeters(),
        List.copyOf(findings),
        timing,
        new Uncertainties(prepared, solution, freed));
  }
}
