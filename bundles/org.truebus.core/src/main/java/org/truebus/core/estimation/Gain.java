package org.truebus.core.estimation;

import java.util.Arrays;
import java.util.Optional;
import org.truebus.core.grid.State;
import org.truebus.core.internal.equations.GainFactor;
import org.truebus.core.internal.equations.Linearization;
import org.truebus.core.internal.equations.Targets;
import org.truebus.core.internal.equations.UncertainBranches;

/**
 * The gain matrix HᵀWH of a problem at one state, factorized, with its exact constraints and fixed
 * states held. Where the problem has a {@link ModelError}, the branches' parameters are fitted
 * along with the state. Not thread-safe.
 */
public final class Gain {
  final Linearization at;

  /** The same, with any uncertain parameters as further unknowns. */
  final Linearization wide;

  /** Empty on an exact model. */
  final Optional<UncertainBranches.At> branches;

  final GainFactor factor;
  private final Problem problem;
  private final State state;

  Gain(Problem problem, State state, Linearization at) {
    this.problem = problem;
    this.state = state;
    this.at = at;
    branches = branchesAt(state);
    wide = widen(at, branches);
    factor = new GainFactor(wide, targets(problem), problem.fixed());
  }

  private Optional<UncertainBranches.At> branchesAt(State where) {
    return problem.modelError().isNone()
        ? Optional.empty()
        : Optional.of(uncertain().at(where.on(problem.topology())));
  }

  private Linearization widen(Linearization exact, Optional<UncertainBranches.At> uncertain) {
    return uncertain.map(each -> each.widen(exact, problem.modelError().recorded())).orElse(exact);
  }

  private UncertainBranches uncertain() {
    return problem.equations().ports.uncertain();
  }

  /** The number of uncertain parameters. */
  int parameterCount() {
    return problem.modelError().isNone() ? 0 : uncertain().count();
  }

  private Targets targets(Problem of) {
    return parameterCount() == 0
        ? of.targets()
        : of.targets().withPriors(parameterCount(), problem.modelError().sigma());
  }

  private double[] stateOf(double[] unknowns) {
    return parameterCount() == 0 ? unknowns : Arrays.copyOf(unknowns, problem.stateCount());
  }

  /** Linearizes a problem at a state, and factorizes its gain. */
  public static Gain of(Problem problem, State state) {
    return new Gain(problem, state, problem.equations().linearize(state));
  }

  Problem problem() {
    return problem;
  }

  /** The state at which it was formed. */
  public State state() {
    return state;
  }

  /** The Jacobian from which it was formed. */
  public Jacobian jacobian() {
    return new Jacobian(problem.equations().layout, at);
  }

  /** Whether some free state had no pivot. Steps leave such a state alone. */
  public boolean isSingular() {
    return factor.isSingular();
  }

  /** Whether another problem has the same equations and nearly the same weights. */
  public boolean suits(Problem other) {
    return factor.suits(targets(other), other.fixed());
  }

  /**
   * The Gauss-Newton step from a state, with this gain and the gradient at that state.
   *
   * @param other this gain's problem, or one that it {@link #suits}
   */
  public double[] step(Problem other, State from) {
    return stateOf(
        oneStep(
            other,
            from == state ? wide : widen(other.equations().linearize(from), branchesAt(from))));
  }

  /** The step of all the unknowns, with the gradient of a linearization. */
  double[] wideStep(Problem other, Linearization from) {
    if (from != wide && factor.hasMultipliers()) {
      // An old factor gives a true step only once it has found the multipliers.
      oneStep(other, from);
    }
    return oneStep(other, from);
  }

  private double[] oneStep(Problem other, Linearization from) {
    double[] step = new double[problem.stateCount() + parameterCount()];
    factor.step(from, targets(other), step);
    return step;
  }

  /** How the fitted state moves, to first order, when each reading changes by a given amount. */
  public double[] response(double[] changeOfReadings) {
    return stateOf(wideResponse(changeOfReadings));
  }

  double[] wideResponse(double[] changeOfReadings) {
    double[] step = new double[problem.stateCount() + parameterCount()];
    double[] change = problem.channelMeans(changeOfReadings);
    factor.respond(wide, Arrays.copyOf(change, change.length + parameterCount()), step);
    return step;
  }

  /** How the error of each uncertain parameter changes with a step of all the unknowns. */
  double[] errorsChange(double[] wideStep) {
    int channels = problem.equations().layout.channelCount();
    if (branches.isEmpty()) {
      return new double[0];
    }
    double[] rows = new double[channels + parameterCount()];
    wide.jacobian().multiply(wideStep, rows);
    return Arrays.copyOfRange(rows, channels, rows.length);
  }

  /** How each reading does. */
  double[] readingsChange(double[] wideStep) {
    return new Jacobian(problem.equations().layout, wide).times(wideStep);
  }

  /** Σ·vector, where Σ is the covariance of the state: the inverse of the gain. */
  public double[] solve(double[] vector) {
    double[] solution = Arrays.copyOf(vector, vector.length + parameterCount());
    factor.solve(solution);
    return stateOf(solution);
  }
}
