package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.engine.internal.pipeline.Hypotheses.Hypothesis;
import org.truebus.engine.internal.pipeline.LoneVoltmeters.Rivals;

/**
 * Corrects the model of one scan where that explains the readings better than bad meters do. Each
 * hypothesis is solved in full. It must pay the price of one bad meter, and still win by a margin.
 */
final class ModelErrors {
  private static final int MOST_CORRECTIONS = 8;

  /** In units of the objective: the correction must be about 20 times as likely. */
  static final double MARGIN = 6;

  /**
   * A parameter can be tuned to the noise, or so large as to mimic an open branch; a status cannot.
   */
  private static final double TUNING = 5;

  /** The share of such an error's misfit that a correction must gain besides. */
  private static final double UNEXPLAINED = 0.25;

  /**
   * A solution on a corrected model.
   *
   * @param parameters those that were estimated
   * @param switched the branches whose status was changed
   * @param tossUps the taps that were blamed where a voltmeter could as well have been
   */
  record Corrected(
      Solution solution, List<Parameter> parameters, List<Integer> switched, List<Rivals> tossUps) {
    Corrected(Solution solution, List<Parameter> parameters) {
      this(solution, parameters, List.of(), List.of());
    }
  }

  private final Grid recorded;
  private final Calibration calibration;

  ModelErrors(Grid recorded, Calibration calibration) {
    this.recorded = recorded;
    this.calibration = calibration;
  }

  Corrected correct(Corrected start) {
    if (start.solution().isWidelyWrong()) {
      return start;
    }
    Corrected best = start;
    for (int count = 0; count < MOST_CORRECTIONS; count++) {
      Corrected before = best;
      Solution solution = before.solution();
      List<Hypothesis> hypotheses = new Hypotheses(solution).propose();
      if (hypotheses.isEmpty()) {
        break;
      }
      double toBeat = solution.cost() - Math.pow(solution.threshold(), 2) - MARGIN;
      double least = Double.POSITIVE_INFINITY;
      for (Hypothesis hypothesis : hypotheses) {
        Optional<Corrected> trial = tryOut(before, hypothesis);
        double handicap = hypothesis.parameter().isPresent() ? 0 : -TUNING;
        double cost =
            trial
                .map(found -> cost(found.solution(), hypothesis.branch()))
                .orElse(Double.POSITIVE_INFINITY);
        if (cost < toBeat && cost + handicap < least) {
          best = trial.orElseThrow();
          least = cost + handicap;
        }
      }
      if (best == before) {
        break;
      }
    }
    for (Rivals rivals :
        LoneVoltmeters.in(best.solution()).stream().limit(MOST_CORRECTIONS).toList()) {
      best = blameTap(best, rivals).orElse(best);
    }
    return best;
  }

  /**
   * An error that is kept at a branch's ends may be the real cause, whatever the correction gains.
   */
  private static double cost(Solution solution, int branch) {
    Branch ends = solution.grid().branch(branch);
    double left =
        solution
            .kept()
            .filter(i -> List.of(ends.from(), ends.to()).contains(solution.scan().meter(i).bus()))
            .mapToDouble(i -> Math.pow(solution.estimate().residuals().normalized(i), 2))
            .max()
            .orElse(0);
    return solution.cost() + UNEXPLAINED * left;
  }

  private Optional<Corrected> blameTap(Corrected from, Rivals rivals) {
    if (from.parameters().contains(rivals.tap())) {
      return Optional.empty();
    }
    Grid grid = from.solution().grid();
    BitSet others = from.solution().bad();
    others.clear(rivals.voltmeter());
    List<Parameter> parameters = plus(from.parameters(), rivals.tap());
    return calibration
        .solve(grid, parameters, others)
        .filter(solution -> solution.isSolved() && solution.bad().equals(others))
        .map(
            solution ->
                new Corrected(solution, parameters, from.switched(), plus(from.tossUps(), rivals)));
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  private Optional<Corrected> tryOut(Corrected from, Hypothesis hypothesis) {
    List<Parameter> parameters = new ArrayList<>(from.parameters());
    List<Integer> switched = new ArrayList<>(from.switched());
    Optional<Parameter> parameter = hypothesis.parameter();
    if (parameter.isPresent()
        ? parameters.contains(parameter.get())
        : switched.contains(hypothesis.branch())) {
      return Optional.empty();
    }
    parameter.ifPresentOrElse(parameters::add, () -> switched.add(hypothesis.branch()));
    Grid grid = from.solution().grid().withBranch(hypothesis.branch(), hypothesis.changed());
    return calibration
        .solve(grid, parameters, badElsewhere(from.solution(), hypothesis.branch()))
        .filter(solution -> parameter.map(p -> isCredible(p, solution.grid())).orElse(true))
        .map(solution -> new Corrected(solution, parameters, switched, from.tossUps()));
  }

  private boolean isCredible(Parameter parameter, Grid fitted) {
    double value = parameter.valueIn(fitted.branch(parameter.branch()));
    return parameter.isCredible(recorded.branch(parameter.branch()), value);
  }

  /** The bad meters that are too far from a branch for it to be their excuse. */
  private static BitSet badElsewhere(Solution solution, int branch) {
    Grid grid = solution.grid();
    Topology topology = solution.problem().topology();
    BitSet near = new BitSet();
    for (int bus : new int[] {grid.branch(branch).from(), grid.branch(branch).to()}) {
      for (int k = 0; k < topology.degree(bus); k++) {
        near.set(grid.branch(topology.branchAt(bus, k)).farBus(bus));
      }
    }
    BitSet far = new BitSet();
    solution.bad().stream()
        .filter(i -> !near.get(solution.scan().meter(i).bus()))
        .forEach(far::set);
    return far;
  }
}
