package org.truebus.core.estimation;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.estimation.CovarianceCache.Preview;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.internal.equations.Linearization;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.PowerBlock;
import org.truebus.sparse.internal.HalfSolver;
import org.truebus.sparse.internal.HalfSolver.Half;

/**
 * The residuals of a problem and their statistics, from one factorization and selected inversion.
 *
 * <p>They are the residuals of the least-squares fit <em>near</em> the given state, which is one
 * linear step away. So they have their proper distribution whichever estimator found that state.
 * Not thread-safe.
 */
public final class Residuals {
  /** A meter whose residual shows less than this share of its error's variance is critical. */
  static final double CRITICAL = 1e-6;

  /** Enough for the meters of a few neighbourhoods. In a large network each takes some 10 kB. */
  private static final int HALVES_KEPT = 2000;

  private final Problem problem;
  private final PortLayout layout;
  private final State state;
  private final Linearization at;
  private final Optional<Preview> preview;
  private Covariance covariance;
  private NearFit fit;
  private double objective = Double.NaN;
  private double[] normalized;
  private Half[] halves;
  private int halvesKept;

  Residuals(Problem problem, State state, Linearization at, Optional<Preview> preview) {
    this.problem = problem;
    this.state = state;
    this.at = at;
    this.preview = preview;
    layout = problem.equations().layout;
  }

  public static Residuals of(Problem problem, State state) {
    return new Residuals(problem, state, problem.equations().linearize(state), Optional.empty());
  }

  /** A maker of these residuals without a preview. It keeps their Jacobian while there is room. */
  BiFunction<Problem, State, Residuals> anew() {
    Reference<Linearization> kept = new SoftReference<>(at);
    return (same, there) ->
        Optional.ofNullable(kept.get())
            .map(known -> new Residuals(same, there, known, Optional.empty()))
            .orElseGet(() -> of(same, there));
  }

  private Covariance covariance() {
    if (covariance == null) {
      covariance = new Covariance(new Gain(problem, state, at));
    }
    return covariance;
  }

  /** Whether all that was asked so far could be told from an earlier scan's covariance. */
  boolean isPreviewed() {
    return covariance == null && preview.isPresent();
  }

  Covariance latestCovariance() {
    return isPreviewed() ? preview.get().covariance() : covariance();
  }

  private NearFit fit() {
    if (fit == null) {
      fit = preview.map(Preview::fit).orElseGet(() -> NearFit.of(problem, at, gain()));
    }
    return fit;
  }

  /** The problem whose sigmas these statistics assume. */
  public Problem problem() {
    return problem;
  }

  public Gain gain() {
    return covariance().gain;
  }

  /** The readings and their derivatives at the given state. */
  public Jacobian jacobian() {
    return new Jacobian(layout, at);
  }

  /** A reading minus its fitted value, also for a meter that is set aside; NaN if it is lost. */
  public double residual(int meter) {
    return fit().residuals()[meter];
  }

  /** The variance of a meter's fitted value: hΣhᵀ. */
  public double estimateVariance(int meter) {
    int channel = layout.channel(meter);
    return channel == PortLayout.NONE ? 0 : covariance().ofChannel(channel);
  }

  /** The variance of a residual: σ² - hΣhᵀ for a meter in use, and σ² + hΣhᵀ for another. */
  public double variance(int meter) {
    double own = problem.sigma(meter) * problem.sigma(meter);
    return problem.isInUse(meter)
        ? Math.max(0, own - estimateVariance(meter))
        : own + estimateVariance(meter);
  }

  /** The share of a meter's error that shows in its own residual: 0 if critical, at most 1. */
  public double redundancy(int meter) {
    return variance(meter) / (problem.sigma(meter) * problem.sigma(meter));
  }

  /** Whether a meter is in use, and no other checks it. An exact constraint is never critical. */
  public boolean isCritical(int meter) {
    return problem.isInUse(meter) && !problem.isExact(meter) && !(redundancy(meter) > CRITICAL);
  }

  /** A residual over its standard deviation, with its sign; NaN if critical, exact or lost. */
  public double normalized(int meter) {
    return normalized()[meter];
  }

  private double[] normalized() {
    if (normalized == null) {
      double[] all = fit().residuals().clone();
      for (int i = 0; i < all.length; i++) {
        double own = problem.sigma(i) * problem.sigma(i);
        double variance =
            problem.isInUse(i) ? own - estimateVariance(i) : own + estimateVariance(i);
        all[i] /= own > 0 && variance > CRITICAL * own ? Math.sqrt(variance) : Double.NaN;
      }
      normalized = all;
    }
    return normalized;
  }

  /** The meters in use whose normalized residual is larger than a threshold, ascending. */
  public IntStream above(double threshold) {
    if (preview.isPresent() && preview.get().ceiling() < threshold) {
      return IntStream.empty();
    }
    IntStream.Builder found = IntStream.builder();
    double[] sizes = normalized();
    for (int i = 0; i < sizes.length; i++) {
      if (Math.abs(sizes[i]) > threshold && problem.isInUse(i)) {
        found.add(i);
      }
    }
    return found.build();
  }

  /** What the other meters say that this one should read; NaN if it is critical. */
  public double shouldRead(int meter) {
    if (problem.scan().isLost(meter)) {
      return at.reading(meter);
    }
    if (!problem.isInUse(meter) || problem.isExact(meter)) {
      return problem.value(meter) - residual(meter);
    }
    return isCritical(meter)
        ? Double.NaN
        : problem.value(meter) - residual(meter) / redundancy(meter);
  }

  /** The least sum of squared weighted residuals: chi-square distributed on clean readings. */
  public double objective() {
    if (Double.isNaN(objective)) {
      objective = problem.sumOfSquares(fit().residuals()) + parameterObjective();
    }
    return objective;
  }

  private double parameterObjective() {
    return IntStream.range(0, fit().adjustments().length)
        .mapToDouble(this::parameterError)
        .map(error -> error * error)
        .sum();
  }

  /** In sigmas. */
  private double parameterError(int k) {
    return (gain().wide.value(layout.channelCount() + k) + fit().adjustments()[k])
        / problem.modelError().sigma();
  }

  /** The fit of the parameters; without a {@link ModelError} there is nothing to it. */
  public ModelFit modelFit() {
    double prior = Math.pow(problem.modelError().sigma(), 2);
    double determined =
        IntStream.range(0, gain().parameterCount())
            .mapToDouble(k -> 1 - covariance().ofChannel(layout.channelCount() + k) / prior)
            .sum();
    return new ModelFit(
        parameterObjective(),
        determined,
        gain().branches.map(each -> each.adjusted(fit().adjustments())).orElse(problem.grid()));
  }

  /**
   * With {@link #objective} it makes -2 ln of the likelihood of the readings, but for a term that
   * does not depend on the {@link ModelError}.
   */
  public double logDeterminant() {
    int count = gain().parameterCount();
    return gain().factor.logDeterminant()
        + (count == 0 ? 0 : 2 * count * Math.log(problem.modelError().sigma()));
  }

  /**
   * The terms whose squares add up to {@link #objective}: one for each meter, then one for each
   * uncertain parameter.
   */
  public double[] weighted() {
    return weighted(fit().residuals(), k -> -parameterError(k));
  }

  /** How those terms change when each reading does, once the fit has followed it. */
  public double[] weightedResponse(double[] changeOfReadings) {
    double[] followed = gain().wideResponse(changeOfReadings);
    double[] left = gain().readingsChange(followed);
    Arrays.setAll(left, i -> changeOfReadings[i] - left[i]);
    double[] errors = gain().errorsChange(followed);
    return weighted(left, k -> -errors[k] / problem.modelError().sigma());
  }

  private double[] weighted(double[] byMeter, IntToDoubleFunction byParameter) {
    double[] terms = new double[byMeter.length + gain().parameterCount()];
    problem
        .metersInUse()
        .filter(i -> !problem.isExact(i))
        .forEach(i -> terms[i] = byMeter[i] / problem.sigma(i));
    for (int k = 0; k < gain().parameterCount(); k++) {
      terms[byMeter.length + k] = byParameter.applyAsDouble(k);
    }
    return terms;
  }

  /** What a meter that has a reading should read by this fit. */
  public Fitted fitted(int meter) {
    int channel = layout.channel(meter);
    return new Fitted(
        covariance().solver(),
        channel == PortLayout.NONE ? List.of() : List.of(half(channel)),
        () -> problem.value(meter) - residual(meter));
  }

  /** The power into a branch at a bus, as the sum of its P and its Q with the given weights. */
  public Fitted fittedFlow(int branch, int bus, double ofP, double ofQ) {
    State here = state.on(problem.topology());
    List<PowerBlock> blocks =
        gain()
            .branches
            .map(each -> each.flow(branch, bus))
            .orElseGet(() -> PowerBlock.ofFlow(here, branch, bus));
    BranchFlow flow = here.flow(branch);
    double value =
        bus == problem.grid().branch(branch).from()
            ? ofP * flow.pFrom() + ofQ * flow.qFrom()
            : ofP * flow.pTo() + ofQ * flow.qTo();
    int[] columns = blocks.stream().mapToInt(PowerBlock::column).toArray();
    double[] row = new double[2 * columns.length];
    for (int k = 0; k < columns.length; k++) {
      PowerBlock block = blocks.get(k);
      row[2 * k] = ofP * block.p0() + ofQ * block.q0();
      row[2 * k + 1] = ofP * block.p1() + ofQ * block.q1();
    }
    HalfSolver solver = covariance().solver();
    return new Fitted(solver, solver.solve(columns, row), () -> value + change(columns, row));
  }

  /** A row times the step to the fit. */
  private double change(int[] columns, double[] row) {
    return IntStream.range(0, row.length)
        .mapToDouble(k -> row[k] * fit().step()[2 * columns[k / 2] + k % 2])
        .sum();
  }

  /** The independent readings in use, less the states that they determine. */
  public int degreesOfFreedom() {
    int noisy = problem.inUseCount() - (int) problem.exactMeters().count();
    int exact =
        problem.targets().exactCount()
            - latestCovariance().gain.factor.factor().dependentConstraints();
    return noisy + Math.max(0, exact) - problem.freeStateCount();
  }

  /** The variance of one number of the least-squares state vector; 0 if it is fixed. */
  public double stateVariance(int stateIndex) {
    return covariance().ofState(stateIndex);
  }

  /**
   * The covariance of two meters' fitted values, hᵢΣhⱼᵀ. For two different meters in use, the
   * covariance of their residuals is minus this. It costs far less than a solve.
   */
  public double estimateCovariance(int first, int second) {
    int a = layout.channel(first);
    int b = layout.channel(second);
    if (a == PortLayout.NONE || b == PortLayout.NONE) {
      return 0;
    }
    return a == b ? estimateVariance(first) : covariance().solver().dot(half(a), half(b));
  }

  /** The correlation of the residuals of two different meters, both in use and neither critical. */
  public double correlation(int first, int second) {
    return -estimateCovariance(first, second) / Math.sqrt(variance(first) * variance(second));
  }

  /** A meter's half solution, for a caller that keeps it; null if the meter is not energized. */
  Half halfOf(int meter) {
    int channel = layout.channel(meter);
    return channel == PortLayout.NONE
        ? null
        : covariance().solver().solve(gain().wide.jacobian(), channel);
  }

  /** The {@link #estimateCovariance} of two meters, from their half solutions. */
  double covariance(Half first, Half second) {
    return covariance().solver().dot(first, second);
  }

  private Half half(int channel) {
    if (halves == null || halvesKept > HALVES_KEPT) {
      halves = new Half[layout.channelCount()];
      halvesKept = 0;
    }
    if (halves[channel] == null) {
      halves[channel] = covariance().solver().solve(gain().wide.jacobian(), channel);
      halvesKept++;
    }
    return halves[channel];
  }
}
