package org.truebus.engine.internal.explain;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.engine.internal.prepare.ImpossibleReadings;
import org.truebus.engine.internal.prepare.MeterAnalysis;
import org.truebus.engine.internal.prepare.UsableMeters;
import org.truebus.engine.internal.solve.RobustFit;
import org.truebus.engine.internal.solve.WeakSpots;

/**
 * Solves accounts in full and prices them, all in one way:
 *
 * <pre>cost = (J + T² · bad meters) / level² - degrees of freedom + Σ prices</pre>
 *
 * J is the objective without the bad meters, T the threshold, and the level the widening of that
 * threshold.
 */
final class Referee {
  /** Of fitting the amounts and naming the bad meters, in turn. */
  private static final int ROUNDS = 3;

  private static final int STEPS = 15;
  private static final double LONGEST_STEP = 0.7;
  private static final double NUDGE = 1e-6;

  /** A step of this many of an amount's sigmas is the last. */
  private static final double SETTLED = 1e-4;

  /** In a contest it need only leave the cost right. */
  private static final double ROUGHLY = 0.2;

  /** In bad meters: the price of voltages that no working network has. */
  private static final double UNREALISTIC = 5;

  /** Beyond so many bad meters, the {@link Terms#markup} takes over. */
  private static final int TELLING = 5;

  private final Terms terms;
  private final Optional<Area> area;
  private Optional<MeterAnalysis> analysis;

  /** A referee for the whole network, which starts from an analysis of it. */
  Referee(Terms terms, MeterAnalysis analysis) {
    this(terms, Optional.empty(), Optional.of(analysis));
  }

  private Referee(Terms terms, Optional<Area> area, Optional<MeterAnalysis> analysis) {
    this.terms = terms;
    this.area = area;
    this.analysis = analysis;
  }

  Referee within(Area part) {
    return new Referee(terms, Optional.of(part), Optional.empty());
  }

  Referee on(Terms others) {
    return new Referee(others, area, analysis);
  }

  Terms terms() {
    return terms;
  }

  /** The analysis of a grid, from that of the last one solved. */
  MeterAnalysis analysis(Grid grid) {
    analysis =
        Optional.of(analysis.map(last -> last.on(grid)).orElseGet(() -> new MeterAnalysis(grid)));
    return analysis.get();
  }

  /**
   * Solves an account.
   *
   * @param isFree which of its amounts to fit
   * @param doubted the meters to leave out at first
   * @param near a state of the whole network to start from
   */
  Trial judge(Account start, Predicate<Hypothesis> isFree, BitSet doubted, Optional<State> near) {
    Problem all = problem(cut(start));
    Optional<State> from =
        near.map(state -> area.map(part -> part.cut(state, all.topology())).orElse(state));
    return judge(
        start,
        isFree,
        RobustFit.without(
            area.map(part -> part.local(doubted)).orElse(doubted), all, from, terms.cancellation()),
        ROUGHLY);
  }

  /**
   * Solves an account of the whole network, of which an estimate without some meters may already be
   * the answer.
   */
  Trial judge(Account start, BitSet doubted, Estimate known) {
    Problem all = problem(start.result());
    int[] out = doubted.stream().filter(all::isInUse).toArray();
    Problem solved = known.problem();
    Problem same = all.withModelError(solved.modelError());
    if (!known.converged()
        || solved.modelError().sigma() != all.modelError().sigma()
        || !solved.isSameAs(same.without(out))) {
      return judge(
          start,
          each -> true,
          RobustFit.without(
              doubted,
              all,
              Optional.of(known.state()).filter(State::isRealistic),
              terms.cancellation()),
          SETTLED);
    }
    BitSet bad = new BitSet();
    IntStream.of(out).forEach(bad::set);
    return judge(start, each -> true, new RobustFit(same, known, bad), SETTLED);
  }

  private Trial judge(
      Account start, Predicate<Hypothesis> isFree, RobustFit first, double precision) {
    List<Hypothesis> free =
        start.hypotheses().stream().filter(Hypothesis::hasAmount).filter(isFree).toList();
    Trial trial = new Trial(start, first, first.bad(), Double.POSITIVE_INFINITY, Map.of());
    for (int round = 0; round < ROUNDS; round++) {
      trial = withAmountsFitted(trial, free, precision);
      RobustFit settled = trial.fit().settled(terms.threshold(), terms.cancellation());
      boolean isStable = free.isEmpty() || settled.bad().equals(trial.fit().bad());
      BitSet bad = area.map(part -> part.whole(settled.bad())).orElse(settled.bad());
      trial =
          new Trial(trial.account(), settled, bad, cost(trial.account(), settled), trial.effects());
      if (isStable) {
        break;
      }
    }
    return trial;
  }

  /**
   * For an account that cannot be solved, the fit of a linear model: crude, but it shows where the
   * trouble is.
   */
  Trial linearized(Account account) {
    Problem all = problem(account.result());
    Estimate start = Estimate.converged(all, new LeastSquares().coldStart(all), 0);
    return new Trial(
        account, new RobustFit(all, start, new BitSet()), new BitSet(), Trial.UNSOLVED, Map.of());
  }

  /** A solved account with some of its bad meters in use again, and none named in their place. */
  Optional<Trial> trusting(Trial solved, BitSet meters) {
    BitSet out = (BitSet) solved.bad().clone();
    out.andNot(meters);
    RobustFit fit =
        RobustFit.without(out, solved.fit().all(), Optional.empty(), terms.cancellation());
    return Optional.of(new Trial(solved.account(), fit, fit.bad(), solved.cost(), Map.of()))
        .filter(trial -> fit.estimate().isRealistic());
  }

  private Case cut(Account account) {
    return area.map(part -> part.cut(account.result())).orElse(account.result());
  }

  private Problem problem(Case of) {
    MeterAnalysis analysed = analysis(of.grid());
    Observability seen =
        analysed.observability(UsableMeters.of(of, analysed, terms.doubtsReadings()).meters());
    boolean isVague = !WeakSpots.in(seen).isEmpty() && WeakSpots.areVague(seen.problem(of.scan()));
    return terms
        .tolerance()
        .applyTo((isVague ? seen.decoupled() : seen).problem(of.scan()), of.grid());
  }

  /**
   * By variable projection: the state is solved for each value of the amounts, and they step by
   * what is left.
   */
  private Trial withAmountsFitted(Trial start, List<Hypothesis> free, double settled) {
    Account account = start.account();
    RobustFit fit = start.fit();
    Map<Hypothesis, double[]> effects = new LinkedHashMap<>();

    for (int count = 0;
        count < STEPS
            && !free.isEmpty()
            && fit.estimate().converged()
            && Double.isFinite(account.price(terms));
        count++) {
      for (Hypothesis each : free) {
        effects.put(each, effect(account, each, fit.estimate()));
      }
      FreeAmounts amounts =
          new FreeAmounts(fit.estimate().residuals(), List.copyOf(effects.values()));
      double[] steps = amounts.steps(free.size());
      if (IntStream.range(0, steps.length)
          .allMatch(k -> Math.abs(steps[k]) <= settled * amounts.sigma(k))) {
        break;
      }
      Map<Hypothesis, Double> moved = new HashMap<>();
      for (int k = 0; k < steps.length; k++) {
        moved.put(
            free.get(k),
            account.amount(free.get(k))
                + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, steps[k])));
      }
      account = account.with(moved);

      fit =
          RobustFit.without(
              fit.bad(),
              problem(cut(account)),
              Optional.of(fit.estimate().state()),
              terms.cancellation());
    }
    return new Trial(account, fit, start.bad(), start.cost(), effects);
  }

  /** By how much each residual falls for each unit of an amount, by a finite difference. */
  private double[] effect(Account account, Hypothesis free, Estimate at) {
    Case nudged = cut(account.with(Map.of(free, account.amount(free) + NUDGE)));
    double[] after = analysis(nudged.grid()).equations(nudged.scan()).readings(at.state());
    double[] effect = at.problem().residualsAt(at.state());
    MeterEquations equations = at.problem().equations();
    Arrays.setAll(
        effect,
        i ->
            nudged.scan().isLost(i)
                ? 0
                : (effect[i] - equations.residual(i, nudged.scan().value(i), after[i])) / NUDGE);
    return effect;
  }

  private double cost(Account account, RobustFit fit) {
    Estimate estimate = fit.estimate();
    if (!estimate.converged()) {
      return Trial.UNSOLVED + account.price(terms);
    }
    Problem problem = estimate.problem();
    int bad =
        fit.bad().cardinality()
            + ImpossibleReadings.in(problem.equations(), problem.scan(), terms.doubtsReadings())
                .size();
    double cost =
        terms.scale() * RobustFit.cappedObjective(estimate.residuals(), terms.threshold())
            - estimate.residuals().degreesOfFreedom()
            + bad * (terms.badMeter() - 1);
    // A meter on open or dead equipment should read zero.
    cost +=
        onIdleEquipment(problem)
            .mapToDouble(
                i -> Math.min(terms.badMeter(), terms.scale() * Math.pow(size(problem, i), 2)) - 1)
            .sum();
    // Each bad meter makes a further one likelier, and so any other cause less likely.
    cost += account.hypotheses().size() * 2 * Math.log(1 + Math.min(bad, TELLING));
    return cost
        + account.price(terms)
        + (estimate.isRealistic() ? 0 : UNREALISTIC * terms.badMeter());
  }

  static IntStream onIdleEquipment(Problem problem) {
    return problem
        .metersNotInUse()
        .filter(
            i ->
                !problem.equations().isEnergized(i)
                    && !problem.scan().isLost(i)
                    && !problem.isExact(i)
                    && !problem.meter(i).type().isAngle());
  }

  /** How many sigmas a reading is from zero. */
  static double size(Problem problem, int meter) {
    return problem.scan().showsNoVoltage(meter)
        ? 1
        : Math.abs(problem.value(meter)) / problem.sigma(meter);
  }
}
