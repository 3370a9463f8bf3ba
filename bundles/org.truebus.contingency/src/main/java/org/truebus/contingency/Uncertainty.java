package org.truebus.contingency;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.truebus.core.estimation.Fitted;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Spread;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.loadflow.Gradient;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.loadflow.Reflow;
import org.truebus.engine.result.Violation.Kind;

/** Carries the covariance of an estimate through changes, to first order. Thread-safe. */
final class Uncertainty {
  private final Limits limits;
  private final Probes probes;
  private final Advisor advisor;
  private final double[] sigmas;

  /** A factorized gain serves one thread at a time. */
  private final Queue<Residuals> idle = new ConcurrentLinkedQueue<>();

  Uncertainty(Snapshot snapshot, State state, Limits limits) {
    this.limits = limits;
    probes = new Probes(snapshot, state);
    Residuals fit = Residuals.of(probes.problem, probes.state);
    advisor = new Advisor(snapshot, probes, fit);
    sigmas = new double[limits.count()];
    for (int k = 0; k < sigmas.length; k++) {
      sigmas[k] = Math.sqrt(Math.max(0, varianceAsEstimated(fit, k)));
    }
    idle.add(fit);
  }

  private double varianceAsEstimated(Residuals fit, int limit) {
    int place = limits.place(limit);
    if (limits.get(limit).kind() != Kind.OVERLOAD) {
      boolean voltage = limits.get(limit).kind() == Kind.VOLTAGE;
      return voltage ? fit.estimateVariance(probes.voltage(place, 1)) : 0;
    }
    Limits.End end = Limits.End.heavier(probes.state, place);
    Fitted loading =
        fit.fittedFlow(
            place, end.bus(), percent(end, end.p(), place), percent(end, end.q(), place));
    return loading.covariance(loading);
  }

  /** The derivative of a loading by the P or the Q, since dS = (P dP + Q dQ) / S. */
  private double percent(Limits.End end, double power, int branch) {
    double share = end.size() > 0 ? power / end.size() : 1;
    return 100 * share / probes.problem.grid().branch(branch).rating();
  }

  /** The standard deviation of each limit's value before any change. */
  double[] sigmas() {
    return sigmas.clone();
  }

  /**
   * The spread of the value of a limit on a branch or a voltage.
   *
   * @param transfers of the changes that led from the estimate to the load flow, the last first
   */
  Spread spread(int limit, LoadFlow flow, Reflow solver, List<Transfer> transfers) {
    int place = limits.place(limit);
    Gradient gradient;
    if (limits.get(limit).kind() == Kind.VOLTAGE) {
      gradient = solver.ofVoltage(flow, place);
    } else {
      Limits.End end = Limits.End.heavier(flow.state(), place);
      double ofP = percent(end, end.p(), place);
      gradient = solver.ofFlow(flow, place, end.bus(), ofP, percent(end, end.q(), place));
    }
    Weights weights = new Weights(gradient.byPower());
    holdLimitedUnits(flow, weights);
    transfers.forEach(transfer -> transfer.pullBack(weights));
    Residuals fit =
        Optional.ofNullable(idle.poll())
            .orElseGet(() -> Residuals.of(probes.problem, probes.state));
    Spread spread =
        Spread.of(fit, probes.weights(weights, gradient.byVoltage()), gradient.byError());
    idle.add(fit);
    return spread;
  }

  /** A unit on a reactive limit gives that, whatever it gave before. */
  private static void holdLimitedUnits(LoadFlow flow, Weights weights) {
    Topology topology = flow.state().topology();
    BitSet limited = new BitSet();
    flow.limitedBuses().map(topology::node).forEach(limited::set);
    if (limited.isEmpty()) {
      return;
    }
    Controls controls = Controls.of(topology);
    for (Generator unit : topology.grid().generators()) {
      if (controls.regulates(unit) && limited.get(topology.node(unit.bus()))) {
        weights.set(unit, weights.of(unit, 0), 0);
      }
    }
  }

  Optional<Advice> advise(Spread spread, double margin) {
    return advisor.advise(spread, margin);
  }
}
