package org.truebus.engine.internal.solved;

import static java.lang.Double.NaN;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.result.Totals;

/** Adds up generation, load and losses. */
public final class Balance {
  private Balance() {}

  /** The totals of an estimate, as far as its meters determine them. */
  public static Totals of(State estimate, Observability seen) {
    Topology topology = estimate.topology();
    int[] live = IntStream.range(0, topology.grid().busCount()).filter(topology::isLive).toArray();
    if (!Arrays.stream(live).allMatch(bus -> seen.knowsMagnitude(bus) && seen.knowsAngle(bus))) {
      return Totals.UNKNOWN;
    }
    if (Arrays.stream(live)
        .allMatch(
            bus ->
                seen.knowsInjection(bus, MeterType.P) && seen.knowsInjection(bus, MeterType.Q))) {
      return of(
          new Dispatch(estimate, Dispatch.Known.from(estimate, seen)).grid(new Notes()), estimate);
    }
    Totals all = of(topology.grid(), estimate);
    return new Totals(NaN, NaN, NaN, NaN, all.pShunt(), all.qShunt(), all.pLoss(), all.qLoss());
  }

  /** The totals of a grid whose loads and generators have their solved powers. */
  public static Totals of(Grid grid, State state) {
    List<BranchFlow> flows = IntStream.range(0, grid.branchCount()).mapToObj(state::flow).toList();
    double base = grid.baseMva();
    return new Totals(
        base * sum(state, grid.generators(), Generator::p),
        base * sum(state, grid.generators(), Generator::q),
        base * sum(state, grid.loads(), Load::p),
        base * sum(state, grid.loads(), Load::q),
        base * sum(state, grid.shunts(), bank -> -state.p(bank)),
        base * sum(state, grid.shunts(), bank -> -state.q(bank)),
        base * flows.stream().mapToDouble(flow -> flow.pFrom() + flow.pTo()).sum(),
        base * flows.stream().mapToDouble(flow -> flow.qFrom() + flow.qTo()).sum());
  }

  private static <T extends Equipment> double sum(
      State state, List<T> units, ToDoubleFunction<T> power) {
    return units.stream()
        .filter(unit -> state.topology().isLive(unit.bus()))
        .mapToDouble(power)
        .sum();
  }
}
