package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.PluginException;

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
  private final Optional<Object> memo;
  private Residuals residuals;
  private double[] ownVariances;

  /** Whether the state is known to be the least-squares optimum, to the default tolerance. */
  private boolean isOptimum;

  private BiFunction<Problem, State, Residuals> statistics = Residuals::of;

  private Estimate(
      Problem problem,
      State state,
      int iterations,
      int factorizations,
      String failure,
      Supplier<double[]> variances,
      List<Finding> findings,
      Optional<Object> memo) {
    this.problem = problem;
    this.state = state;
    this.iterations = iterations;
    this.factorizations = factorizations;
    this.failure = failure;
    this.variances = variances;
    this.findings = findings;
    this.memo = memo;
  }

  /** A state that the estimator stands by. */
  public static Estimate converged(Problem problem, State state, int iterations) {
    return new Estimate(
        problem, state, iterations, 0, "", NO_VARIANCES, List.of(), Optional.empty());
  }

  /**
   * The last state of a run that failed.
   *
   * @param reason what went wrong, for the user, as a clause: "it did not settle in 30 iterations"
   */
  public static Estimate diverged(Problem problem, State last, int iterations, String reason) {
    String failure = reason.isEmpty() ? "it diverged" : reason;
    return new Estimate(
        problem, last, iterations, 0, failure, NO_VARIANCES, List.of(), Optional.empty());
  }

  /** This estimate, with the number of matrices that were factorized for it. */
  public Estimate withFactorizations(int count) {
    return new Estimate(problem, state, iterations, count, failure, variances, findings, memo);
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
    return new Estimate(
        problem, state, iterations, factorizations, failure, source, findings, memo);
  }

  /** This estimate, with one more thing to tell the analyst if it is the scan's final one. */
  public Estimate withFinding(Finding finding) {
    List<Finding> more = Stream.concat(findings.stream(), Stream.of(finding)).toList();
    return new Estimate(problem, state, iterations, factorizations, failure, variances, more, memo);
  }

  /**
   * This estimate, with data of the estimator's own, such as a filter's new covariance. It comes
   * back with the estimate that is {@linkplain Estimator.Session#accept accepted}.
   */
  public Estimate withMemo(Object data) {
    return new Estimate(
        problem,
        state,
        iterations,
        factorizations,
        failure,
        variances,
        findings,
        Optional.of(data));
  }

  /** The data given to {@link #withMemo}, if it is of this class. */
  public <T> Optional<T> memo(Class<T> type) {
    return memo.filter(type::isInstance).map(type::cast);
  }

  /**
   * This estimate as a plug-in's answer to a problem. The engine and the contract suites pass every
   * answer through here.
   *
   * @throws PluginException if it is ill-shaped; for its variances, once they are asked for
   */
  public Estimate checkedAgainst(Problem asked, String pluginId) {
    AnswerCheck check = new AnswerCheck(pluginId, asked);
    State sound = check.state(this);
    Supplier<double[]> guarded = variances == NO_VARIANCES ? variances : check.guarded(variances);
    return sound == state && guarded == variances
        ? this
        : new Estimate(
            problem, sound, iterations, factorizations, failure, guarded, findings, memo);
  }

  /** The same state as the answer to another problem, such as the one before a reweighting. */
  public Estimate withProblem(Problem other) {
    return other == problem
        ? this
        : new Estimate(
            other, state, iterations, factorizations, failure, variances, findings, memo);
  }

  /**
   * This estimate, whose {@link #residuals} are tested by an earlier scan's covariance where they
   * can be.
   */
  public Estimate withCache(CovarianceCache cache) {
    if (residuals != null) {
      return this;
    }
    Estimate cached = withFactorizations(factorizations);
    boolean optimum = isOptimum;
    cached.statistics =
        (noisy, at) -> cache.residuals(noisy, at, optimum && noisy == cached.problem);
    return cached;
  }

  /**
   * If all that was asked so far could be told from a {@linkplain #withCache cache}, a maker of
   * copies that share nothing mutable with this estimate. Their variances can be worked out later,
   * on any thread.
   */
  public Optional<Supplier<Estimate>> deferred() {
    if (residuals == null || !residuals.isPreviewed() || variances != NO_VARIANCES) {
      return Optional.empty();
    }
    Estimate bare = converged(problem, state, iterations);
    BiFunction<Problem, State, Residuals> again = residuals.anew();
    return Optional.of(
        () -> {
          Estimate copy = bare.withFactorizations(0);
          copy.statistics = again;
          return copy;
        });
  }

  /** Marks an estimate that has just been made. */
  Estimate markedAsOptimum(boolean optimum) {
    isOptimum = optimum;
    return this;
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
      double[] own = variances.get();
      ownVariances =
          own.length == 0 && isApproximate()
              ? new DcError(problem, state).stateVariances(residuals())
              : withModelError(own);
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
   * The statistics of the residuals at this state, with any meter bias, and the error of a DC
   * model, counted as noise. The first call costs a factorization and a selected inversion.
   */
  public Residuals residuals() {
    if (residuals == null) {
      Problem noisy = problem.withBiasAsNoise();
      residuals =
          statistics.apply(
              isApproximate() ? new DcError(problem, state).addedTo(noisy) : noisy, state);
    }
    return residuals;
  }

  private boolean isApproximate() {
    return problem.topology().flowModel().isDc() && !problem.modelError().isNone();
  }
}
