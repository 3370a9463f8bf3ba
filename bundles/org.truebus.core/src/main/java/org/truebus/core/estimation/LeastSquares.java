package org.truebus.core.estimation;

import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.GaussNewton;
import org.truebus.core.internal.equations.GaussNewton.End;
import org.truebus.core.internal.equations.GaussNewton.Limits;
import org.truebus.core.plugin.Cancellation;

/**
 * Finds the weighted least-squares state by Gauss-Newton steps. It keeps its memory, and where that
 * helps its last factor, from one problem to the next. Use one for each thread.
 */
public final class LeastSquares {
  private static final double TOLERANCE = 1e-8;
  private static final int ITERATIONS = 50;

  private final double tolerance;
  private final int iterationLimit;
  private GaussNewton solver;

  /** A solver that stops at a step of 1e-8, or gives up after 50 iterations. */
  public LeastSquares() {
    this(TOLERANCE, ITERATIONS);
  }

  /** A solver that stops once no angle or magnitude moves by {@code tolerance}. */
  public LeastSquares(double tolerance, int iterationLimit) {
    this.tolerance = tolerance;
    this.iterationLimit = iterationLimit;
  }

  /** A good first state from the readings alone, by one fit of a linear model. */
  public State coldStart(Problem problem) {
    double[] x = solverFor(problem).coldStart(problem.targets(), problem.fixed());
    return State.of(problem.topology(), x);
  }

  /** Solves from a cold start: nothing numeric is carried over from an earlier problem. */
  public Estimate solve(Problem problem, Cancellation cancellation) {
    GaussNewton run = solverFor(problem);
    cancellation.check();
    double[] x = run.coldStart(problem.targets(), problem.fixed());
    Limits limits = new Limits(tolerance, iterationLimit, cancellation);
    return estimate(problem, x, run.runCold(x, problem.targets(), problem.fixed(), limits));
  }

  /** Solves from a given state, whose fixed numbers are kept. */
  public Estimate solve(Problem problem, State start, Cancellation cancellation) {
    GaussNewton run = solverFor(problem);
    double[] x = start.on(problem.topology()).vector();
    Limits limits = new Limits(tolerance, iterationLimit, cancellation);
    return estimate(problem, x, run.run(x, problem.targets(), problem.fixed(), limits));
  }

  private GaussNewton solverFor(Problem problem) {
    if (solver == null || solver.equations() != problem.equations().ports) {
      solver = new GaussNewton(problem.equations().ports);
    }
    solver.resetCounts();
    return solver;
  }

  private Estimate estimate(Problem problem, double[] x, End end) {
    State state = State.of(problem.topology(), x);
    int iterations = solver.iterations();
    Estimate estimate =
        end == End.CONVERGED
            ? Estimate.converged(problem, state, iterations)
            : Estimate.diverged(problem, state, iterations, reason(end, problem.topology()));
    return estimate
        .withFactorizations(solver.factorizations())
        .markedAsOptimum(end == End.CONVERGED && tolerance <= TOLERANCE);
  }

  private String reason(End end, Topology topology) {
    if (end == End.SINGULAR) {
      return "round-off made the gain matrix singular, which comes of a wild reading, or of"
          + " extreme sigmas or impedances";
    }
    String bus = topology.grid().bus(topology.bus(solver.mostRestlessState() / 2)).id();
    String count = iterationLimit == 1 ? "1 iteration" : iterationLimit + " iterations";
    return "it had not settled after " + count + ", least of all at bus " + bus;
  }
}
