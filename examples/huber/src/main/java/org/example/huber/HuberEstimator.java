package org.example.huber;

import java.util.List;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Huber's M-estimator. A residual costs its square up to a few sigmas, and grows linearly from
 * there, so a gross error pulls no harder than a moderate one. The optimum is found by iteratively
 * reweighted least squares.
 */
public final class HuberEstimator implements Estimator {
  private static final Option<Double> KNEE =
      Option.number(
          "knee", 1.5, 0.1, 100, "The residual, in sigmas, at which its cost turns linear.");

  /** Reweighting ends when it changes no sigma by more than this share. */
  private static final double SETTLED = 1e-5;

  private static final int ROUND_LIMIT = 1000;

  @Override
  public List<Option<?>> options() {
    return List.of(KNEE);
  }

  @Override
  public Session open(Settings settings) {
    double knee = settings.get(KNEE);
    LeastSquares solver = new LeastSquares();
    return (problem, cancellation) ->
        estimate(problem.withBiasAsNoise(), knee, solver, cancellation).withProblem(problem);
  }

  private static Estimate estimate(
      Problem problem, double knee, LeastSquares solver, Cancellation cancellation) {
    Estimate fit = solver.solve(problem, cancellation);
    double[] sigmas = problem.scan().sigmas();
    for (int round = 1; round <= ROUND_LIMIT && fit.converged(); round++) {
      if (reweight(problem, fit.state(), knee, sigmas) < SETTLED) {
        return Estimate.converged(problem, fit.state(), round);
      }
      Problem weighted = problem.withScan(problem.scan().withSigmas(sigmas));
      fit = solver.solve(weighted, fit.state(), cancellation);
    }
    return fit.converged()
        ? Estimate.diverged(problem, fit.state(), ROUND_LIMIT, "its weights did not settle")
        : fit;
  }

  /** Gives each meter the weight min(1, knee / |r|), and returns the largest relative change. */
  private static double reweight(Problem problem, State state, double knee, double[] sigmas) {
    double[] residuals = problem.residualsAt(state);
    double change = 0;
    for (int meter : problem.metersInUse().filter(m -> !problem.isExact(m)).toArray()) {
      double sigma = problem.sigma(meter);
      double widened = sigma * Math.sqrt(Math.max(1, Math.abs(residuals[meter]) / sigma / knee));
      change = Math.max(change, Math.abs(widened / sigmas[meter] - 1));
      sigmas[meter] = widened;
    }
    return change;
  }
}
