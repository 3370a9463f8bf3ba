package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * The first-order effect of letting some branch quantities float along with the state. Each is
 * known by what it does to the readings. The part of that which no change of state can mimic is
 * what the meters see of it; its correlation with the residuals is the normalized Lagrange
 * multiplier of the constraint that holds the quantity at its recorded value.
 */
final class FreedParameters {
  /** If less than this share of a quantity's effect is left, the meters cannot see it. */
  private static final double UNSEEN = 1e-7;

  /**
   * A combination of the quantities whose estimate has variance 1, uncorrelated with the others.
   *
   * @param seen its effect on the weighted residuals
   * @param state its effect on the state
   * @param mix how much of each quantity it holds
   * @param multiplier how much of it the residuals hold
   */
  private record Direction(double[] seen, double[] state, double[] mix, double multiplier) {}

  private final Residuals residuals;
  private final Problem problem;
  private final int count;
  private final List<Direction> directions = new ArrayList<>();

  /** Frees the quantities with the given effects on the readings. */
  FreedParameters(Residuals residuals, List<double[]> effects) {
    this.residuals = residuals;
    problem = residuals.problem();
    count = effects.size();
    for (int k = 0; k < count; k++) {
      add(k, effects.get(k));
    }
  }

  static FreedParameters of(Residuals residuals, List<Parameter> parameters) {
    return new FreedParameters(
        residuals, parameters.stream().map(p -> effect(residuals, p)).toList());
  }

  private static double[] effect(Residuals residuals, Parameter parameter) {
    State state = residuals.gain().state();
    Branch branch = residuals.problem().grid().branch(parameter.branch());
    double nudge = parameter.nudge(branch);
    BranchFlow up = flow(parameter.setIn(branch, parameter.valueIn(branch) + nudge), state);
    BranchFlow down = flow(parameter.setIn(branch, parameter.valueIn(branch) - nudge), state);
    BranchFlow slope =
        new BranchFlow(
            (up.pFrom() - down.pFrom()) / (2 * nudge),
            (up.qFrom() - down.qFrom()) / (2 * nudge),
            (up.pTo() - down.pTo()) / (2 * nudge),
            (up.qTo() - down.qTo()) / (2 * nudge));
    return effect(residuals, parameter.branch(), slope);
  }

  private static BranchFlow flow(Branch branch, State state) {
    double across = state.va(branch.from()) - state.va(branch.to());
    return TwoPort.of(branch).flow(state.vm(branch.from()), state.vm(branch.to()), across);
  }

  /** How each reading changes when the power into the ends of a branch does. */
  static double[] effect(Residuals residuals, int index, BranchFlow change) {
    double[] effect = new double[residuals.problem().meterCount()];
    for (int meter : metersOn(residuals.problem(), index)) {
      effect[meter] = response(residuals, meter, index, change);
    }
    return effect;
  }

  /** The meters in use whose reading includes the flow of a branch. */
  static int[] metersOn(Problem problem, int index) {
    Branch branch = problem.grid().branch(index);
    return IntStream.of(branch.from(), branch.to())
        .flatMap(problem.equations()::metersAt)
        .filter(problem::isInUse)
        .filter(
            i ->
                problem.meter(i).isInjection()
                    || problem.meter(i).isFlow() && problem.meter(i).branch() == index)
        .toArray();
  }

  /** How the reading of one of those meters changes. */
  static double response(Residuals residuals, int index, int branch, BranchFlow change) {
    Meter meter = residuals.problem().meter(index);
    State state = residuals.gain().state();
    boolean atFrom = meter.bus() == residuals.problem().grid().branch(branch).from();
    double dp = atFrom ? change.pFrom() : change.pTo();
    double dq = atFrom ? change.qFrom() : change.qTo();
    if (meter.type().isPower()) {
      return meter.type() == MeterType.P ? dp : dq;
    }
    double p = state.p(meter.bus());
    double q = state.q(meter.bus());
    if (meter.isFlow()) {
      BranchFlow flow = state.flow(meter.branch());

      p = atFrom ? flow.pFrom() : flow.pTo();
      q = atFrom ? flow.qFrom() : flow.qTo();
    }
    double s = Math.hypot(p, q);
    if (s == 0) {
      return 0;
    }
    return meter.type() == MeterType.I
        ? (p * dp + q * dq) / (s * state.vm(meter.bus()))
        : (q * dp - p * dq) / (s * s);
  }

  private void add(int index, double[] effect) {
    double[] state = residuals.gain().response(effect);
    Jacobian jacobian = residuals.gain().jacobian();
    double[] seen = jacobian.times(state);
    double whole = 0;
    for (int i = 0; i < seen.length; i++) {
      double weight = isNoisy(i) ? 1 / problem.sigma(i) : 0;
      whole += Math.pow(Math.max(Math.abs(effect[i]), Math.abs(seen[i])) * weight, 2);
      seen[i] = (effect[i] - seen[i]) * weight;
    }
    double[] mix = new double[count];
    mix[index] = 1;
    for (Direction earlier : directions) {
      double overlap = dot(seen, earlier.seen());
      subtract(seen, overlap, earlier.seen());
      subtract(state, overlap, earlier.state());
      subtract(mix, overlap, earlier.mix());
    }
    double left = dot(seen, seen);
    if (left > UNSEEN * whole) {
      for (double[] vector : List.of(seen, state, mix)) {
        subtract(vector, 1 - 1 / Math.sqrt(left), vector);
      }
      directions.add(new Direction(seen, state, mix, overlapWithResiduals(seen)));
    }
  }

  private boolean isNoisy(int meter) {
    return problem.isInUse(meter) && !problem.isExact(meter);
  }

  /** How many of the quantities the meters can tell apart. */
  int rank() {
    return directions.size();
  }

  /** By how much the objective falls: the sum of the squared normalized multipliers. */
  double gain() {
    return directions.stream().mapToDouble(d -> Math.pow(d.multiplier(), 2)).sum();
  }

  /** The change of a quantity that fits best. */
  double step(int quantity) {
    return directions.stream().mapToDouble(d -> d.mix()[quantity] * d.multiplier()).sum();
  }

  /** The state that goes with those changes. */
  State state() {
    double[] step = new double[problem.stateCount()];
    directions.forEach(direction -> subtract(step, direction.multiplier(), direction.state()));
    return residuals.gain().state().plus(step);
  }

  /** The standard deviation of a quantity's estimate; 0 if the meters cannot see it. */
  double sigma(int quantity) {
    return Math.sqrt(directions.stream().mapToDouble(d -> Math.pow(d.mix()[quantity], 2)).sum());
  }

  /** What the floating quantities add to the variance of one number of the state. */
  double addedVariance(int stateIndex) {
    double sum = 0;
    for (Direction direction : directions) {
      sum += direction.state()[stateIndex] * direction.state()[stateIndex];
    }
    return sum;
  }

  /** What they take from a meter's redundancy. */
  double lostRedundancy(int meter) {
    double sum = 0;
    for (Direction direction : directions) {
      sum += direction.seen()[meter] * direction.seen()[meter];
    }
    return sum;
  }

  /** The effect of the k-th independent combination on the weighted residuals of some meters. */
  double[] seen(int k, int[] meters) {
    return IntStream.of(meters).mapToDouble(i -> directions.get(k).seen()[i]).toArray();
  }

  /** The normalized multiplier of that combination. */
  double multiplier(int k) {
    return directions.get(k).multiplier();
  }

  private double overlapWithResiduals(double[] seen) {
    double sum = 0;
    for (int i = 0; i < seen.length; i++) {
      sum += seen[i] == 0 ? 0 : seen[i] * residuals.residual(i) / problem.sigma(i);
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void subtract(double[] from, double times, double[] vector) {
    for (int i = 0; i < from.length; i++) {
      from[i] -= times * vector[i];
    }
  }
}
