package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.engine.internal.pipeline.Hypotheses.Hypothesis;

/**
 * Corrects the model of one scan where that explains the readings better than bad meters do. Each
 * hypothesis is solved in full. It must pay the price of one bad meter, and still win by a margin.
 */
final class ModelErrors {
  private static final int MOST_CORRECTIONS = 8;

  /** In units of the objective: the correction must be about 20 times as likely. */
  private static final double MARGIN = 6;

  /**
   * A solution on a corrected model.
   *
   * @param parameters those that were estimated
   * @param switched the branches whose status was changed
   */
  record Corrected(Solution solution, List<Parameter> parameters, List<Integer> switched) {}

  private final Grid recorded;
  private final Calibration calibration;

  ModelErrors(Grid recorded, Calibration calibration) {
    this.recorded = recorded;
    this.calibration = calibration;
  }

  Corrected correct(Corrected start) {
    Corrected best = start;
    for (int count = 0; count < MOST_CORRECTIONS; count++) {
      Corrected before = best;
      Solution solution = before.solution();
      List<Hypothesis> hypotheses = new Hypotheses(solution).propose();
      if (hypotheses.isEmpty()) {
        break;
      }
      double toBeat = solution.cost() - Math.pow(solution.threshold(), 2) - MARGIN;
      for (Hypothesis hypothesis : hypotheses) {
        Optional<Corrected> trial = tryOut(before, hypothesis);
        if (trial.isPresent() && trial.get().solution().cost() < toBeat) {
          best = trial.get();
          toBeat = best.solution().cost();
        }
      }
      if (best == before) {
        break;
      }
    }
    return best;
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
        .map(solution -> new Corrected(solution, parameters, switched));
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
