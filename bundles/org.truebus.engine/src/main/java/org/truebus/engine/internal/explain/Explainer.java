package org.truebus.engine.internal.explain;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Significance;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Memory;
import org.truebus.engine.internal.memory.Remembered;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.solve.GuardedMethod;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.Solver;

/**
 * The third step of a scan: the search for the cheapest account of what does not fit. This is what
 * stays the same throughout a series.
 */
public final class Explainer {
  final GuardedMethod method;
  final Diagnostics diagnostics;
  final List<EstimatedTap> taps;
  final boolean doubtsModel;
  final ModelUncertainty uncertainty;
  final StandingFaults standing = new StandingFaults();

  /** The meters that the scheme named in the last solved scan. */
  Set<Meter> lastBad = Set.of();

  /** In how many more scans marginal trouble may pass for chance. A quiet scan renews that. */
  int patience;

  /**
   * Starts a series.
   *
   * @param modelError as a share; empty to infer it
   */
  public Explainer(
      GuardedMethod method,
      Diagnostics diagnostics,
      List<EstimatedTap> taps,
      boolean trustsModel,
      OptionalDouble modelError) {
    this.method = method;
    this.diagnostics = diagnostics;
    this.taps = taps;
    doubtsModel = !trustsModel && method.doubtsReadings();
    uncertainty =
        new ModelUncertainty(doubtsModel ? modelError : OptionalDouble.of(modelError.orElse(0)));
  }

  /** The scan as it stands, with the tolerance that the scans before it needed. */
  public Solver.Task firstTask(Prepared scan) {
    return new Solver.Task(scan.given(), scan.analysis(), uncertainty.expected());
  }

  /** Takes note of a scan's final solution, which is the next scan's first candidate. */
  public void remember(Solution solution) {
    lastBad =
        solution.bad().stream().mapToObj(solution.problem()::meter).collect(Collectors.toSet());
  }

  public void save(Memory memory) {
    uncertainty.save(memory);
    standing.save(memory);
    memory.put("patience", patience);
    Remembered.putMeters(memory, "lastBad", lastBad);
  }

  public void restore(Memory memory) {
    uncertainty.restore(memory);
    standing.restore(memory);
    patience = (int) memory.number("patience", 0);
    lastBad = Set.copyOf(Remembered.meters(memory, "lastBad"));
  }

  /** Starts the search of one scan, given its problem with all usable meters. */
  public Search search(Solver.Task task, Problem problem, Cancellation cancellation) {
    return new Search(this, task, problem, cancellation);
  }

  /** What the readings suggest on their face, where nothing is to be solved. */
  public static List<Finding> suspicions(
      Diagnostics diagnostics, Case given, MeterEquations equations) {
    double badMeter = Math.pow(Significance.residualThreshold(given.scan().size()), 2);
    return Inspection.untried(diagnostics.inspect(given, equations), given, badMeter);
  }
}
