package org.truebus.replay.internal.programme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.loadflow.UnitPowers;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Telemetry;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;

/**
 * A network in one switching state, at any level of load. A load flow for every frame would be too
 * slow for phasors, so a few are solved, and a polynomial joins their voltages.
 */
final class Operation {
  private final List<Indication> indications;
  private final double[] levels;
  private final MeterEquations equations;
  private final List<State> states;
  private final int[] onUnits;

  /** For each level: the state's vector, and then what the meters on single units read. */
  private final double[][] nodes;

  private Operation(
      MeterTable table, List<Indication> indications, double[] levels, List<State> states) {
    this.indications = indications;
    this.levels = levels;
    this.states = states;
    List<MeterRow> rows = table.rows();
    equations = MeterEquations.of(peak().topology(), table.scan().meters());
    onUnits =
        IntStream.range(0, rows.size()).filter(i -> rows.get(i).equipment().isPresent()).toArray();
    nodes =
        states.stream()
            .map(
                state ->
                    DoubleStream.concat(Arrays.stream(state.vector()), unitReadings(state, rows))
                        .toArray())
            .toArray(double[][]::new);
  }

  /**
   * Empty if a load flow has no solution.
   *
   * @param levels shares of the case's load and generation, the highest first
   */
  static Optional<Operation> solve(
      MeterTable table, List<Indication> indications, double[] levels, Optional<State> near) {
    Telemetry telemetry = new Telemetry(table.grid());
    telemetry.update(indications);
    List<State> states = new ArrayList<>();
    Optional<State> start = near;
    for (double level : levels) {
      Grid grid = scaled(telemetry.grid(), level);
      LoadFlow flow =
          start.isPresent() ? LoadFlow.solve(grid, false, start.get()) : LoadFlow.solve(grid);
      if (!flow.converged()) {
        return Optional.empty();
      }
      // Angles must not jump by a turn from one level to the next.
      states.add(
          states.isEmpty()
              ? flow.state()
              : State.of(
                  flow.state().topology(),
                  start.get().plus(flow.state().minus(start.get())).vector()));
      start = Optional.of(states.get(states.size() - 1));
    }
    return Optional.of(new Operation(table, indications, levels, states));
  }

  private static Grid scaled(Grid grid, double level) {
    return grid.withSchedule(
        grid.loads().stream()
            .map(load -> load.withPower(level * load.p(), level * load.q()))
            .toList(),
        grid.generators().stream()
            .map(unit -> unit.withOutput(level * unit.p(), level * unit.q()))
            .toList());
  }

  private DoubleStream unitReadings(State state, List<MeterRow> rows) {
    UnitPowers powers = new UnitPowers(state);
    return Arrays.stream(onUnits)
        .mapToObj(rows::get)
        .mapToDouble(
            row ->
                row.type() == MeterType.P
                    ? powers.p(row.bus(), row.equipment().orElseThrow())
                    : powers.q(row.bus(), row.equipment().orElseThrow()));
  }

  /** One for each of the table's points. */
  List<Indication> indications() {
    return indications;
  }

  /** The load flow at the highest level. */
  State peak() {
    return states.get(0);
  }

  /** What perfect meters read at a level, in per unit. */
  double[] readings(double level) {
    double[] joined = new double[nodes[0].length];
    for (int node = 0; node < nodes.length; node++) {
      double weight = 1;
      for (int other = 0; other < nodes.length; other++) {
        weight *= other == node ? 1 : (level - levels[other]) / (levels[node] - levels[other]);
      }
      for (int k = 0; k < joined.length; k++) {
        joined[k] += weight * nodes[node][k];
      }
    }
    int size = joined.length - onUnits.length;
    double[] readings =
        equations.readings(State.of(peak().topology(), Arrays.copyOf(joined, size)));
    for (int k = 0; k < onUnits.length; k++) {
      readings[onUnits[k]] = joined[size + k];
    }
    return readings;
  }
}
