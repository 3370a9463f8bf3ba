package org.truebus.engine.internal.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.engine.internal.prepare.ImpossibleReadings;
import org.truebus.engine.internal.prepare.MeterAnalysis;

/** The second step of a scan: the user's estimator, and the user's scheme through it. */
public final class Solver {
  /**
   * What is to be solved.
   *
   * @param analysis that of the grid to solve on: the case's, or one whose impedances were adjusted
   *     within the tolerance
   */
  public record Task(Case given, MeterAnalysis analysis, Tolerance tolerance) {}

  /**
   * The estimate from all usable readings.
   *
   * @param offered the meters that the estimator chose
   * @param bad the meters that were rejected without an estimate
   */
  public record FirstPass(
      Task task, BitSet offered, List<BadMeter> bad, Omissions omissions, Estimate estimate) {}

  private final GuardedMethod method;
  private final Cancellation cancellation;

  public Solver(GuardedMethod method, Cancellation cancellation) {
    this.method = method;
    this.cancellation = cancellation;
  }

  /** Goes as far as the estimate from all usable readings. */
  public FirstPass start(Task task) {
    Scan scan = task.given().scan();
    MeterEquations equations = task.analysis().equations(scan);
    List<BadMeter> bad = new ArrayList<>(task.given().rejected());
    bad.addAll(ImpossibleReadings.in(equations, scan, method.doubtsReadings()));
    BitSet available = MeterAnalysis.available(equations, scan);
    bad.forEach(meter -> available.clear(meter.meter()));
    FirstPass pass = startWith(task, available, bad);
    BitSet faint =
        pass.estimate().converged()
            ? new BitSet()
            : FaintCurrents.among(pass.offered(), equations, scan);
    if (faint.isEmpty()) {
      return pass;
    }
    available.andNot(faint);
    FirstPass rest = startWith(task, available, bad);
    return rest.estimate().converged()
        ? new FirstPass(
            task,
            rest.offered(),
            bad,
            new Omissions(rest.omissions().weakBuses(), faint),
            rest.estimate())
        : pass;
  }

  private FirstPass startWith(Task task, BitSet available, List<BadMeter> bad) {
    Scan scan = task.given().scan();
    BitSet offered = method.select(task.analysis().equations(scan), scan, available);
    Observability seen = task.analysis().observability(offered);
    BitSet weak = WeakSpots.in(seen);
    if (weak.isEmpty() || !WeakSpots.areVague(seen.problem(scan))) {
      Estimate estimate = estimate(task, seen);
      if (weak.isEmpty() || estimate.converged()) {
        return new FirstPass(
            task, offered, bad, new Omissions(new BitSet(), new BitSet()), estimate);
      }
    }

    return new FirstPass(
        task, offered, bad, new Omissions(weak, new BitSet()), estimate(task, seen.decoupled()));
  }

  private Estimate estimate(Task task, Observability seen) {
    Problem problem =
        task.tolerance().applyTo(seen.problem(task.given().scan()), task.given().grid());
    return problem.inUseCount() == 0
        ? Estimate.converged(problem, problem.flatStart(), 0)
        : method.estimate(problem, cancellation);
  }

  /** Goes on from there to the estimate without bad data. */
  public Solution finish(FirstPass pass) {
    Problem all = pass.estimate().problem();
    List<BadMeter> bad = new ArrayList<>(pass.bad());
    List<Finding> findings = new ArrayList<>();
    Tolerance tolerance = pass.task().tolerance();
    Estimate last = pass.estimate();
    if (method.doubtsReadings() && all.inUseCount() > 0) {
      last = new GrossErrors(method, cancellation).screen(last, bad);
    }
    if (last.converged() && all.inUseCount() > 0) {
      if (method.choosesThreshold() && tolerance.noise() == 1) {
        tolerance = tolerance.withNoise(NoiseLevel.of(last, cancellation));
      }
      Identification verdict =
          method.identify(last, method.threshold(all, tolerance), cancellation);
      bad.addAll(verdict.badMeters());
      findings.addAll(verdict.findings());
      last = onOriginalReadings(verdict.estimate(), all, bad);
    }
    return new Solution(
        pass.offered(),
        pass.omissions(),
        last,
        completed(bad, last),
        findings,
        method.threshold(all, tolerance),
        tolerance);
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
