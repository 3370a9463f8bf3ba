package org.truebus.engine.internal.solved;

import java.util.ArrayList;
import java.util.List;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.SolvedCase;
import org.truebus.engine.result.Status;

/** Makes the solved case of an estimate, or of a load flow. */
public final class SolvedCases {
  /** In pu. A generator that is beyond a limit by less is on it. */
  private static final double ON_LIMIT = 1e-8;

  private SolvedCases() {}

  /** That of a result, whose meters have seen so much. */
  public static SolvedCase of(ScanResult result, Observability seen) {
    if (result.status() != Status.SOLVED && result.status() != Status.PARTIAL) {
      throw new RefusalException(
          "there is no solved case, as "
              + (result.status() == Status.DIVERGED
                  ? "the estimate diverged"
                  : "the meters determine no voltage"));
    }
    State estimate = result.state().orElseThrow();
    if (estimate.topology().flowModel().isDc()) {
      throw new RefusalException("there is no solved case, as a DC estimate has no voltages");
    }
    Notes notes = new Notes();
    List<String> filled = new ArrayList<>();
    Grid grid = estimate.topology().grid();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (estimate.topology().isLive(bus) && !(seen.knowsAngle(bus) && seen.knowsMagnitude(bus))) {
        filled.add(grid.bus(bus).id());
        notes.add("The case's schedules fill in for the meters at unobservable %s.", grid.bus(bus));
      }
    }
    State state =
        Filling.of(result, seen, Topology.of(Sources.settle(estimate.topology(), true, notes)));
    Dispatch dispatch = new Dispatch(state, Dispatch.Known.from(estimate, seen));
    return solved(dispatch.grid(notes), state, true, filled, notes);
  }

  /** That of a load flow. Its generators keep their limits, since it can be asked to obey them. */
  public static SolvedCase of(LoadFlow flow) {
    if (!flow.converged()) {
      throw new RefusalException("there is no solved case, as the load flow diverged");
    }
    Notes notes = new Notes();
    State state =
        flow.state().on(Topology.of(Sources.settle(flow.state().topology(), false, notes)));
    Grid grid = new Dispatch(state, (unit, type) -> Double.NaN).grid(notes);
    return solved(grid, state, false, List.of(), notes);
  }

  private static SolvedCase solved(
      Grid dispatched, State state, boolean widenLimits, List<String> filled, Notes notes) {
    Topology topology = state.topology();
    List<Bus> buses = new ArrayList<>(dispatched.buses());
    for (int bus = 0; bus < buses.size(); bus++) {
      if (topology.isLive(bus)) {
        buses.set(bus, buses.get(bus).withVoltage(state.vm(bus), state.va(bus)));
      }
    }
    Controls controls = Controls.of(topology);
    List<Generator> generators = new ArrayList<>(dispatched.generators());
    for (int k = 0; k < generators.size(); k++) {
      Generator unit = generators.get(k);
      if (controls.regulates(unit)) {
        boolean widen =
            widenLimits && Math.max(unit.q() - unit.maxQ(), unit.minQ() - unit.q()) > ON_LIMIT;
        double least = widen ? Math.min(unit.minQ(), unit.q()) : unit.minQ();
        double most = widen ? Math.max(unit.maxQ(), unit.q()) : unit.maxQ();
        generators.set(k, unit.withControl(state.vm(unit.bus()), least, most));
        if (widen) {
          notes.add(
              "Reactive limits are widened to the estimated output at %s.", buses.get(unit.bus()));
        }
      }
    }
    Grid grid = dispatched.withBuses(buses).withSchedule(dispatched.loads(), generators);
    return new SolvedCase(grid, state.on(Topology.of(grid)), filled, notes.sentences());
  }
}
