package org.truebus.engine.internal.solve;

import java.util.Arrays;
import org.truebus.core.estimation.ModelError;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;

/**
 * How far a model and its sigmas are trusted.
 *
 * @param modelError the standard deviation of every R, X and B, as a share of its value
 * @param noise by how much the readings are noisier than their sigmas say; at least 1
 */
public record Tolerance(double modelError, double noise) {
  public static final Tolerance EXACT = new Tolerance(0, 1);

  /**
   * Where impedances are estimates, sigmas are too. Some are then far too small, which fattens the
   * tails of the residuals, and gives those meters too much say in the state.
   */
  private static final double GUESSED_SIGMAS = 1.1;

  /** The factor on the usual threshold for bad meters, and on the sigmas of the state. */
  public double widening() {
    return modelError > 0 ? noise * GUESSED_SIGMAS : noise;
  }

  public Tolerance withNoise(double level) {
    return new Tolerance(modelError, level);
  }

  /**
   * A problem with this much doubt of the branches on record. The sigmas stay as they are, so the
   * prior is scaled instead.
   */
  public Problem applyTo(Problem problem, Grid recorded) {
    double sigma = modelError / noise + problem.topology().flowModel().allowance();
    return problem.withModelError(
        sigma == 0 ? ModelError.NONE : new ModelError(sigma, recorded.branches()));
  }

  /** A problem to which this was applied, with the widening in its sigmas and out of its prior. */
  public Problem asFound(Problem applied) {
    Problem widened = applied.withBiasAsNoise();
    double[] sigmas = Arrays.stream(widened.scan().sigmas()).map(s -> widening() * s).toArray();
    ModelError prior = applied.modelError();
    return widened
        .withScan(widened.scan().withSigmas(sigmas))
        .withModelError(new ModelError(widening() * prior.sigma(), prior.recorded()));
  }
}
