package org.truebus.acceptance.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.estimation.Runs;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;

class LeastAbsoluteValueTest {
  private static double cost(Problem problem, State state) {
    double[] residuals = problem.residualsAt(state);
    return problem.metersInUse().mapToDouble(i -> Math.abs(residuals[i]) / problem.sigma(i)).sum();
  }

  /** By duality, the least cost of the linearized equations is max rᵀy, for Hᵀy = 0, |y| ≤ 1/σ. */
  private static double leastCostBySimplex(Problem problem, State state) {
    int count = problem.meterCount();
    Jacobian jacobian = problem.equations().jacobian(state);
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] unit = new double[count];
      unit[i] = 1;
      constraints.add(new LinearConstraint(unit, Relationship.LEQ, 1 / problem.sigma(i)));
      constraints.add(new LinearConstraint(unit, Relationship.GEQ, -1 / problem.sigma(i)));
    }
    for (int k = 0; k < problem.stateCount(); k++) {
      double[] unit = new double[problem.stateCount()];
      unit[k] = problem.isFixed(k) ? 0 : 1;
      constraints.add(new LinearConstraint(jacobian.times(unit), Relationship.EQ, 0));
    }
    LinearObjectiveFunction objective = new LinearObjectiveFunction(problem.residualsAt(state), 0);
    return new SimplexSolver(1e-10)
        .optimize(objective, new LinearConstraintSet(constraints), GoalType.MAXIMIZE)
        .getValue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void findsTheOptimumThatTheSimplexMethodFinds(int seed) {
    Estimate estimate = Setups.series("lav").next(Sample.of(SampleGrids.mesh()).noisy(seed));
    assertThat(cost(estimate.problem(), estimate.state()))
        .isCloseTo(leastCostBySimplex(estimate.problem(), estimate.state()), within(1e-3));
  }

  /** Idle ammeters put cusps into the cost, and weak lines an optimum that is not at a vertex. */
  @ParameterizedTest
  @CsvSource({
    "case_ieee30, ieee30-currents, 20",
    "case300, ieee300, 10",
    "case9241pegase, pegase9241-gross, 1"
  })
  void settlesBelowTheCostOfLeastSquares(String network, String meters, int trials) {
    Grid grid = Runs.grid(network + ".m");
    Problem given = Problem.of(grid, Runs.scan(meters, grid));
    for (int seed = 0; seed < trials; seed++) {
      Problem problem =
          given.withScan(new Sample(given.flatStart(), given.scan()).noisy(seed).scan());
      assertThat(cost(problem, Setups.series("lav").next(problem).state()))
          .isLessThan(0.97 * cost(problem, Setups.series("wls").next(problem).state()));
    }
  }
}
