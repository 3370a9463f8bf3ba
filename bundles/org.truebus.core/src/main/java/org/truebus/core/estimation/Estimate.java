package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Finding;

/** An estimator's answer to a {@link Problem}. Not thread-safe, since it keeps its residuals. */
public final class Estimate {
  private static final Supplier<double[]> NO_VARIANCES = () -> new double[0];

  private final Problem problem;
  private final State state;
  private final int iterations;
  private final int factorizations;
  private final String failure;
  private final Supplier<double[]> variances;
  private final List<Finding> findings;
  private Residuals residuals;
  private double[] ownVariances;

  private Estimate(
      Problem problem,
      State state,
      int iterations,
      int factorizations,
      String failure,
      Supplier<double[]> variances,
      List<Finding> findings) {
    this.problem = problem;
    this.state = state;
    this.iterations = iterations;
    this.factorizations = factorizations;
    this.failure = failure;
    this.variances = variances;
    this.findings = findings;
  }

  /** A state that the estimator stands by. */
  public static Estimate converged(Problem problem, State state, int iterations) {
    return new Estimate(problem, state, iterations, 0, "", NO_VARIANCES, List.of());
  }

  /**
   * The last state of a run that failed.
   *
   * @param reason what went wrong, for the user, as a clause: "it did not settle in 30 iterations"
   */
  public static Estimate diverged(Problem problem, State last, int iterations, String reason) {
    String failure = reason.isEmpty() ? "it diverged" : reason;
    return new Estimate(problem, last, iterations, 0, failure, NO_VARIANCES, List.of());
  }

  /** This estimate, with the number of matrices that were factorized for it. */
  public Estimate withFactorizations(int count) {
    return new Estimate(problem, state, iterations, count, failure, variances, findings);
  }

  /**
   * This estimate, with the estimator's own variance for each number of the state vector, or NaN
   * where it has none. Without this, those of least squares on the meters in use are reported. They
   * are for exact branches: what a {@link ModelError} adds is added here.
   */
  public Estimate withVariances(double[] stateVariances) {
    double[] copy = stateVariances.clone();
    return withVariancesFrom(() -> copy);
  }

  /** As {@link #withVariances}, for variances that are worked out only if they are reported. */
  public Estimate withVariancesFrom(Supplier<double[]> source) {
    return new Estimate(problem, state, iterations, factorizations, failure, source, findings);
  }

  /** This estimate, with one more thing to tell the analyst if it is the scan's final one. */
  public Estimate withFinding(Finding finding) {
    List<Finding> more = Stream.concat(findings.stream(), Stream.of(finding)).toList();
    return new Estimate(problem, state, iterations, factorizations, failure, variances, more);
  }

  /** The same state as the answer to another problem, such as the one before a reweighting. */
  public Estimate withProblem(Problem other) {
    return other == problem
        ? this
        : new Estimate(other, state, iterations, factorizations, failure, variances, findings);
  }

  public Problem problem() {
    return problem;
  }

  public State state() {
    return state;
  }

  public boolean converged() {
    return failure.isEmpty();
  }

  /** Whether it converged to a state that a working network could have, and so is a safe start. */
  public boolean isRealistic() {
    return converged() && state.isRealistic();
  }

  /** Why the run failed, if it did. */
  public Optional<String> failure() {
    return converged() ? Optional.empty() : Optional.of(failure);
  }

  public int iterations() {
    return iterations;
  }

  public int factorizations() {
    return factorizations;
  }

  /** What the estimator has to tell the analyst. */
  public List<Finding> findings() {
    return findings;
  }

  /** The variance of one number of the state vector. */
  public double variance(int stateIndex) {
    if (ownVariances == null) {
      ownVariances = withModelError(variances.get());
    }
    return ownVariances.length > 0
        ? ownVariances[stateIndex]
        : residuals().stateVariance(stateIndex);
  }

  /** An estimator takes the branches as exact, so its variances lack what their errors add. */
  private double[] withModelError(double[] own) {
    if (own.length == 0 || problem.modelError().isNone()) {
      return own;
    }
    Residuals exact = Residuals.of(problem.withExactModel().withBiasAsNoise(), state);
    double[] sum = new double[own.length];
    Arrays.setAll(
        sum, k -> own[k] + Math.max(0, residuals().stateVariance(k) - exact.stateVariance(k)));
    return sum;
  }

  /**
   * The statistics of the residuals at this state, with any meter bias counted as noise. The first
   * call costs a factorization and a selected inversion.
   */
  public Residuals residuals() {
    if (residuals == null) {
      residuals = Residuals.of(problem.withBiasAsNoise(), state);
    }
    return residuals;
  }
}
