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
import org.truebus.engine.internal.prepare.MeterAnalysis;
import org.truebus.engine.internal.prepare.UsableMeters;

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

  /** The estimate without the gross errors, which are among the bad meters. */
  public record Screened(FirstPass pass, Estimate estimate, List<BadMeter> bad) {}

  private static final int RETREATS = 8;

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
      return Optional.of(withScheme(screen(start(task))));
    } catch (PluginException | RefusalException e) {
      if (task.given().grid().busCount() == recorded.busCount()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Goes as far as the estimate from all usable readings. */
  public FirstPass start(Task task) {
    UsableMeters usable = UsableMeters.of(task.given(), task.analysis(), method.doubtsReadings());
    return retreat(
        startWith(task, usable.meters(), usable.rejected()),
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
      BitSet rest =
          UsableMeters.of(first.task().given(), first.task().analysis(), method.doubtsReadings())
              .meters();
      rest.andNot(out);
      pass = startWith(first.task(), rest, first.bad());
    }
    Omissions omissions = new Omissions(pass.omissions().weakBuses(), out);
    return pass.estimate().converged()
        ? new FirstPass(pass.task(), pass.offered(), pass.bad(), omissions, pass.estimate())
        : first;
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

  /** Sets the gross errors aside, which could keep any estimate from settling. */
  public Screened screen(FirstPass pass) {
    List<BadMeter> bad = new ArrayList<>(pass.bad());
    Estimate estimate =
        method.doubtsReadings() && pass.estimate().problem().inUseCount() > 0
            ? new GrossErrors(method, cancellation).screen(pass.estimate(), bad)
            : pass.estimate();
    if (estimate.converged()) {
      return new Screened(pass, estimate, bad);
    }
    FirstPass rest = retreat(pass, last -> VagueFlows.mostBent(last.estimate()));
    return new Screened(rest, rest.estimate(), bad);
  }

  /** The solution with only the gross errors set aside. */
  public Solution withoutScheme(Screened screened) {
    return solution(
        screened,
        SecondSolution.Choice.of(screened.estimate()),
        List.of(),
        screened.pass().task().tolerance());
  }

  /** The solution once the scheme has named the bad meters. */
  public Solution withScheme(Screened screened) {
    Problem all = screened.pass().estimate().problem();
    Tolerance tolerance = screened.pass().task().tolerance();
    SecondSolution.Choice choice = SecondSolution.choose(screened.estimate(), cancellation);
    Estimate first = choice.estimate();
    if (!first.converged()
        || all.inUseCount() == 0
        || wouldMislead(first, method.threshold(all, tolerance))) {
      return solution(screened, choice, List.of(), tolerance);
    }
    if (method.choosesThreshold() && tolerance.noise() == 1) {
      tolerance = tolerance.withNoise(NoiseLevel.of(first, cancellation));
    }
    Identification verdict = method.identify(first, method.threshold(all, tolerance), cancellation);
    List<BadMeter> bad = new ArrayList<>(screened.bad());
    bad.addAll(verdict.badMeters());
    Estimate clean = onOriginalReadings(verdict.estimate(), all, bad);
    return solution(
        new Screened(screened.pass(), clean, bad),
        SecondSolution.chooseAgain(choice, clean, cancellation),
        verdict.findings(),
        tolerance);
  }

  private Solution solution(
      Screened screened,
      SecondSolution.Choice choice,
      List<Finding> findings,
      Tolerance tolerance) {
    FirstPass pass = screened.pass();
    return new Solution(
        pass.offered(),
        pass.omissions(),
        choice.estimate(),
        choice.rival(),
        completed(screened.bad(), choice.estimate()),
        findings,
        method.threshold(pass.estimate().problem(), tolerance),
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
