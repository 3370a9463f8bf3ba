package org.truebus.core.loadflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.NoLoad;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * A Newton-Raphson load flow of a grid's own loads and generation. Each live island is balanced by
 * its slacks, which {@link Controls} names. Immutable.
 */
public final class LoadFlow {
  private final Topology topology;
  private final Schedule schedule;
  private final ReactiveLimits limits;
  private final boolean converged;
  private final int iterations;
  private final int worstBus;
  private final State state;
  private final BitSet loopedTies;

  /** With the equations of the start, if that is a solution of nearly the same grid. */
  LoadFlow(
      Topology topology, boolean reactiveLimits, Optional<State> start, Optional<Balances> kept) {
    this.topology = topology;
    schedule = new Schedule(topology);
    Newton newton =
        new Newton(
            topology, schedule, kept.orElseGet(() -> new Balances(topology)), kept.isPresent());
    limits = new ReactiveLimits(schedule, newton);
    double[] x = voltagesOf(start.orElseGet(this::stored));
    converged =
        reactiveLimits && resume(newton, x)
            || solve(newton, x, start.isEmpty()) && (!reactiveLimits || limits.enforce(x));
    iterations = newton.iterations();
    if (!converged) {
      newton.evaluate(x);
    }
    worstBus = topology.nodeCount() == 0 ? 0 : topology.bus(newton.worstNode());
    State voltages = State.of(topology, x);
    if (topology.tieCount() == 0) {
      state = voltages;
      loopedTies = new BitSet();
    } else {
      TieFlows ties = new TieFlows(topology, schedule.controls);
      state = ties.route(voltages);
      loopedTies = ties.inLoops();
    }
  }

  /** Solves without reactive limits. */
  public static LoadFlow solve(Grid grid) {
    return solve(grid, false);
  }

  /** Solves from the voltages stored in the grid or, should that fail, from a linear model. */
  public static LoadFlow solve(Grid grid, boolean reactiveLimits) {
    return new LoadFlow(Topology.of(grid), reactiveLimits, Optional.empty(), Optional.empty());
  }

  /** Solves from an earlier solution for the same buses. */
  public static LoadFlow solve(Grid grid, boolean reactiveLimits, State start) {
    return new LoadFlow(Topology.of(grid), reactiveLimits, Optional.of(start), Optional.empty());
  }

  private double[] voltagesOf(State start) {
    double[] x =
        State.of(topology, bus -> start.vm(bus) > 0 ? start.vm(bus) : 1, start::va).vector();
    for (int node = 0; node < topology.nodeCount(); node++) {
      int reference = topology.referenceBus(topology.island(node));
      x[2 * node] += topology.grid().bus(reference).va() - start.va(reference);
    }
    return withSlackAngles(x);
  }

  private double[] withSlackAngles(double[] x) {
    schedule
        .controls
        .slackBuses()
        .forEach(bus -> x[topology.angleIndex(bus)] = topology.grid().bus(bus).va());
    return x;
  }

  private State stored() {
    Grid grid = topology.grid();
    return State.of(topology, bus -> grid.bus(bus).vm(), bus -> grid.bus(bus).va());
  }

  /** Solves with the generators on the limits that x shows, if there are any and that works. */
  private boolean resume(Newton newton, double[] x) {
    double[] trial = x.clone();
    if (limits.assumeFrom(trial)
        && newton.run(trial)
        && limits.enforce(trial)
        && newton.isAsRealistic(trial, x)) {
      System.arraycopy(trial, 0, x, 0, x.length);
      return true;
    }
    limits.reset();
    return false;
  }

  /** Solves without limits from x, or from a flat start if that is allowed and fits better. */
  private boolean solve(Newton newton, double[] x, boolean mayStartFlat) {
    if (mayStartFlat) {
      double[] flat = withSlackAngles(NoLoad.state(topology));
      if (!(newton.evaluate(x) <= newton.evaluate(flat))) {
        System.arraycopy(flat, 0, x, 0, x.length);
      }
    }
    boolean solved = newton.run(x);
    if (solved && newton.isRealistic(x)) {
      return true;
    }
    // From a poor start Newton can also settle on the low-voltage solution, which no network runs
    // at.
    double[] again = voltagesOf(linearStart());
    if (newton.run(again) || !solved) {
      System.arraycopy(again, 0, x, 0, x.length);
    }
    return newton.isSolution(x);
  }

  /** The estimator's cold start, with the schedule as its readings. */
  private State linearStart() {
    List<Meter> meters = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    boolean severalSlacks = schedule.controls.slackBuses().count() > topology.islandCount();
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      int node = topology.node(bus);
      if (node == Topology.NONE) {
        continue;
      }
      double share = topology.bus(node) == bus ? 1 : 0;
      if (!schedule.controls.isSlack(node)) {
        meters.add(Meter.of("", MeterType.P, bus, Meter.AT_BUS));
        values.add(share * schedule.injection(node, 0, 1));
      } else if (severalSlacks && schedule.controls.balances(bus)) {
        meters.add(Meter.of("", MeterType.VA, bus, Meter.AT_BUS));
        values.add(topology.grid().bus(bus).va());
      }
      boolean held = schedule.holdsVoltage(node);
      meters.add(Meter.of("", held ? MeterType.V : MeterType.Q, bus, Meter.AT_BUS));
      values.add(held ? schedule.controls.setPoint(node) : share * schedule.injection(node, 1, 1));
    }
    double[] sigmas = new double[meters.size()];
    Arrays.fill(sigmas, 1);
    double[] readings = values.stream().mapToDouble(Double::doubleValue).toArray();
    Scan scan = new Scan("", meters, readings, sigmas);
    return new LeastSquares().coldStart(Problem.of(topology.grid(), scan));
  }

  Schedule schedule() {
    return schedule;
  }

  public boolean converged() {
    return converged;
  }

  public int iterations() {
    return iterations;
  }

  /** The solution; without convergence, the last state tried. */
  public State state() {
    return state;
  }

  /** The bus with the largest power mismatch at that state. */
  public int worstBus() {
    return worstBus;
  }

  /** The buses whose generators are held at a reactive limit. */
  public IntStream limitedBuses() {
    return limits.limitedNodes().map(topology::bus);
  }

  /** False for a tie in a loop of ties, whose flow in {@link #state} is one of many that fit. */
  public boolean knowsFlow(int branch) {
    return !loopedTies.get(branch);
  }
}
