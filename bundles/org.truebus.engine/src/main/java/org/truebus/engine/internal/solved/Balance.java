package org.truebus.engine.internal.solved;

import static java.lang.Double.NaN;
import static org.truebus.core.meter.MeterType.P;
import static org.truebus.core.meter.MeterType.Q;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.engine.result.Totals;

/** Adds up generation, load and losses. */
public final class Balance {
  private Balance() {}

  /** The totals of an estimate, as far as its meters determine them. */
  public static Totals of(State estimate, Observability seen) {
    Topology topology = estimate.topology();
    boolean injections = true;
    for (int bus = 0; bus < topology.grid().busCount(); bus++) {
      if (topology.isLive(bus)) {
        if (!seen.knowsMagnitude(bus) || !seen.knowsAngle(bus)) {
          return Totals.UNKNOWN;
        }
        injections &= seen.knowsInjection(bus, P) && seen.knowsInjection(bus, Q);
      }
    }
    if (!injections) {
      return of(topology.grid(), estimate, NaN, NaN, NaN, NaN);
    }
    Dispatch units = new Dispatch(estimate, Dispatch.Known.from(estimate, seen));
    return of(
        topology.grid(),
        estimate,
        units.generation(P),
        units.generation(Q),
        units.load(P),
        units.load(Q));
  }

  /** The totals of a grid whose loads and generators have their solved powers. */
  public static Totals of(Grid grid, State state) {
    return of(
        grid,
        state,
        sum(state, grid.generators(), Generator::p),
        sum(state, grid.generators(), Generator::q),
        sum(state, grid.loads(), Load::p),
        sum(state, grid.loads(), Load::q));
  }

  private static Totals of(
      Grid grid, State state, double pGeneration, double qGeneration, double pLoad, double qLoad) {
    double base = grid.baseMva();
    return new Totals(
        base * pGeneration,
        base * qGeneration,
        base * pLoad,
        base * qLoad,
        base * sum(state, grid.shunts(), bank -> -state.p(bank)),
        base * sum(state, grid.shunts(), bank -> -state.q(bank)),
        base * state.injections().pLoss(),
        base * state.injections().qLoss());
  }

  private static <T extends Equipment> double sum(
      State state, List<T> units, ToDoubleFunction<T> power) {
    return units.stream()
        .filter(unit -> state.topology().isLive(unit.bus()))
        .mapToDouble(power)
        .sum();
  }
}
