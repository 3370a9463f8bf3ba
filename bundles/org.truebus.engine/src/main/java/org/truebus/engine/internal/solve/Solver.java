package org.truebus.engine.internal.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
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

  private static final int RETREATS = 8;

  /** One meter in so many. */
  private static final int FEW = 500;

  private final GuardedMethod method;
  private final Cancellation cancellation;

  public Solver(GuardedMethod method, Cancellation cancellation) {
    this.method = method;
    this.cancellation = cancellation;
  }

  /**
   * Solves a corrected case. Plug-ins were never told that a series can gain buses, as it does
   * where one is split; the answer is empty if one fails on that.
   */
  public Optional<Solution> solve(Task task, Grid recorded) {
    try {
      return Optional.of(finish(start(task)));
    } catch (PluginException | RefusalException e) {
      if (task.given().grid().busCount() == recorded.busCount()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Goes as far as the estimate from all usable readings. */
  public FirstPass start(Task task) {
    Scan scan = task.given().scan();
    MeterEquations equations = task.analysis().equations(scan);
    List<BadMeter> bad = new ArrayList<>(task.given().rejected());
    bad.addAll(ImpossibleReadings.in(equations, scan, method.doubtsReadings()));
    return retreat(
        startWith(task, available(task, bad), bad),
        pass -> VagueFlows.faintCurrents(pass.offered(), pass.estimate().problem()));
  }

  /** Leaves out more and more meters until the estimate settles. If it never does, none. */
  private FirstPass retreat(FirstPass first, Function<FirstPass, BitSet> culprits) {
    FirstPass pass = first;
    BitSet out = (BitSet) first.omissions().meters().clone();
    for (int round = 0; round < RETREATS && !pass.estimate().converged(); round++) {
      BitSet more = culprits.apply(pass);
      if (more.isEmpty()) {
        break;
      }
      out.or(more);
      BitSet rest = available(first.task(), first.bad());
      rest.andNot(out);
      pass = startWith(first.task(), rest, first.bad());
    }
    Omissions omissions = new Omissions(pass.omissions().weakBuses(), out);
    return pass.estimate().converged()
        ? new FirstPass(pass.task(), pass.offered(), pass.bad(), omissions, pass.estimate())
        : first;
  }

  private static BitSet available(Task task, List<BadMeter> bad) {
    Scan scan = task.given().scan();
    BitSet available = MeterAnalysis.available(task.analysis().equations(scan), scan);
    bad.forEach(meter -> available.clear(meter.meter()));
    return available;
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
    return finish(pass, true);
  }

  /** The same, but with only the gross errors set aside. */
  public Solution withoutScheme(FirstPass pass) {
    return finish(pass, false);
  }

  private Solution finish(FirstPass pass, boolean runsScheme) {
    List<BadMeter> bad = new ArrayList<>(pass.bad());
    Estimate screened =
        method.doubtsReadings() && pass.estimate().problem().inUseCount() > 0
            ? new GrossErrors(method, cancellation).screen(pass.estimate(), bad)
            : pass.estimate();
    if (screened.converged()) {
      return finish(pass, screened, bad, runsScheme);
    }
    FirstPass rest = retreat(pass, last -> VagueFlows.mostBent(last.estimate()));
    return finish(rest, rest.estimate(), bad, runsScheme);
  }

  private Solution finish(
      FirstPass pass, Estimate screened, List<BadMeter> bad, boolean runsScheme) {
    Problem all = pass.estimate().problem();
    List<Finding> findings = new ArrayList<>();
    Tolerance tolerance = pass.task().tolerance();
    SecondSolution.Choice choice =
        runsScheme
            ? SecondSolution.choose(screened, cancellation)
            : new SecondSolution.Choice(screened, Optional.empty(), false);
    Estimate last = choice.estimate();
    if (runsScheme
        && last.converged()
        && all.inUseCount() > 0
        && !wouldMislead(last, method.threshold(all, tolerance))) {
      if (method.choosesThreshold() && tolerance.noise() == 1) {
        tolerance = tolerance.withNoise(NoiseLevel.of(last, cancellation));
      }
      Identification verdict =
          method.identify(last, method.threshold(all, tolerance), cancellation);
      bad.addAll(verdict.badMeters());
      findings.addAll(verdict.findings());
      Estimate clean = onOriginalReadings(verdict.estimate(), all, bad);
      // A few meters fewer, among thousands, seldom open a second valley, and the search is dear
      // there.
      boolean isSettled = !choice.foundOthers() && bad.size() * FEW < all.inUseCount();
      if (clean != last) {
        choice =
            isSettled
                ? new SecondSolution.Choice(clean, Optional.empty(), false)
                : SecondSolution.choose(clean, cancellation);
      }
    }
    return new Solution(
        pass.offered(),
        pass.omissions(),
        choice.estimate(),
        choice.rival(),
        completed(bad, choice.estimate()),
        findings,
        method.threshold(all, tolerance),
        tolerance);
  }

  /** Whether it is only for the estimator's poor state that a scheme would find bad readings. */
  private boolean wouldMislead(Estimate estimate, double threshold) {
    Problem problem = estimate.problem();
    if (!method.doubtsReadings()
        || estimate.residuals().above(threshold).findAny().isEmpty()
        || PoorState.of(estimate, problem.objective(estimate.state())).isEmpty()) {
      return false;
    }
    Estimate fit = new LeastSquares().solve(problem, cancellation);
    return fit.isRealistic() && fit.residuals().above(threshold).findAny().isEmpty();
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
