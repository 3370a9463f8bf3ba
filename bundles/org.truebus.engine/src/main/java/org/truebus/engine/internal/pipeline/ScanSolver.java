package org.truebus.engine.internal.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.engine.internal.diagnosis.FaintCurrents;
import org.truebus.engine.internal.diagnosis.Limits;
import org.truebus.engine.internal.diagnosis.NoiseLevel;
import org.truebus.engine.internal.diagnosis.WeakSpots;

/** Solves scans on one model of the network: limits, observability, estimate and bad data. */
final class ScanSolver {
  private static final double SAME_LEVEL = 0.9;

  /**
   * The estimate from all usable readings.
   *
   * @param offered the meters that the estimator chose
   * @param bad the meters that were rejected without an estimate
   */
  record FirstPass(BitSet offered, List<BadMeter> bad, List<Finding> findings, Estimate estimate) {
    FirstPass with(Finding finding) {
      return new FirstPass(
          offered, bad, Stream.concat(findings.stream(), Stream.of(finding)).toList(), estimate);
    }
  }

  private final Placements placements;
  private final Method method;

  ScanSolver(Placements placements, Method method) {
    this.placements = placements;
    this.method = method;
  }

  /** A solver with the same method for another model. */
  ScanSolver on(Grid other) {
    return new ScanSolver(placements.on(other), method);
  }

  MeterEquations equations(Scan scan) {
    return placements.equations(scan);
  }

  /** The scan, with pseudo-meters where its own meters leave gaps. */
  Scan fillGaps(Scan scan, Supplements supplements) {
    MeterEquations equations = placements.equations(scan);
    BitSet available = Placements.available(equations, scan);
    Limits.violations(equations, scan, method.doubtsReadings())
        .forEach(bad -> available.clear(bad.meter()));
    Observability seen = Observability.of(equations, available).decoupled();
    return seen.isComplete() ? scan : supplements.withPseudoMeters(scan, seen, available);
  }

  /** Solves a scan in which some meters are known to be bad. */
  Solution solve(Scan scan, List<BadMeter> known, Cancellation cancellation) {
    return finish(start(scan, known, cancellation), cancellation);
  }

  /** Goes as far as the estimate from all usable readings. */
  FirstPass start(Scan scan, List<BadMeter> known, Cancellation cancellation) {
    MeterEquations equations = placements.equations(scan);
    List<BadMeter> bad = new ArrayList<>(known);
    bad.addAll(Limits.violations(equations, scan, method.doubtsReadings()));
    BitSet available = Placements.available(equations, scan);
    bad.forEach(meter -> available.clear(meter.meter()));
    FirstPass pass = startWith(equations, scan, available, bad, cancellation);
    if (pass.estimate().converged()) {
      return pass;
    }
    BitSet faint = FaintCurrents.among(pass.offered(), equations, scan);
    if (faint.isEmpty()) {
      return pass;
    }
    available.andNot(faint);
    FirstPass rest = startWith(equations, scan, available, bad, cancellation);
    return rest.estimate().converged() ? rest.with(FaintCurrents.leftOut(faint, scan)) : pass;
  }

  private FirstPass startWith(
      MeterEquations equations,
      Scan scan,
      BitSet available,
      List<BadMeter> bad,
      Cancellation cancellation) {
    BitSet offered = method.select(equations, scan, available);
    Problem problem = placements.observability(offered).problem(scan);
    Optional<Finding> weak = WeakSpots.in(problem.observability());
    if (weak.isEmpty() || !WeakSpots.areVague(problem)) {
      Estimate estimate = estimate(problem, cancellation);
      if (weak.isEmpty() || estimate.converged()) {
        return new FirstPass(offered, bad, List.of(), estimate);
      }
    }
    Problem firm = problem.observability().decoupled().problem(scan);
    return new FirstPass(offered, bad, weak.stream().toList(), estimate(firm, cancellation));
  }

  /** Goes on from there to the estimate without bad data. */
  Solution finish(FirstPass pass, Cancellation cancellation) {
    Estimate first = pass.estimate();

    List<BadMeter> bad = new ArrayList<>(pass.bad());
    List<Finding> findings = new ArrayList<>(pass.findings());
    double threshold = method.threshold(first.problem());
    Estimate last = first;
    if (method.doubtsReadings() && first.problem().inUseCount() > 0) {
      last = new WildReadings(method, cancellation).screen(first, bad);
    }
    Estimate screened = last;
    if (last.converged() && first.problem().inUseCount() > 0) {
      double level = method.choosesThreshold() ? NoiseLevel.of(last) : 1;
      Identification verdict = method.identify(last, level * threshold, cancellation);
      if (level > 1) {
        // Enough bad meters raise the level too, so it is measured again without them.
        double rest =
            NoiseLevel.of(
                onOriginalReadings(verdict.estimate(), last.problem(), verdict.badMeters()));
        if (rest < SAME_LEVEL * level) {
          level = rest;
          verdict = method.identify(last, level * threshold, cancellation);
        }
      }
      if (level > 1) {
        threshold *= level;
        findings.add(NoiseLevel.finding(level));
      }
      bad.addAll(verdict.badMeters());
      findings.addAll(verdict.findings());
      last = onOriginalReadings(verdict.estimate(), first.problem(), bad);
    }
    return new Solution(pass.offered(), screened, last, completed(bad, last), findings, threshold);
  }

  private Estimate estimate(Problem problem, Cancellation cancellation) {
    return problem.inUseCount() == 0
        ? Estimate.converged(problem, problem.flatStart(), 0)
        : method.estimate(problem, cancellation);
  }

  /** A scheme may have corrected or reweighted readings; the statistics are on those as read. */
  private static Estimate onOriginalReadings(Estimate last, Problem all, List<BadMeter> bad) {
    Problem rest = all.without(bad.stream().mapToInt(BadMeter::meter).toArray());
    return last.problem().isSameAs(rest) ? last : last.withProblem(rest);
  }

  /** The bad meters in order and once each, with what each should have read where that is known. */
  private static List<BadMeter> completed(List<BadMeter> named, Estimate last) {
    Map<Integer, BadMeter> byIndex = new TreeMap<>();
    for (BadMeter bad : named) {
      int meter = bad.meter();
      boolean canTell =
          Double.isNaN(bad.shouldRead())
              && last.converged()
              && last.problem().observability().knows(meter);
      double shouldRead = canTell ? last.residuals().shouldRead(meter) : bad.shouldRead();
      byIndex.putIfAbsent(meter, new BadMeter(meter, bad.statistic(), bad.evidence(), shouldRead));
    }
    return List.copyOf(byIndex.values());
  }
}
