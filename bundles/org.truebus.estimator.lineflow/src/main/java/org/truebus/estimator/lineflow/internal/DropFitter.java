package org.truebus.estimator.lineflow.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.IgnoredBias;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;

/** Fits the voltage drops of each scan, and factorizes only for weights that are new to it. */
final class DropFitter implements Estimator.Session {
  /** A meter that comes and goes makes a series alternate between sets of weights. */
  private static final int MATRICES_KEPT = 4;

  /** The relative change of level whose effect is measured, and how closely. */
  private static final double NUDGE = 1e-3;

  private static final double ROUGHLY = 0.01;

  /** The most recently used comes first. */
  private final Deque<DropMatrix> matrices = new ArrayDeque<>();

  private final LeastSquares linearFit = new LeastSquares();
  private final References references;
  private final double tolerance;
  private final int iterationLimit;
  private Optional<Estimate> lastGood = Optional.empty();

  DropFitter(Settings settings) {
    references = new References(settings.get(LineFlow.REFERENCES));
    tolerance = settings.get(LineFlow.TOLERANCE);
    iterationLimit = settings.get(LineFlow.ITERATIONS);
  }

  @Override
  public BitSet select(MeterEquations equations, Scan scan, BitSet available) {
    Topology topology = equations.topology();
    Terminals terminals = new Terminals(topology, scan, available.stream());
    Areas areas = new Areas(topology, terminals::hasPair);
    BitSet chosen = new BitSet();
    terminals.pairedMeters().forEach(chosen::set);
    IntStream.of(references.among(available.stream(), topology, scan, areas)).forEach(chosen::set);
    return chosen;
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    Drops drops = new Drops(problem, references);
    OptionalInt loose = drops.looseBus();
    if (loose.isPresent()) {
      String id = problem.grid().bus(loose.getAsInt()).id();
      String reason = "no chain of P/Q flow pairs leads from bus " + id + " to a reference voltage";
      return Estimate.diverged(problem, problem.flatStart(), 0, reason);
    }
    if (drops.hasSplitTerminals()) {
      // Their rows depend on the angles, so this matrix is of no use to a later scan.
      State rough = linearFit.coldStart(problem);
      DropMatrix matrix = new DropMatrix(problem.topology(), drops.rows(rough), drops.held());
      return iterate(problem, rough, drops, matrix, cancellation).withFactorizations(2);
    }
    State start =
        lastGood
            .filter(last -> problem.canStartFrom(last.problem()))
            .map(last -> last.state().on(problem.topology()))
            .orElseGet(problem::flatStart);
    List<Row> rows = drops.rows(start);
    BitSet held = drops.held();
    Optional<DropMatrix> known =
        matrices.stream().filter(kept -> kept.isFor(problem.topology(), rows, held)).findFirst();
    DropMatrix matrix = known.orElseGet(() -> new DropMatrix(problem.topology(), rows, held));
    keep(matrix);
    return iterate(problem, start, drops, matrix, cancellation)
        .withFactorizations(known.isPresent() ? 0 : 1);
  }

  private void keep(DropMatrix matrix) {
    matrices.remove(matrix);
    matrices.addFirst(matrix);
    if (matrices.size() > MATRICES_KEPT) {
      matrices.removeLast();
    }
  }

  private Estimate iterate(
      Problem problem, State start, Drops drops, DropMatrix matrix, Cancellation cancellation) {
    State state = start;
    for (int iteration = 1; iteration <= iterationLimit; iteration++) {
      cancellation.check();
      State next = drops.level().fitted(drops.next(state, matrix), 1);
      if (!next.isFinite()) {
        return Estimate.diverged(problem, state, iteration, "a voltage collapsed");
      }
      if (next.distanceTo(state) < tolerance) {
        return Estimate.converged(problem, next, iteration)
            .withVariancesFrom(() -> variances(problem, next, drops, matrix));
      }
      state = next;
    }
    return Estimate.diverged(
        problem, state, iterationLimit, "it had not settled at max-iterations=" + iterationLimit);
  }

  private double[] variances(Problem problem, State solution, Drops drops, DropMatrix matrix) {
    double[] slopes = levelSlopes(solution, drops, matrix);
    if (!problem.equations().hasBiasedMeters()) {
      return drops.level().variances(solution, slopes, matrix);
    }
    return IgnoredBias.variances(
        problem,
        weighted -> {
          Drops own = new Drops(weighted, references);
          DropMatrix ownMatrix = new DropMatrix(problem.topology(), own.rows(solution), own.held());
          return own.level().variances(solution, slopes, ownMatrix);
        });
  }

  /** How a solution moves with a relative change of the reference voltages. */
  private double[] levelSlopes(State solution, Drops drops, DropMatrix matrix) {
    State state = drops.level().fitted(solution, 1 + NUDGE);
    double moved = NUDGE;
    for (int done = 0; done < iterationLimit && moved > ROUGHLY * NUDGE; done++) {
      State next = drops.level().fitted(drops.next(state, matrix), 1 + NUDGE);
      moved = next.distanceTo(state);
      state = next;
    }
    return Arrays.stream(state.minus(solution)).map(change -> change / NUDGE).toArray();
  }

  @Override
  public void accept(Estimate estimate) {
    if (estimate.state().isRealistic()) {
      lastGood = Optional.of(Estimate.converged(estimate.problem(), estimate.state(), 0));
    }
  }
}
