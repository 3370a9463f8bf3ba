package org.truebus.engine.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Cancellation;

/**
 * Looks for another state that fits the readings. Powers are quadratic in the voltages, so the
 * valley of good fits may come down to a second floor. That is within reach in two places: at a
 * branch near the nose of its curve, and at a {@link WeakSpots weak spot}. Ordinary scans have
 * neither, and so no search. Nor have phasors, which are linear in the voltages.
 */
final class SecondSolution {
  /**
   * In pu. A branch carries the same power at two voltages of one end, and the one is the drop
   * across it at the other. With a smaller drop than this, the other is not realistic.
   */
  private static final double LARGE_DROP = 0.45;

  /** A state whose largest drop is large, and so many times that of the best, is no rival. */
  private static final double FAR_FETCHED = 2;

  private static final int MOST_VALLEYS = 40;
  private static final int MOST_RUNS = 6;

  /** The loss of this share of the meters seldom opens a second valley. */
  private static final double FEW = 0.002;

  /** Two starts lead the same way if they are this close, as a share of their distance. */
  private static final double SAME_WAY = 0.2;

  /** Objectives this close fit equally well: the odds are under 100 to 1. */
  private static final double AS_GOOD = 9.2;

  /** The estimator's state gives way only to squared angles that sum to this much less: 10 deg. */
  private static final double CLEARLY_SMALLER = 0.03;

  /** States are distinct if a voltage differs by so many of its sigmas. */
  private static final double DISTINCT = 3;

  /**
   * The estimate to give.
   *
   * @param rival another state that fits as well
   * @param foundOthers whether the search came to any other state, however it fits
   */
  record Choice(Estimate estimate, Optional<State> rival, boolean foundOthers) {
    static Choice of(Estimate only) {
      return new Choice(only, Optional.empty(), false);
    }
  }

  private SecondSolution() {}

  /** The choice once bad meters have been set aside, given the one before. */
  static Choice chooseAgain(Choice before, Estimate clean, Cancellation cancellation) {
    if (clean == before.estimate()) {
      return before;
    }
    int inUse = before.estimate().problem().inUseCount();
    boolean isSettled = !before.foundOthers() && inUse - clean.problem().inUseCount() < FEW * inUse;
    return isSettled ? Choice.of(clean) : choose(clean, cancellation);
  }

  /** Of the states that fit best, the realistic one with the smallest angles across branches. */
  static Choice choose(Estimate given, Cancellation cancellation) {
    List<Estimate> others =
        given.converged() && !PhasorScans.isLinear(given.problem())
            ? others(given, cancellation)
            : List.of();
    if (others.isEmpty()
        || PoorState.of(given, given.problem().objective(given.state())).isPresent()) {
      return new Choice(given, Optional.empty(), !others.isEmpty());
    }
    List<Estimate> all = new ArrayList<>(List.of(given));
    all.addAll(others);
    double least = all.stream().mapToDouble(SecondSolution::objective).min().orElseThrow();
    all.removeIf(each -> objective(each) > least + AS_GOOD);
    all.sort(
        Comparator.comparing((Estimate each) -> !each.isRealistic())
            .thenComparingDouble(each -> angles(each) - (each == given ? CLEARLY_SMALLER : 0)));
    Estimate best = all.get(0);
    return new Choice(
        best,
        all.stream()
            .filter(each -> each.isRealistic() && differs(each.state(), best))
            .filter(each -> strain(each.problem(), each.state()) < mostStrain(best))
            .map(Estimate::state)
            .findFirst(),
        true);
  }

  private static double objective(Estimate estimate) {
    return estimate.residuals().objective();
  }

  private static List<Estimate> others(Estimate given, Cancellation cancellation) {
    Problem problem = given.problem();
    State state = given.state();
    List<State> tried = new ArrayList<>();
    List<Estimate> found = new ArrayList<>();
    for (int index : doubtful(given)) {
      if (tried.size() == MOST_RUNS) {
        break;
      }
      State start = secondFloor(given, index);
      double near = SAME_WAY * start.distanceTo(state);
      if (start.isFinite()
          && IntStream.range(0, problem.topology().nodeCount())
              .allMatch(n -> start.get(2 * n + 1) > 0)
          && strain(problem, start) < FAR_FETCHED * mostStrain(given)
          && tried.stream().noneMatch(earlier -> earlier.distanceTo(start) < near)) {
        tried.add(start);
        Estimate other = new LeastSquares().solve(problem, start, cancellation);
        boolean cameBack = other.state().distanceTo(state) < near;
        if (other.isRealistic() && !cameBack && differs(other.state(), given)) {
          found.add(other);
        }
      }
    }
    return found;
  }

  /** The angles and magnitudes at weak spots and large drops, as state indices, vaguest first. */
  private static List<Integer> doubtful(Estimate estimate) {
    Problem problem = estimate.problem();
    BitSet buses = WeakSpots.in(problem.observability());
    IntStream.range(0, problem.grid().branchCount())
        .filter(k -> hasLargeDrop(estimate.state(), k) && isSeen(problem, k))
        .mapToObj(problem.grid()::branch)
        .flatMapToInt(branch -> IntStream.of(branch.from(), branch.to()))
        .forEach(buses::set);
    return buses.stream()
        .map(problem.topology()::angleIndex)
        .flatMap(angle -> IntStream.of(angle, angle + 1))
        .filter(index -> !problem.isFixed(index))
        .boxed()
        .sorted(Comparator.comparingDouble(index -> -estimate.residuals().stateVariance(index)))
        .limit(MOST_VALLEYS)
        .toList();
  }

  /**
   * Follows the valley in which one number of the state changes and the others adapt. At t of its
   * sigmas the misfit is t + κt² sigmas, which is zero again at t = -1/κ.
   */
  private static State secondFloor(Estimate estimate, int index) {
    Gain gain = estimate.residuals().gain();
    State state = estimate.state();
    double[] unit = new double[estimate.problem().stateCount()];
    unit[index] = 1 / Math.sqrt(estimate.residuals().stateVariance(index));
    double[] valley = gain.solve(unit);
    double[] bend = VagueFlows.secondOrder(estimate.problem(), gain, valley);
    double curvature = gain.response(bend)[index] / valley[index];
    return state.plus(Arrays.stream(valley).map(move -> -move / curvature).toArray());
  }

  private static double strain(Problem problem, State state) {
    return seen(problem).mapToDouble(k -> drop(state, k)).max().orElse(0);
  }

  private static double mostStrain(Estimate best) {
    return Math.max(LARGE_DROP, FAR_FETCHED * strain(best.problem(), best.state()));
  }

  private static IntStream seen(Problem problem) {
    return IntStream.range(0, problem.grid().branchCount()).filter(k -> isSeen(problem, k));
  }

  private static boolean isSeen(Problem problem, int branch) {
    return problem.topology().isSeries(branch)
        && problem.observability().knowsFlow(branch, MeterType.P);
  }

  private static boolean differs(State other, Estimate from) {
    double[] gap = other.minus(from.state());
    return IntStream.range(0, 2 * other.topology().nodeCount())
        .filter(k -> !from.problem().isFixed(k))
        .anyMatch(k -> gap[k] * gap[k] > DISTINCT * DISTINCT * from.variance(k) + 1e-12);
  }

  private static double angles(Estimate estimate) {
    return seen(estimate.problem()).mapToDouble(k -> Math.pow(angle(estimate.state(), k), 2)).sum();
  }

  private static double angle(State state, int index) {
    Branch branch = state.topology().grid().branch(index);
    return Angles.wrap(state.va(branch.from()) - branch.shift() - state.va(branch.to()));
  }

  /** The way round by the arc is longer, and needs no cosine. */
  private static boolean hasLargeDrop(State state, int index) {
    Branch branch = state.topology().grid().branch(index);
    double to = state.vm(branch.to());
    double around =
        Math.abs(state.vm(branch.from()) / branch.ratio() - to)
            + Math.abs(to * angle(state, index));
    return around > LARGE_DROP && drop(state, index) > LARGE_DROP;
  }

  /** The voltage across a branch's impedance. */
  private static double drop(State state, int index) {
    Branch branch = state.topology().grid().branch(index);
    double from = state.vm(branch.from()) / branch.ratio();
    double to = state.vm(branch.to());
    return Math.sqrt(
        Math.max(0, from * from + to * to - 2 * from * to * Math.cos(angle(state, index))));
  }
}
