package org.truebus.core.estimation;

import org.truebus.core.grid.State;
import org.truebus.core.internal.equations.GainFactor;
import org.truebus.core.internal.equations.Linearization;

/**
 * The gain matrix HᵀWH of a problem at one state, factorized, with its exact constraints and fixed
 * states held. Not thread-safe.
 */
public final class Gain {
  final Linearization at;
  final GainFactor factor;
  private final Problem problem;
  private final State state;

  private Gain(Problem problem, State state) {
    this.problem = problem;
    this.state = state;
    at = problem.equations().linearize(state);
    factor = new GainFactor(at, problem.targets(), problem.fixed());
  }

  /** Linearizes a problem at a state, and factorizes its gain. */
  public static Gain of(Problem problem, State state) {
    return new Gain(problem, state);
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
    return factor.suits(other.targets(), other.fixed());
  }

  /**
   * The Gauss-Newton step from a state, with this gain and the gradient at that state.
   *
   * @param other this gain's problem, or one that it {@link #suits}
   */
  public double[] step(Problem other, State from) {
    double[] step = new double[problem.stateCount()];
    factor.step(from == state ? at : other.equations().linearize(from), other.targets(), step);
    return step;
  }

  /** How the fitted state moves, to first order, when each reading changes by a given amount. */
  public double[] response(double[] changeOfReadings) {
    double[] step = new double[problem.stateCount()];
    factor.respond(at, problem.channelMeans(changeOfReadings), step);
    return step;
  }

  /** Σ·vector, where Σ is the covariance of the state: the inverse of the gain. */
  public double[] solve(double[] vector) {
    double[] solution = vector.clone();
    factor.solve(solution);
    return solution;
  }
}
