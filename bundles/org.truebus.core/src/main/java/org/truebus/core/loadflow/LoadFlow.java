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
 * its reference bus. Immutable.
 */
public final class LoadFlow {
  private static final int LIMIT_ROUNDS = 40;

  /** After this many rounds a generator stays on its limit, so that none can hunt for ever. */
  private static final int RELEASE_ROUNDS = 10;

  private final Topology topology;
  private final Schedule schedule;
  private final boolean converged;
  private final int iterations;
  private final int worstBus;
  private final State state;
  private final BitSet loopedTies;

  private LoadFlow(Grid grid, boolean reactiveLimits, Optional<State> start) {
    topology = Topology.of(grid);
    schedule = new Schedule(topology);
    Newton newton = new Newton(topology, schedule);
    double[] x = start.map(this::voltagesOf).orElseGet(() -> storedOrFlat(newton));
    boolean solved = newton.run(x);
    // From a poor start Newton can also settle on the low-voltage solution, which no network runs
    // at.
    if (!solved || !State.of(topology, x).isRealistic()) {
      double[] again = voltagesOf(linearStart());
      boolean solvedAgain = newton.run(again);
      x = solvedAgain || !solved ? again : x;
      solved |= solvedAgain;
    }
    converged = solved && (!reactiveLimits || keepToLimits(newton, x));
    iterations = newton.iterations();
    newton.evaluate(x);
    worstBus = topology.nodeCount() == 0 ? 0 : topology.bus(newton.worstNode());
    State voltages = State.of(topology, x);
    TieFlows ties = new TieFlows(topology);
    state = ties.route(voltages);
    loopedTies = ties.inLoops();
  }

  /** Solves without reactive limits. */
  public static LoadFlow solve(Grid grid) {
    return solve(grid, false);
  }

  /** Solves from the voltages stored in the grid or, should that fail, from a linear model. */
  public static LoadFlow solve(Grid grid, boolean reactiveLimits) {
    return new LoadFlow(grid, reactiveLimits, Optional.empty());
  }

  /** Solves from an earlier solution for the same buses. */
  public static LoadFlow solve(Grid grid, boolean reactiveLimits, State start) {
    return new LoadFlow(grid, reactiveLimits, Optional.of(start));
  }

  private double[] voltagesOf(State start) {
    double[] x =
        State.of(topology, bus -> start.vm(bus) > 0 ? start.vm(bus) : 1, start::va).vector();
    for (int node = 0; node < topology.nodeCount(); node++) {
      int reference = topology.referenceBus(topology.island(node));
      x[2 * node] += topology.grid().bus(reference).va() - start.va(reference);
    }
    return x;
  }

  private double[] storedOrFlat(Newton newton) {
    Grid grid = topology.grid();
    double[] stored =
        voltagesOf(State.of(topology, bus -> grid.bus(bus).vm(), bus -> grid.bus(bus).va()));
    double[] flat = NoLoad.state(topology);
    return newton.evaluate(stored) <= newton.evaluate(flat) ? stored : flat;
  }

  /** The estimator's cold start, with the schedule as its readings. */
  private State linearStart() {
    List<Meter> meters = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      int node = topology.node(bus);
      if (node == Topology.NONE) {
        continue;
      }
      double share = topology.bus(node) == bus ? 1 : 0;
      if (!schedule.isReference(node)) {
        meters.add(Meter.of("", MeterType.P, bus, Meter.AT_BUS));
        values.add(share * schedule.p[node]);
      }
      boolean held = schedule.holdsVoltage(node);
      meters.add(Meter.of("", held ? MeterType.V : MeterType.Q, bus, Meter.AT_BUS));
      values.add(held ? schedule.setPoint[node] : share * schedule.q[node]);
    }
    double[] sigmas = new double[meters.size()];
    Arrays.fill(sigmas, 1);
    double[] readings = values.stream().mapToDouble(Double::doubleValue).toArray();
    Scan scan = new Scan("", meters, readings, sigmas);
    return new LeastSquares().coldStart(Problem.of(topology.grid(), scan));
  }

  private boolean keepToLimits(Newton newton, double[] x) {
    for (int round = 0; round < LIMIT_ROUNDS; round++) {
      boolean changed = false;
      for (int node = 0; node < topology.nodeCount(); node++) {
        double q = newton.reactivePower(node);
        changed |= schedule.enforceLimits(node, q, x[2 * node + 1], round < RELEASE_ROUNDS);
      }
      if (!changed || !newton.run(x)) {
        return !changed;
      }
    }
    return false;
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
    return IntStream.range(0, topology.nodeCount()).filter(schedule::isAtLimit).map(topology::bus);
  }

  /** False for a tie in a loop of ties, whose flow in {@link #state} is one of many that fit. */
  public boolean knowsFlow(int branch) {
    return !loopedTies.get(branch);
  }
}
