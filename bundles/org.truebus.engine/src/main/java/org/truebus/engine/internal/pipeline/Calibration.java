package org.truebus.engine.internal.pipeline;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.engine.internal.diagnosis.Limits;

/**
 * Estimates branch parameters along with the state, by variable projection: the state is solved for
 * each value of the parameters, and they step by what is left. The optimum is that of the augmented
 * state vector, and the estimator need not know of it.
 */
final class Calibration {
  private static final int STEPS = 15;
  private static final int ROUNDS = 3;

  /** A step of this many of a parameter's sigmas is the last. */
  private static final double SETTLED = 1e-3;

  private final ScanSolver solver;
  private final Scan scan;
  private final List<BadMeter> known;
  private final Cancellation cancellation;

  Calibration(ScanSolver solver, Scan scan, List<BadMeter> known, Cancellation cancellation) {
    this.solver = solver;
    this.scan = scan;
    this.known = known;
    this.cancellation = cancellation;
  }

  /**
   * Fits the parameters and names the bad meters, in turn, until those stay the same.
   *
   * @param doubted the meters to leave out of the first fit
   */
  Optional<Solution> solve(Grid grid, List<Parameter> parameters, BitSet doubted) {
    Optional<Solution> solution = Optional.empty();
    Grid model = grid;
    BitSet left = doubted;
    for (int round = 0; round < ROUNDS; round++) {
      Optional<Grid> fitted =
          parameters.isEmpty() ? Optional.of(model) : fit(model, parameters, left);
      if (fitted.isEmpty()) {
        break;
      }
      model = fitted.get();
      Solution found = solver.on(model).solve(scan, known, cancellation);
      solution = Optional.of(found);
      if (parameters.isEmpty() || !found.isSolved() || found.bad().equals(left)) {
        break;
      }
      left = found.bad();
    }
    return solution;
  }

  private Optional<Grid> fit(Grid start, List<Parameter> parameters, BitSet without) {
    LeastSquares leastSquares = new LeastSquares();
    Estimate estimate = leastSquares.solve(problem(start, without), cancellation);
    Grid grid = start;
    for (int count = 0; count < STEPS && estimate.converged(); count++) {
      FreedParameters freed = FreedParameters.of(estimate.residuals(), parameters);
      boolean settled = true;
      for (int k = 0; k < parameters.size(); k++) {
        Parameter parameter = parameters.get(k);
        Branch branch = grid.branch(parameter.branch());
        double step = freed.step(k);
        double value = parameter.after(parameter.valueIn(branch), step);
        if (!parameter.isCredible(start.branch(parameter.branch()), value) && count > 1) {
          return Optional.empty();
        }
        grid = grid.withBranch(parameter.branch(), parameter.setIn(branch, value));
        settled &= Math.abs(step) <= SETTLED * freed.sigma(k);
      }
      if (settled) {
        return Optional.of(grid);
      }
      estimate = leastSquares.solve(problem(grid, without), estimate.state(), cancellation);
    }
    return Optional.empty();
  }

  private Problem problem(Grid grid, BitSet without) {
    MeterEquations equations = solver.on(grid).equations(scan);
    BitSet meters = Placements.available(equations, scan);
    meters.andNot(without);
    known.forEach(bad -> meters.clear(bad.meter()));
    Limits.violations(equations, scan, true).forEach(bad -> meters.clear(bad.meter()));
    return Observability.of(equations, meters).problem(scan);
  }
}
