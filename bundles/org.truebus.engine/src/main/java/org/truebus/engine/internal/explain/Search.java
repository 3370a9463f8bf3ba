package org.truebus.engine.internal.explain;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.solve.NoiseLevel;
import org.truebus.engine.internal.solve.PhasorScans;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.Solver;
import org.truebus.engine.internal.solve.Tolerance;

/**
 * The search of one scan for the cheapest account of what does not fit. It knows no hypothesis by
 * name.
 */
public final class Search {
  private static final int ROUNDS = 20;

  /**
   * If this share of the readings is still bad at the end, the corrections were fitted to nonsense.
   */
  private static final double HOPELESS = 0.3;

  /** Noise alone hardly ever takes a residual to so many thresholds. */
  private static final double CHANCE = 1.25;

  /** Two frames in a row fail by chance once a minute, and three once in half an hour. */
  private static final int PATIENCE = 2;

  private final Explainer series;
  private final Solver.Task start;
  private final Problem problem;
  private final Standings standings;
  private List<Finding> suspicions = List.of();
  private Referee referee;

  Search(Explainer series, Solver.Task start, Problem problem, Cancellation cancellation) {
    this.series = series;
    this.start = start;
    this.problem = problem;
    referee =
        new Referee(
            Terms.of(series.method, problem, start.tolerance(), cancellation), start.analysis());
    standings = new Standings(start.given(), problem.equations());
  }

  /**
   * Tries what the readings suggest on their face. Gives the case to solve instead, if there is
   * one.
   */
  public Optional<Solver.Task> inspect() {
    suspicions = Inspection.run(series, referee, standings);
    return Optional.of(standings.account().corrections().result())
        .filter(corrected -> corrected != start.given())
        .map(corrected -> task(corrected, corrected.grid()));
  }

  /** Explains what is left of a solution of the inspected case. */
  public Explanation explain(Solution solution) {
    Account inspected = standings.account();
    boolean isExact = solution.tolerance().modelError() == 0;
    if (solution.problem().inUseCount() == 0
        || series.taps.isEmpty() && isExact && (!series.doubtsModel || canRest(solution))) {
      return outcome(Optional.empty(), inspected.statements(each -> 0), List.of(), false);
    }
    referee = under(solution.tolerance());
    BitSet untraced = new BitSet();
    solution.kept().filter(i -> isExact).forEach(untraced::set);
    Rounds rounds = new Rounds(series, standings, untraced);
    Trial trial = first(inspected.plus(series.taps), solution);
    boolean changed = series.method.doubtsReadings();
    for (int round = 0; changed && round < ROUNDS; round++) {
      trial = trial.isSolved() ? retuned(trial, rounds) : trial;
      Referee judge =
          referee.on(referee.terms().among(trial.bad().cardinality(), problem.inUseCount()));
      changed =
          series.doubtsModel
              && rounds.play(trial.isSolved() ? trial : referee.linearized(trial.account()), judge);
      trial =
          changed
              ? referee.judge(standings.account(), standings.bad(), trial.fit().estimate())
              : trial;
    }
    if (!trial.fit().estimate().converged()
        || series.taps.isEmpty()
            && trial.bad().cardinality() > HOPELESS * problem.inUseCount() + 2) {
      return abandon(inspected, isExact, rounds);
    }
    rounds.plain().stream()
        .filter(trial.bad()::get)
        .filter(i -> i < problem.meterCount())
        .mapToObj(problem::meter)
        .forEach(series.standing::add);
    return conclude(trial, inspected, solution, changed || rounds.isCutShort());
  }

  /**
   * One clean scan in fifty fails a test, which for PMUs is once a second. So after a quiet frame,
   * trouble that may be chance is searched only if it lasts.
   */
  private boolean canRest(Solution solution) {
    if (isQuiet(solution)) {
      series.patience = PATIENCE;
      return true;
    }
    boolean waits = series.patience > 0 && PhasorScans.isLinear(problem) && mayBeChance(solution);
    series.patience = waits ? series.patience - 1 : 0;
    return waits;
  }

  private static boolean mayBeChance(Solution solution) {
    if (!solution.isSolved() || solution.badMeters().size() > 1) {
      return false;
    }
    Residuals residuals = solution.estimate().residuals();
    double most = CHANCE * solution.threshold();
    int freedom = Math.max(1, residuals.degreesOfFreedom());
    return solution.bad().stream().allMatch(i -> Math.abs(residuals.normalized(i)) < most)
        && residuals.above(most).findAny().isEmpty()
        && residuals.objective() - freedom < 2 * (Significance.chiSquareLimit(freedom) - freedom)
        && Referee.onIdleEquipment(solution.problem())
            .noneMatch(i -> Referee.size(solution.problem(), i) > most);
  }

  private static boolean isQuiet(Solution solution) {
    if (!solution.isSolved()
        || !solution.badMeters().isEmpty()
        || solution.kept().findAny().isPresent()) {
      return false;
    }
    Residuals residuals = solution.estimate().residuals();
    Problem solved = solution.problem();
    return Referee.onIdleEquipment(solved)
            .noneMatch(i -> Referee.size(solved, i) > solution.threshold())
        && (residuals.degreesOfFreedom() < 1
            || residuals.objective() <= Significance.chiSquareLimit(residuals.degreesOfFreedom()));
  }

  private Referee under(Tolerance tolerance) {
    return referee.on(Terms.of(series.method, problem, tolerance, referee.terms().cancellation()));
  }

  private Trial first(Account account, Solution solution) {
    BitSet doubted = solution.bad();
    // Errors that agree mislead elimination, but the scheme has seen through those that were there
    // before.
    solution
        .kept()
        .filter(
            i ->
                solution.tolerance().modelError() > 0
                    && series.lastBad.contains(solution.problem().meter(i)))
        .forEach(doubted::set);
    Trial trial = referee.judge(account, doubted, solution.estimate());
    if (series.taps.isEmpty() || solution.badMeters().isEmpty()) {
      return trial;
    }
    // A stale tap makes healthy meters look bad, so they are given the benefit of the doubt.
    Trial trusting = referee.judge(account, each -> true, new BitSet(), Optional.empty());
    return trusting.cost() <= trial.cost() ? again(trusting, referee) : trial;
  }

  private static Trial again(Trial trial, Referee by) {
    return by.judge(trial.account(), trial.bad(), trial.fit().estimate());
  }

  /** The trial under the tolerance that suits it. */
  private Trial retuned(Trial trial, Rounds rounds) {
    Tolerance suited =
        series.uncertainty.infer(
            trial, referee.terms(), tolerance -> again(trial, under(tolerance)));
    if (suited.modelError() == 0 && suited.noise() > 1 && !trial.account().hypotheses().isEmpty()) {
      // It may have been the corrected fault that raised the level.
      suited =
          suited.withNoise(NoiseLevel.of(trial.fit().estimate(), referee.terms().cancellation()));
    }
    if (suited.equals(referee.terms().tolerance())) {
      return trial;
    }
    referee = under(suited);
    rounds.forget();
    return again(trial, referee);
  }

  /** Keeps only what the inspection found. On an uncertain model the scheme has yet to run. */
  private Explanation abandon(Account inspected, boolean isExact, Rounds rounds) {
    standings.set(inspected, new BitSet());
    rounds.forget();
    referee = under(start.tolerance());
    Case given = inspected.corrections().result();
    return outcome(
        isExact ? Optional.empty() : Optional.of(task(given, given.grid())),
        inspected.statements(each -> 0),
        List.of(),
        false);
  }

  private Explanation conclude(
      Trial trial, Account inspected, Solution solution, boolean isCutShort) {
    standings.set(trial.account(), trial.bad());
    Account corrections = trial.account().corrections();
    Tolerance tolerance = referee.terms().tolerance();
    if (corrections.hypotheses().equals(inspected.corrections().hypotheses())
        && tolerance.modelError() == 0
        && tolerance.equals(solution.tolerance())) {
      return outcome(Optional.empty(), trial.statements(), List.of(), isCutShort);
    }
    Trial last =
        corrections == trial.account()
            ? trial
            : referee.judge(corrections, each -> false, trial.bad(), Optional.empty());
    Case corrected = corrections.result();
    Grid adjusted =
        tolerance.modelError() > 0 && last.isSolved()
            ? last.residuals().modelFit().grid()
            : corrected.grid();
    List<double[]> effects =
        trial.effects().entrySet().stream()
            .filter(each -> each.getKey().corrects())
            .map(Map.Entry::getValue)
            .toList();
    return outcome(Optional.of(task(corrected, adjusted)), trial.statements(), effects, isCutShort);
  }

  private Solver.Task task(Case of, Grid adjusted) {
    return new Solver.Task(of, referee.analysis(adjusted), referee.terms().tolerance());
  }

  private Explanation outcome(
      Optional<Solver.Task> task,
      Map<Hypothesis, Finding> adopted,
      List<double[]> effects,
      boolean isCutShort) {
    series.standing.endScan();
    series.uncertainty.endScan(referee.terms().tolerance(), referee.terms().badMeter());
    return new Explanation(
        task,
        adopted,
        standings.rivals(),
        standings.rivalMeters(),
        suspicions,
        effects,
        isCutShort);
  }
}
