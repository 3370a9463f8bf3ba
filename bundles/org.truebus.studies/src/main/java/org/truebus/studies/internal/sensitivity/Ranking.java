package org.truebus.studies.internal.sensitivity;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Readings;

/** Finds the wrong parameters that move the least-squares state furthest, to first order. */
final class Ranking {
  /** Random projections that estimate the size of every change's effect, to about 10%. */
  private static final int PROJECTIONS = 64;

  /** So many of the largest, beyond three times those wanted, are then solved exactly. */
  private static final int SHORT_LIST = 300;

  /** In the projections an exact constraint counts as a meter this much better than any other. */
  private static final double NEARLY_EXACT = 0.01;

  private final Problem problem;
  private final State state;
  private final Grid grid;
  private final int firstProbe;
  private final Gain gain;
  private final Map<Integer, List<Integer>> metersAtBus;
  private final Cancellation cancellation;

  /** An error of the estimate, and the probe at which it lies. */
  record Worst(double error, int probe) {}

  /**
   * What one wrong parameter does, in per unit and radians.
   *
   * @param stateError the 2-norm of the error of the complex voltages
   */
  record Effect(Change change, double stateError, Worst magnitude, Worst angle, Worst flow) {}

  /** Ranks on a problem whose meters are followed by the probes. */
  Ranking(Problem problem, int firstProbe, State state, Cancellation cancellation) {
    this.problem = problem;
    this.state = state;
    this.firstProbe = firstProbe;
    this.cancellation = cancellation;
    grid = problem.grid();
    gain = Gain.of(problem, state);
    metersAtBus =
        IntStream.range(0, problem.meterCount())
            .boxed()
            .collect(Collectors.groupingBy(i -> problem.meter(i).bus()));
  }

  /** The changes with the largest effects, largest first. */
  List<Effect> top(List<Change> changes, int count) {
    int candidates = (int) Math.min(Integer.MAX_VALUE, SHORT_LIST + 3L * count);
    return (changes.size() > candidates ? shortList(changes, candidates) : changes)
        .stream()
            .map(this::effect)
            .sorted(Comparator.comparingDouble(effect -> -effect.stateError()))
            .limit(count)
            .toList();
  }

  /**
   * A solve for each change would cost the square of the network's size. For a random vector u of
   * signs, the mean square of uᵀΣHᵀWδz is the squared size of the effect, and one solve for Σu
   * gives that product for all changes at once.
   */
  private List<Change> shortList(List<Change> changes, int count) {
    double[] sigmas = problem.scan().sigmas();
    double least = Arrays.stream(sigmas).filter(sigma -> sigma > 0).min().orElse(1);
    Arrays.setAll(sigmas, i -> sigmas[i] == 0 ? NEARLY_EXACT * least : sigmas[i]);
    Gain soft = Gain.of(problem.withScan(problem.scan().withSigmas(sigmas)), state);
    List<Map<Integer, Double>> misreadings = changes.stream().map(this::misreadings).toList();
    double[] size = new double[changes.size()];
    Draws draws = new Draws(0);
    for (int round = 0; round < PROJECTIONS; round++) {
      cancellation.check();
      double[] signs = new double[problem.stateCount()];
      Arrays.setAll(signs, k -> k < 2 * problem.topology().nodeCount() ? draws.sign() : 0);
      double[] pull = soft.jacobian().times(soft.solve(signs));
      for (int k = 0; k < size.length; k++) {
        double sum = 0;
        for (Map.Entry<Integer, Double> misreading : misreadings.get(k).entrySet()) {
          int i = misreading.getKey();
          sum += problem.isInUse(i) ? pull[i] * misreading.getValue() / (sigmas[i] * sigmas[i]) : 0;
        }
        size[k] += sum * sum;
      }
    }
    return IntStream.range(0, size.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -size[k]))
        .limit(count)
        .map(changes::get)
        .toList();
  }

  /** By how much the wrong model overstates each reading that it touches, at the true state. */
  private Map<Integer, Double> misreadings(Change change) {
    Branch branch = grid.branch(change.branch());
    BranchFlow right = state.flow(change.branch());
    BranchFlow wrong =
        TwoPort.of(change.wrong())
            .flow(
                state.vm(branch.from()),
                state.vm(branch.to()),
                state.va(branch.from()) - state.va(branch.to()));
    Map<Integer, Double> misreadings = new TreeMap<>();
    for (int bus : new int[] {branch.from(), branch.to()}) {
      Complex excess =
          Readings.end(wrong, bus == branch.from())
              .subtract(Readings.end(right, bus == branch.from()));
      for (int i : metersAtBus.get(bus)) {
        Meter meter = problem.meter(i);
        if (meter.isInjection() || meter.isFlow() && meter.branch() == change.branch()) {
          Complex power = Readings.power(state, bus, meter.branch());
          double was = Readings.of(meter.type(), state.vm(bus), state.va(bus), power);
          double is = Readings.of(meter.type(), state.vm(bus), state.va(bus), power.add(excess));
          misreadings.put(i, Readings.difference(meter.type(), is, was));
        }
      }
    }
    return misreadings;
  }

  private Effect effect(Change change) {
    cancellation.check();
    Map<Integer, Double> misreadings = misreadings(change);
    double[] residuals = new double[problem.meterCount()];
    misreadings.forEach((i, excess) -> residuals[i] = -excess);
    double[] moved = gain.jacobian().times(gain.response(residuals));
    misreadings.forEach((i, excess) -> moved[i] += excess);
    double[] errors = Arrays.copyOfRange(moved, firstProbe, moved.length);
    int buses = grid.busCount();
    double squares = 0;
    for (int bus = 0; bus < buses; bus++) {
      squares += Math.pow(errors[2 * bus], 2) + Math.pow(state.vm(bus) * errors[2 * bus + 1], 2);
    }
    return new Effect(
        change,
        Math.sqrt(squares),
        worst(errors, 0, 2 * buses, 2),
        worst(errors, 1, 2 * buses, 2),
        worst(errors, 2 * buses, errors.length, 1));
  }

  private static Worst worst(double[] errors, int from, int to, int stride) {
    int worst = from;
    for (int k = from; k < to; k += stride) {
      worst = Math.abs(errors[k]) > Math.abs(errors[worst]) ? k : worst;
    }
    return new Worst(errors[worst], worst);
  }
}
