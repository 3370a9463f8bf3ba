package org.truebus.estimator.lav.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;

/**
 * Lowers the cost of one scan, by steps that minimize it on the linearized equations. Where those
 * foresee the cost badly, as near an idle ammeter or along a weak line, the steps are damped by the
 * curvature that the last one met.
 */
final class Descent {
  private static final double FIRST_DAMPING = 1e-6;
  private static final double DAMPING_DECAY = 0.1;

  /** A step must gain at least this share of what it promised. */
  private static final double SUFFICIENT = 0.1;

  private static final int HALVINGS = 20;
  private static final int CORRECTIONS = 4;

  private final Problem problem;
  private final Cost cost;
  private final double tolerance;
  private final Cancellation cancellation;
  private Point point;
  private double damping = FIRST_DAMPING;
  private int factorizations;

  private record Point(State state, double[] residuals, double cost) {}

  /** Starts from a least-squares fit, unless a wild reading has made that worse than no fit. */
  Descent(Estimate fit, double tolerance, Cancellation cancellation) {
    problem = fit.problem();
    cost = new Cost(problem);
    this.tolerance = tolerance * problem.inUseCount();
    this.cancellation = cancellation;
    factorizations = fit.factorizations();
    Point fitted = at(fit.state());
    Point flat = at(problem.flatStart());
    point = fit.state().isRealistic() && fitted.cost() <= flat.cost() ? fitted : flat;
  }

  private Point at(State state) {
    double[] residuals = problem.residualsAt(state);
    return new Point(state, residuals, cost.of(residuals));
  }

  Estimate run(int iterationLimit) {
    for (int iteration = 1; iteration <= iterationLimit; iteration++) {
      InteriorPoint program = new InteriorPoint(problem, point.state(), point.residuals(), damping);
      factorizations += program.solve(cost, tolerance, cancellation);
      double promised = point.cost() - cost.of(program.residuals());
      if (!Double.isFinite(promised)) {
        return failure(iteration, "round-off spoiled a step, which comes of extreme sigmas");
      }
      boolean moved = advance(program, promised);
      if (promised < tolerance || !moved) {
        return Estimate.converged(problem, point.state(), iteration)
            .withFactorizations(factorizations);
      }
    }
    return failure(iterationLimit, "it had not settled at max-iterations=" + iterationLimit);
  }

  private Estimate failure(int iterations, String reason) {
    return Estimate.diverged(problem, point.state(), iterations, reason)
        .withFactorizations(factorizations);
  }

  /** Takes as much of the program's step as keeps its promise; false if no part of it does. */
  private boolean advance(InteriorPoint program, double promised) {
    double share = 1;
    for (int halving = 0; halving <= HALVINGS; halving++) {
      cancellation.check();
      Point next = along(program, share);
      double gained = point.cost() - next.cost();
      if (gained > SUFFICIENT * share * Math.abs(promised) && hasPositiveMagnitudes(next.state())) {
        double curvature =
            2 * (share * promised - gained) / (share * share * program.squaredLength());
        double least = share < 1 ? damping / share : DAMPING_DECAY * damping;
        damping = curvature > least && Double.isFinite(curvature) ? curvature : least;
        point = next;
        return true;
      }
      if (promised < tolerance) {
        break;
      }
      share /= 2;
    }
    return false;
  }

  /** The point after a share of the step, bent so that the readings which it meets stay met. */
  private Point along(InteriorPoint program, double share) {
    double[] from = point.residuals();
    double[] to = program.residuals();
    Point best =
        at(point.state().plus(Arrays.stream(program.step()).map(x -> share * x).toArray()));
    for (int round = 0; round < CORRECTIONS; round++) {
      double[] unforeseen = best.residuals().clone();
      Arrays.setAll(unforeseen, i -> unforeseen[i] - from[i] - share * (to[i] - from[i]));
      Point corrected = at(best.state().plus(program.response(unforeseen)));
      if (!(corrected.cost() < best.cost())) {
        break;
      }
      best = corrected;
    }
    return best;
  }

  private static boolean hasPositiveMagnitudes(State state) {
    return IntStream.range(0, state.topology().nodeCount()).allMatch(k -> state.get(2 * k + 1) > 0);
  }
}
