package org.truebus.engine.internal.wording;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.assess.MeterWatch;
import org.truebus.engine.internal.explain.Explanation;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.solve.LoneAmmeters;
import org.truebus.engine.internal.solve.PoorState;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.Tolerance;

/** The last step of a scan: all that the analyst is told, the causes first. */
public final class ScanFindings {
  private ScanFindings() {}

  public static List<Finding> of(
      Prepared prepared,
      Explanation explanation,
      Solution solution,
      Optional<PoorState> poorState,
      List<MeterWatch.Entry> watched,
      String estimatorId) {
    List<Finding> findings = new ArrayList<>();
    poorState.ifPresent(
        poor -> findings.add(FailureFindings.poorState(poor, solution.grid(), estimatorId)));
    findings.addAll(ExplanationFindings.of(explanation, prepared));
    findings.addAll(prepared.faults());
    if (!explanation.concernsAllReadings() && solution.isWidespread(solution.badMeters().size())) {
      findings.add(
          FailureFindings.tooManyBad(solution.badMeters().size(), solution.readingCount()));
    }
    if (!solution.estimate().converged()) {
      findings.addAll(FailureFindings.divergence(solution.estimate()));
    }
    findings.addAll(
        PlausibilityFindings.of(
            solution.problem().equations(),
            solution.scan(),
            accountedFor(solution),
            fitting(solution),
            explanation.concernsAllReadings()));
    findings.addAll(onObservability(prepared, solution, estimatorId));
    if (solution.isSolved()) {
      ExplanationFindings.tolerance(solution.tolerance()).ifPresent(findings::add);
    }
    findings.addAll(solution.findings());
    findings.addAll(solution.estimate().findings());
    if (solution.isSolved()) {
      findings.addAll(onState(solution));
    }
    findings.addAll(WatchFindings.of(watched));
    return findings;
  }

  /**
   * Where the sigmas or the model are known to be off, failed balances would only bury the finding
   * that says so.
   */
  private static BitSet accountedFor(Solution solution) {
    BitSet meters = solution.bad();
    if (solution.isSolved() && !solution.tolerance().equals(Tolerance.EXACT)) {
      meters.set(0, solution.scan().size());
    }
    return meters;
  }

  private static BitSet fitting(Solution solution) {
    BitSet meters = new BitSet();
    if (solution.isSolved()) {
      meters.set(0, solution.scan().size());
      IntStream.concat(solution.problem().metersNotInUse(), solution.kept()).forEach(meters::clear);
    }
    return meters;
  }

  private static List<Finding> onObservability(
      Prepared prepared, Solution solution, String estimatorId) {
    Scan scan = solution.scan();
    List<Finding> findings =
        new ArrayList<>(ObservabilityFindings.findings(solution.seen(), scan, solution.offered()));
    BitSet setAside = solution.bad();
    setAside.or(solution.omissions().meters());
    Stream.of(
            ObservabilityFindings.passedOver(
                estimatorId, solution.seen(), scan, solution.offered(), setAside),
            ObservabilityFindings.flowModel(solution.problem().topology().flowModel()),
            ObservabilityFindings.flagged(scan),
            ObservabilityFindings.pseudoMeters(prepared.pseudoMeters()),
            ObservabilityFindings.weakSpots(
                solution.problem().topology(), solution.omissions().weakBuses()),
            ObservabilityFindings.vagueFlows(solution.omissions().meters(), scan))
        .flatMap(Optional::stream)
        .forEach(findings::add);
    return findings;
  }

  private static List<Finding> onState(Solution solution) {
    List<Finding> findings = new ArrayList<>();
    BitSet judged = solution.bad();
    judged.or(solution.offered());
    FailureFindings.doubtfulLevel(solution.estimate(), judged, solution.threshold())
        .ifPresent(findings::add);
    ObservabilityFindings.undirected(LoneAmmeters.undirected(solution.estimate()), solution.scan())
        .ifPresent(findings::add);
    solution
        .rival()
        .ifPresent(
            other ->
                findings.add(FailureFindings.secondSolution(solution.estimate().state(), other)));
    findings.addAll(FailureFindings.doubts(solution.estimate()));
    return findings;
  }
}
