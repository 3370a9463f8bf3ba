package org.truebus.studies.internal.common;

import java.util.List;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.loadflow.UnitPowers;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.study.Request;

/** Meters on a network whose state is known, with what each of them would read without error. */
public record Truth(State state, List<MeterRow> rows, Scan exact) {

  /** The request's meters, or generated ones, at the network's load flow. */
  public static Truth of(Request request) {
    return of(request, loadFlow(request.grid()));
  }

  /** The same, where the load flow is already known. */
  public static Truth of(Request request, State state) {
    return of(state, Placement.of(request, state));
  }

  /** The given meters at a load flow. */
  public static Truth of(State state, List<MeterRow> rows) {
    MeterTable table = new MeterTable(state.topology().grid(), rows);
    List<Meter> meters = rows.stream().map(row -> row.toMeter(state.topology().grid())).toList();
    return new Truth(
        state, rows, scan(table, MeterEquations.of(state.topology(), meters), state, ""));
  }

  /** The true readings at a state, with the sigmas that the meters have there. */
  public static Scan scan(MeterTable table, MeterEquations equations, State state, String time) {
    double[] readings = equations.readings(state);
    UnitPowers units = new UnitPowers(state);
    for (int i = 0; i < readings.length; i++) {
      MeterRow row = table.rows().get(i);
      if (!row.accuracy().isKnown()) {
        throw new RefusalException(
            "meter "
                + row.id()
                + " has no sigma, which a study needs; --placement full generates meters");
      }
      if (row.equipment().isPresent()) {
        EquipmentId unit = row.equipment().get();
        readings[i] =
            row.type() == MeterType.P ? units.p(row.bus(), unit) : units.q(row.bus(), unit);
      }
      readings[i] *= equations.meters().get(i).scale(state.topology().grid());
    }
    return table.scan(time, readings);
  }

  /** The state that the network's own loads and generation give it. */
  public static State loadFlow(Grid grid) {
    LoadFlow flow = LoadFlow.solve(grid);
    if (flow.state().topology().nodeCount() == 0) {
      throw new RefusalException("no bus of the network is live, so there is nothing to study");
    }
    return solution(flow, "");
  }

  /** The state of a load flow, which is refused if it did not converge. */
  public static State solution(LoadFlow flow, String when) {
    if (!flow.converged()) {
      String bus = flow.state().topology().grid().bus(flow.worstBus()).id();
      throw new RefusalException(
          "a study takes its true values from the load flow, which finds no solution%s; the power balance is worst at bus %s"
              .formatted(when, bus));
    }
    return flow.state();
  }

  public Grid grid() {
    return state.topology().grid();
  }

  /** The number of meters for each number that describes the state. */
  public double redundancy() {
    return (double) exact.size() / Placement.unknowns(state.topology());
  }

  /** The true readings plus normal noise. */
  public double[] noisy(Draws draws) {
    double[] values = exact.values();
    for (int i = 0; i < values.length; i++) {
      values[i] += exact.sigma(i) * draws.normal();
    }
    return values;
  }

  /** "The heading of name", or the heading alone for a network without a name. */
  public static String titled(String heading, Grid grid) {
    return grid.name().isEmpty() ? heading : heading + ": " + grid.name();
  }
}
