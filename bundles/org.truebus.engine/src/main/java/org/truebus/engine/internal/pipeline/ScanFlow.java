package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.internal.diagnosis.Blindness;
import org.truebus.engine.internal.diagnosis.ClassMistakes;
import org.truebus.engine.internal.diagnosis.Failures;
import org.truebus.engine.internal.diagnosis.LoneAmmeters;
import org.truebus.engine.internal.diagnosis.NoiseLevel;
import org.truebus.engine.internal.diagnosis.Plausibility;
import org.truebus.engine.internal.diagnosis.ZeroVoltages;
import org.truebus.engine.internal.pipeline.ModelErrors.Corrected;
import org.truebus.engine.internal.pipeline.ScanSolver.FirstPass;
import org.truebus.engine.internal.prepare.Preparation;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Timing;

/** Takes each scan of a series through its steps, from the readings to the result. */
public final class ScanFlow {
  private final Grid recorded;
  private final Preparation preparation;
  private Grid grid;
  private final Method method;

  private final List<Parameter> taps;
  private final boolean correctsModel;

  public ScanFlow(
      Grid grid,
      Method method,
      Function<Grid, Supplements> supplements,
      List<String> tapIds,
      boolean modelErrors) {
    this.grid = grid;
    this.method = method;
    recorded = grid;
    preparation = new Preparation(grid, supplements);
    taps = tapIds.stream().distinct().map(this::tap).toList();
    correctsModel = modelErrors && method.doubtsReadings();
  }

  private Parameter tap(String id) {
    for (int k = 0; k < grid.branchCount(); k++) {
      if (grid.branch(k).id().equals(id)) {
        if (grid.branch(k).kind() != Branch.Kind.TRANSFORMER) {
          throw new RefusalException("branch " + id + " is not a transformer, so it has no tap");
        }
        return new Parameter(k, Parameter.Kind.RATIO);
      }
    }
    throw new RefusalException("the network has no branch " + id + " whose tap could be estimated");
  }

  public ScanResult estimate(Scan given, Cancellation cancellation) {
    long start = System.nanoTime();
    Preparation.Switched network = preparation.prepare(given);
    grid = network.grid();
    Supplements supplements = network.supplements();
    ScanSolver asRecorded = new ScanSolver(network.placements(), method);
    Scan measured = supplements.withZeroInjections(given);
    Optional<Outage> outage =
        correctsModel ? Outage.in(asRecorded, measured, cancellation) : Optional.empty();
    Grid model = outage.map(Outage::grid).orElse(grid);
    ScanSolver solver = outage.isPresent() ? asRecorded.on(model) : asRecorded;
    Scan scan = supplements.fillsGaps() ? solver.fillGaps(measured, supplements) : measured;
    FirstPass first = solver.start(scan, List.of(), cancellation);
    long firstState = System.nanoTime();

    MeterEquations equations = first.estimate().problem().equations();
    ClassMistakes mistakes = new ClassMistakes(equations, scan);
    List<BadMeter> known =
        method.doubtsReadings()
            ? ZeroReadings.addedTo(mistakes.provenBad(), solver, scan, cancellation)
            : List.of();
    Solution plain =
        known.isEmpty()
            ? solver.finish(first, cancellation)
            : solver.solve(scan, known, cancellation);
    Calibration calibration = new Calibration(solver, scan, known, cancellation);
    Corrected corrected = withTaps(model, plain, calibration);
    List<Finding> causes =
        commonCauses(solver, corrected.solution(), mistakes, known, cancellation);
    boolean explained = !causes.isEmpty() || !mistakes.findings().isEmpty();
    if (correctsModel && corrected.solution().isSolved() && !explained) {
      corrected = new ModelErrors(grid, calibration).correct(corrected);
    }
    Solution solution = corrected.solution().unlessAbsurd(method.doubtsReadings());
    if (solution.isSolved()) {
      method.accept(solution.estimate());
    }

    Optional<FreedParameters> freed =
        solution.isSolved() && !corrected.parameters().isEmpty()
            ? Optional.of(
                FreedParameters.of(solution.estimate().residuals(), corrected.parameters()))
            : Optional.empty();
    List<String> pseudo =
        scan.meters().subList(measured.size(), scan.size()).stream().map(Meter::id).toList();
    List<Finding> findings =
        solution.isSolved() ? modelFindings(corrected, freed) : new ArrayList<>();
    outage.ifPresent(found -> findings.addAll(found.findings()));
    findings.addAll(causes);
    findings.addAll(preparation.findings());
    Blindness.flagged(scan).ifPresent(findings::add);
    if (!explained && solution.isWidespread(solution.badMeters().size())) {
      findings.add(Failures.tooManyBad(solution.badMeters().size(), solution.readingCount()));
    }
    findings.addAll(
        scanFindings(
            solution, solution == plain ? Optional.of(mistakes) : Optional.empty(), pseudo));
    Outcome outcome = new Outcome(solution, freed);
    Timing timing = new Timing((firstState - start) / 1e6, (System.nanoTime() - firstState) / 1e6);
    return outcome.result(recorded, grid, method, first.estimate(), pseudo, findings, timing);
  }

  /** What, other than the model, would make several healthy meters look bad. */
  private List<Finding> commonCauses(
      ScanSolver solver,
      Solution solution,
      ClassMistakes mistakes,
      List<BadMeter> known,
      Cancellation cancellation) {
    if (!mistakes.reversals().isEmpty() && solution.troubled().cardinality() > 2) {
      return mistakes.reversals();
    }
    if (!method.doubtsReadings()
        || !mistakes.findings().isEmpty()
        || !solution.isSolved()
        || solution.isWidelyWrong()) {
      return List.of();
    }
    return ExactReadings.contradicted(
        solution, scan -> solver.on(solution.grid()).solve(scan, known, cancellation));
  }

  private Corrected withTaps(Grid model, Solution plain, Calibration calibration) {
    if (taps.isEmpty()) {
      return new Corrected(plain, List.of());
    }
    // A stale tap makes healthy meters look bad, so they are first given the benefit of the doubt.
    Solution solution =
        calibration
            .solve(model, taps, new BitSet())
            .or(() -> calibration.solve(model, taps, plain.bad()))
            .orElse(plain);
    return new Corrected(solution, taps);
  }

  private List<Finding> modelFindings(Corrected corrected, Optional<FreedParameters> freed) {
    ModelFindings wording = new ModelFindings(grid, corrected.solution().grid());
    List<Finding> findings = new ArrayList<>();
    corrected.switched().forEach(branch -> findings.add(wording.wrongStatus(branch)));
    for (int k = 0; k < corrected.parameters().size() && freed.isPresent(); k++) {
      Parameter parameter = corrected.parameters().get(k);
      double sigma = freed.get().sigma(k);
      findings.add(
          taps.contains(parameter)
              ? wording.estimatedTap(parameter, sigma)
              : wording.wrongParameter(parameter, sigma));
    }
    for (LoneVoltmeters.Rivals rivals : corrected.tossUps()) {
      findings.add(
          wording.tossUp(rivals.tap(), corrected.solution().scan().meter(rivals.voltmeter()).id()));
    }
    return findings;
  }

  /** Where all sigmas are too small, failed balances would only bury the finding that says so. */
  private BitSet accountedFor(Solution solution) {
    BitSet meters = solution.bad();
    if (method.choosesThreshold()
        && solution.isSolved()
        && NoiseLevel.of(solution.estimate()) > 1) {
      meters.set(0, solution.scan().size());
    }
    return meters;
  }

  private List<Finding> scanFindings(
      Solution solution, Optional<ClassMistakes> mistakes, List<String> pseudo) {
    MeterEquations equations = solution.problem().equations();
    ClassMistakes classes = mistakes.orElseGet(() -> new ClassMistakes(equations, solution.scan()));
    List<Finding> findings = new ArrayList<>();
    if (!solution.estimate().converged()) {
      findings.addAll(Failures.divergence(solution.estimate()));
    }
    findings.addAll(Plausibility.unexplained(classes, accountedFor(solution)));
    findings.addAll(Blindness.findings(solution.seen(), solution.scan(), solution.offered()));
    Blindness.passedOver(
            method.estimatorId(),
            solution.seen(),
            solution.scan(),
            solution.offered(),
            solution.bad())
        .ifPresent(findings::add);
    Blindness.pseudoMeters(pseudo).ifPresent(findings::add);
    findings.addAll(solution.findings());
    findings.addAll(solution.estimate().findings());
    if (solution.isSolved()) {
      findings.addAll(ZeroVoltages.deadEnds(solution.problem(), solution.bad()));
      BitSet judged = solution.bad();
      judged.or(solution.offered());
      Failures.doubtfulLevel(solution.estimate(), judged, solution.threshold())
          .ifPresent(findings::add);
      LoneAmmeters.undirected(solution.estimate()).ifPresent(findings::add);
      findings.addAll(Failures.doubts(solution.estimate()));
    }
    return findings;
  }
}
