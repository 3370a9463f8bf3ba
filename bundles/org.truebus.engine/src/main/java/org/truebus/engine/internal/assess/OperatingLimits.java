package org.truebus.engine.internal.assess;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.Violation;

/** Finds the overloads, the voltages beyond their limits and the load without supply. */
public final class OperatingLimits {
  /**
   * A generator may hold its bus exactly on a limit, which round-off must not turn into a
   * violation.
   */
  private static final double ROUND_OFF = 1e-7;

  /** A load flow has no probability to qualify an excess that is too small to be shown. */
  private static final double LAST_DIGIT = 5e-5;

  /** The odds that one status or reading is right. */
  private static final double TRUST = 1000;

  /** A reading of so many sigmas shows that its bus is alive. */
  private static final double ALIVE = 5.5;

  private final State state;
  private final Grid grid;
  private final Optional<Estimate> estimate;
  private final double sigmaFactor;

  private OperatingLimits(State state, Optional<Estimate> estimate, double sigmaFactor) {
    this.state = state;
    this.estimate = estimate;
    this.sigmaFactor = sigmaFactor;
    grid = state.topology().grid();
  }

  /** Those of a load flow, which have no probability. */
  public static List<Violation> of(LoadFlow flow) {
    return new OperatingLimits(flow.state(), Optional.empty(), 1)
        .find(flow::knowsFlow, bus -> true, bus -> Double.NaN);
  }

  /**
   * Those of an estimate, where the meters determine them.
   *
   * @param variances of the state, as they are reported
   * @param sigmaFactor by which those exceed what the readings' own sigmas give
   */
  public static List<Violation> of(Estimate estimate, double[] variances, double sigmaFactor) {
    Observability seen = estimate.problem().observability();
    Topology topology = estimate.problem().topology();
    return new OperatingLimits(estimate.state(), Optional.of(estimate), sigmaFactor)
        .find(
            // Under DC, active power alone may show an overload.
            k ->
                seen.knowsFlow(k, MeterType.P)
                    && (topology.flowModel().isDc() || seen.knowsFlow(k, MeterType.Q)),
            seen::knowsMagnitude,
            bus -> Math.sqrt(variances[topology.angleIndex(bus) + 1]));
  }

  /** Each kind in turn, worst first. */
  private List<Violation> find(
      IntPredicate knowsFlow, IntPredicate knowsVoltage, IntToDoubleFunction vmSigma) {
    List<Violation> found = new ArrayList<>();
    for (int k = 0; k < grid.branchCount(); k++) {
      if (grid.branch(k).rating() > 0) {
        overload(k, knowsFlow).ifPresent(found::add);
      }
    }
    for (int bus = 0; bus < grid.busCount(); bus++) {
      double vm = state.vm(bus);
      double limit = Math.max(grid.bus(bus).vmMin(), Math.min(grid.bus(bus).vmMax(), vm));
      if (Math.abs(vm - limit) > (estimate.isPresent() ? ROUND_OFF : LAST_DIGIT)
          && state.topology().isLive(bus)
          && knowsVoltage.test(bus)) {
        found.add(
            new Violation(
                Violation.Kind.VOLTAGE,
                Subject.BUS,
                grid.bus(bus).id(),
                vm,
                limit,
                probability(Math.abs(vm - limit), vmSigma.applyAsDouble(bus))));
      }
    }
    addUnsupplied(found);
    found.sort(
        Comparator.comparing(Violation::kind)
            .thenComparing(each -> -Math.abs(each.value() - each.limit())));
    return List.copyOf(found);
  }

  private Optional<Violation> overload(int index, IntPredicate isKnown) {
    Branch branch = grid.branch(index);
    BranchFlow flow = state.flow(index);
    boolean atFrom =
        flow.pFrom() * flow.pFrom() + flow.qFrom() * flow.qFrom()
            >= flow.pTo() * flow.pTo() + flow.qTo() * flow.qTo();
    double p = atFrom ? flow.pFrom() : flow.pTo();
    double q = atFrom ? flow.qFrom() : flow.qTo();
    double s = Math.sqrt(p * p + q * q);
    if (!(s > branch.rating() * (1 + ROUND_OFF)) || !isKnown.test(index)) {
      return Optional.empty();
    }
    // dS = (P dP + Q dQ) / S
    double sigma =
        estimate
            .map(
                found ->
                    found
                        .residuals()
                        .fittedFlow(index, atFrom ? branch.from() : branch.to(), p / s, q / s))
            .map(fitted -> sigmaFactor * Math.sqrt(Math.max(0, fitted.covariance(fitted))))
            .orElse(Double.NaN);
    return Optional.of(
        new Violation(
            Violation.Kind.OVERLOAD,
            Subject.BRANCH,
            branch.id(),
            100 * s / branch.rating(),
            100,
            probability(s - branch.rating(), sigma)));
  }

  /** Φ(excess / sigma). */
  private static double probability(double excess, double sigma) {
    return Significance.normal(excess / sigma);
  }

  private void addUnsupplied(List<Violation> found) {
    Map<Integer, Double> lost = new TreeMap<>();
    for (Load load : grid.loads()) {
      if (!state.topology().isLive(load.bus())
          && grid.bus(load.bus()).inService()
          && load.p() > 0) {
        lost.merge(load.bus(), load.p() * grid.baseMva(), Double::sum);
      }
    }
    lost.forEach(
        (bus, power) ->
            found.add(
                new Violation(
                    Violation.Kind.UNSUPPLIED,
                    Subject.BUS,
                    grid.bus(bus).id(),
                    power,
                    0,
                    estimate
                        .map(solved -> probabilityDead(solved.problem(), bus))
                        .orElse(Double.NaN))));
  }

  /**
   * The statuses vote for it, and so does a voltmeter that reads nothing; each meter that shows
   * life votes against.
   */
  private static double probabilityDead(Problem problem, int bus) {
    int votes = 1;
    for (int i : problem.equations().metersAt(bus).toArray()) {
      if (!problem.scan().isLost(i) && !problem.meter(i).type().isAngle()) {
        boolean alive =
            Math.abs(problem.value(i)) > ALIVE * problem.sigma(i)
                && !problem.scan().showsNoVoltage(i);
        votes += alive ? -1 : problem.meter(i).type() == MeterType.V ? 1 : 0;
      }
    }
    return 1 / (1 + Math.pow(TRUST, -votes));
  }
}
