package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.internal.explain.Shortlist.Candidate;
import org.truebus.engine.internal.solve.NoiseLevel;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.Solver;
import org.truebus.engine.internal.solve.Tolerance;

/**
 * The search of one scan. It knows no hypothesis by name. In each round it clusters the trouble
 * that is left, and for each cluster solves a shortlist and keeps the cheapest.
 */
public final class Search {
  private static final int ROUNDS = 20;

  /** Contests in one scan. Beyond so many faults, something else is wrong. */
  private static final int CONTESTS = 300;

  /**
   * If this share of the readings is still bad at the end, the corrections were fitted to nonsense.
   */
  private static final double HOPELESS = 0.25;

  /**
   * Bad meters cost this much more where the scheme cannot tell which they are, since the error
   * then stays in the state.
   */
  private static final double UNTRACED = 6;

  private final Explainer series;
  private final Solver.Task start;
  private final Problem problem;
  private final MeterEquations equations;
  private final List<Rival> rivals = new ArrayList<>();
  private final Map<Hypothesis, BitSet> rivalMeters = new HashMap<>();
  private final List<Finding> suspicions = new ArrayList<>();
  private final Set<Set<Integer>> examined = new HashSet<>();
  private Referee referee;
  private Account account;
  private BitSet bad = new BitSet();
  private int contests;

  Search(Explainer series, Solver.Task start, Problem problem, Cancellation cancellation) {
    this.series = series;
    this.start = start;
    this.problem = problem;
    equations = problem.equations();
    referee = new Referee(terms(start.tolerance(), cancellation), start.analysis());
    account = Account.of(start.given());
  }

  private Referee.Terms terms(Tolerance tolerance, Cancellation cancellation) {
    double threshold =
        series.method.doubtsReadings()
            ? series.method.threshold(problem, tolerance)
            : Double.POSITIVE_INFINITY;
    return new Referee.Terms(
        tolerance,
        threshold,
        Math.pow(series.method.threshold(problem, Tolerance.EXACT), 2),
        cancellation);
  }

  private Referee under(Tolerance tolerance) {
    return referee.on(terms(tolerance, referee.terms().cancellation()));
  }

  /**
   * Tries what the readings suggest on their face, which would mislead a scheme. Gives the case to
   * solve instead, if there is one.
   */
  public Optional<Solver.Task> inspect() {
    Set<Hypothesis> seen = new HashSet<>();
    while (contests < CONTESTS) {
      Case now = account.result();
      List<Hypothesis> open =
          series
              .diagnostics
              .inspect(now, referee.analysis(now.grid()).equations(now.scan()))
              .stream()
              .filter(each -> !seen.contains(each))
              .toList();
      if (open.isEmpty()) {
        break;
      }
      List<Hypothesis> place = open.stream().filter(each -> overlap(open.get(0), each)).toList();
      seen.addAll(place);
      Map<Boolean, List<Hypothesis>> mayTry =
          place.stream()
              .collect(
                  Collectors.partitioningBy(
                      each ->
                          series.doubtsModel
                              || series.method.doubtsReadings()
                                  && each.apply(now, 0).grid() == now.grid()));
      suspicions.addAll(untried(mayTry.get(false), now, referee.terms().badMeter()));
      if (!mayTry.get(true).isEmpty()) {
        Cluster cluster =
            new Cluster(
                List.of(),
                place.stream().flatMap(each -> each.buses().stream()).distinct().toList(),
                0);
        Contest contest =
            contest(
                cluster,
                mayTry.get(true).stream()
                    .map(each -> new Candidate(List.of(each), new BitSet()))
                    .toList(),
                Optional.empty(),
                0);
        contest.rivals().stream()
            .filter(rival -> contest.winner().isEmpty())
            .limit(1)
            .forEach(rival -> suspicions.add(rival.statement()));
      }
    }
    Case corrected = corrections().result();
    return corrected == start.given()
        ? Optional.empty()
        : Optional.of(
            new Solver.Task(corrected, referee.analysis(corrected.grid()), start.tolerance()));
  }

  private static boolean overlap(Hypothesis first, Hypothesis second) {
    return first.equals(second) || !Collections.disjoint(first.buses(), second.buses());
  }

  /**
   * What can be said without solving: for each place the cheapest hypothesis, unless bad meters are
   * far likelier.
   */
  static List<Finding> untried(List<Hypothesis> proposed, Case given, double badMeter) {
    List<Hypothesis> chosen = new ArrayList<>();
    for (Hypothesis each :
        proposed.stream()
            .sorted(Comparator.comparingDouble(each -> each.price(badMeter, 0)))
            .toList()) {
      if (each.price(badMeter, 0) < badMeter + Contest.CLOSE
          && chosen.stream().noneMatch(other -> overlap(other, each))) {
        chosen.add(each);
      }
    }
    return chosen.stream().map(each -> each.finding(given, 0, 0)).toList();
  }

  /** Explains what is left once the scheme has named its bad meters. */
  public Explanation explain(Solution solution) {
    Account solved = corrections();
    Account inspected = account;
    if (solution.problem().inUseCount() == 0
        || series.taps.isEmpty()
            && solution.tolerance().modelError() == 0
            && (!series.doubtsModel || isQuiet(solution))) {
      return outcome(Optional.empty(), statementsOf(account), List.of(), false);
    }
    referee = under(solution.tolerance());
    bad = solution.bad();
    Trial trial = first(solution);
    BitSet untraced = new BitSet();
    solution.kept().forEach(untraced::set);
    boolean changed = trial.isSolved() && Double.isFinite(referee.terms().threshold());
    for (int round = 0; changed && round < ROUNDS; round++) {
      trial = retuned(trial);
      changed = series.doubtsModel && trial.isSolved() && improve(trial, untraced);
      trial = changed ? referee.judge(account, bad, trial.fit().estimate()) : trial;
    }
    boolean isHopeless = trial.bad().cardinality() > HOPELESS * trial.fit().all().inUseCount() + 2;
    if (!trial.fit().estimate().converged() || isHopeless && series.taps.isEmpty()) {
      rivals.clear();
      return outcome(Optional.empty(), statementsOf(inspected), List.of(), false);
    }
    return conclude(trial, solved, solution, changed || contests >= CONTESTS);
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

  private Trial first(Solution solution) {
    account = account.plus(series.taps);
    Trial trial = referee.judge(account, bad, solution.estimate());
    if (series.taps.isEmpty() || bad.isEmpty()) {
      return trial;
    }
    // A stale tap makes healthy meters look bad, so they are given the benefit of the doubt.
    Trial trusting = referee.judge(account, each -> true, new BitSet(), Optional.empty());
    return trusting.cost() <= trial.cost()
        ? referee.judge(trusting.account(), trusting.bad(), trusting.fit().estimate())
        : trial;
  }

  /** The trial under the tolerance that suits it. */
  private Trial retuned(Trial trial) {
    account = trial.account();
    bad = trial.bad();
    Estimate known = trial.fit().estimate();
    Tolerance suited =
        series.uncertainty.infer(
            trial, referee.terms(), tolerance -> under(tolerance).judge(account, bad, known));
    if (suited.modelError() == 0 && suited.noise() > 1 && trial.account().hypotheses().size() > 0) {
      // It may have been the corrected fault that raised the level.
      suited =
          suited.withNoise(NoiseLevel.of(trial.fit().estimate(), referee.terms().cancellation()));
    }
    if (suited.equals(referee.terms().tolerance())) {
      return trial;
    }
    referee = under(suited);
    examined.clear();
    rivals.removeIf(rival -> rival.of().isEmpty());
    return referee.judge(account, bad, known);
  }

  /** Holds a contest for each cluster that is new, and says whether the account has changed. */
  private boolean improve(Trial trial, BitSet untraced) {
    account = trial.account();
    bad = trial.bad();
    List<Cluster> clusters =
        Cluster.in(trial, referee.terms().threshold()).stream()
            .filter(cluster -> !examined.contains(Set.copyOf(cluster.meters())))
            .toList();
    if (clusters.isEmpty()) {
      return false;
    }
    Shortlists shortlists = new Shortlists(trial, clusters, referee, series.diagnostics);
    List<Cluster> settled = new ArrayList<>();
    for (Cluster cluster : clusters) {
      if (settled.stream().anyMatch(other -> other.overshadows(cluster))) {
        continue;
      }
      examined.add(Set.copyOf(cluster.meters()));
      double handicap = cluster.meters().stream().anyMatch(untraced::get) ? UNTRACED : 0;
      List<Candidate> candidates =
          contests < CONTESTS ? shortlists.of(cluster, handicap) : List.of();
      rivals.removeIf(
          rival ->
              rival.of().isEmpty() && cluster.touches(rival.hypothesis()) && !candidates.isEmpty());
      if (!candidates.isEmpty()) {
        Contest contest =
            contest(cluster, candidates, Optional.of(trial.fit().estimate().state()), handicap);
        contest.rivals().stream().filter(rival -> contest.winner().isEmpty()).forEach(rivals::add);
        if (contest.winner().isPresent()) {
          settled.add(cluster);
          examined.remove(Set.copyOf(cluster.meters()));
        }
      }
    }
    return account != trial.account();
  }

  private Contest contest(
      Cluster place, List<Candidate> candidates, Optional<State> near, double handicap) {
    contests++;
    Referee local =
        Area.around(place.buses(), start.given(), equations).map(referee::within).orElse(referee);
    Contest contest = new Contest(local, account, bad, near, place, candidates, handicap);
    contest
        .winner()
        .ifPresent(
            winner -> {
              account = winner.account();
              bad = (BitSet) bad.clone();
              place.meters().forEach(bad::clear);
              bad.or(winner.bad());
              rivals.addAll(contest.rivals());
              rivalMeters.putAll(contest.rivalMeters());
            });
    return contest;
  }

  private Account corrections() {
    return account.without(each -> !each.corrects());
  }

  private Explanation conclude(Trial trial, Account solved, Solution solution, boolean isCutShort) {
    account = trial.account();
    bad = trial.bad();
    Map<Hypothesis, Finding> statements = trial.statements();
    Tolerance tolerance = referee.terms().tolerance();
    if (corrections().hypotheses().equals(solved.hypotheses())
        && tolerance.modelError() == 0
        && tolerance.equals(solution.tolerance())) {
      return outcome(Optional.empty(), statements, List.of(), isCutShort);
    }
    Trial last =
        corrections() == account
            ? trial
            : referee.judge(corrections(), each -> false, bad, Optional.empty());
    Case corrected = last.account().result();
    Grid adjusted =
        tolerance.modelError() > 0 && last.fit().estimate().converged()
            ? last.residuals().modelFit().grid()
            : corrected.grid();
    List<double[]> effects =
        trial.effects().entrySet().stream()
            .filter(each -> each.getKey().corrects())
            .map(Map.Entry::getValue)
            .toList();
    return outcome(
        Optional.of(new Solver.Task(corrected, referee.analysis(adjusted), tolerance)),
        statements,
        effects,
        isCutShort);
  }

  private static Map<Hypothesis, Finding> statementsOf(Account unfitted) {
    Map<Hypothesis, Finding> statements = new LinkedHashMap<>();
    unfitted
        .hypotheses()
        .forEach(
            each -> statements.put(each, each.finding(unfitted.given(), unfitted.amount(each), 0)));
    return statements;
  }

  private Explanation outcome(
      Optional<Solver.Task> task,
      Map<Hypothesis, Finding> adopted,
      List<double[]> effects,
      boolean isCutShort) {
    series.uncertainty.endScan(referee.terms().tolerance(), referee.terms().badMeter());
    rivals.removeIf(rival -> rival.of().filter(winner -> !adopted.containsKey(winner)).isPresent());
    return new Explanation(task, adopted, rivals, rivalMeters, suspicions, effects, isCutShort);
  }
}
