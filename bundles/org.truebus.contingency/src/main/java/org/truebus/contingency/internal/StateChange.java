package org.truebus.contingency.internal;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.contingency.Security;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.report.document.Document.Section;
import org.truebus.report.table.Table;

/** The state before and after some actions. */
final class StateChange {
  /** Less than is shown: in pu for a voltage, and in MW or MVA for a power. */
  private static final double SAME_VOLTAGE = 5e-5;

  private static final double SAME_POWER = 5e-3;

  private final State before;
  private final State after;
  private final Grid grid;
  private final List<Generator> units;
  private final Map<EquipmentId, Double> outputsBefore;
  private final Map<EquipmentId, Double> outputsAfter;

  StateChange(Security first, Security second) {
    before = first.state();
    after = second.state();
    grid = first.grid();
    units =
        grid.equipment().stream()
            .filter(Generator.class::isInstance)
            .map(Generator.class::cast)
            .toList();
    outputsBefore = outputs(first);
    outputsAfter = outputs(second);
  }

  private static Map<EquipmentId, Double> outputs(Security security) {
    Map<EquipmentId, Double> outputs = new HashMap<>();
    security.grid().generators().stream()
        .filter(unit -> security.state().topology().isLive(unit.bus()))
        .forEach(unit -> outputs.put(unit.key(), unit.p() * security.grid().baseMva()));
    return outputs;
  }

  /** Every element, in the order of the grid. */
  List<Table<?>> tables() {
    return List.of(buses(), branches(), generators());
  }

  /** Those that have moved, the farthest first. */
  List<Section> sections() {
    return List.of(
        moved("Flows", branches(), k -> mva(after, k) - mva(before, k), SAME_POWER),
        moved("Voltages", buses(), k -> after.vm(k) - before.vm(k), SAME_VOLTAGE),
        moved(
            "Generation",
            generators(),
            k -> output(outputsAfter, k) - output(outputsBefore, k),
            SAME_POWER));
  }

  private static Section moved(
      String title, Table<Integer> table, IntToDoubleFunction change, double least) {
    long count =
        table.rows().stream().filter(k -> Math.abs(change.applyAsDouble(k)) > least).count();
    return new Section(
        title + " that the action moves",
        "",
        table.top((int) count, k -> Math.abs(change.applyAsDouble(k))),
        true);
  }

  private Table<Integer> buses() {
    return new Table<Integer>(
            "buses",
            List.of(
                text("id", "Bus", k -> grid.bus(k).id()),
                number("vmBefore", "Before pu", 4, before::vm),
                number("vm", "After pu", 4, after::vm),
                number("vaBefore", "Before deg", 2, k -> Math.toDegrees(before.va(k))),
                number("va", "After deg", 2, k -> Math.toDegrees(after.va(k)))),
            upTo(grid.busCount()))
        .about(Subject.BUS, k -> grid.bus(k).id());
  }

  private Table<Integer> branches() {
    double base = grid.baseMva();
    return new Table<Integer>(
            "branches",
            List.of(
                text("id", "Branch", k -> grid.branch(k).id()),
                text("from", "From", k -> grid.bus(grid.branch(k).from()).id()),
                text("to", "To", k -> grid.bus(grid.branch(k).to()).id()),
                number("pFromBefore", "Before MW", 2, k -> base * before.flow(k).pFrom()),
                number("pFrom", "After MW", 2, k -> base * after.flow(k).pFrom()),
                number("qFromBefore", "Before Mvar", 2, k -> base * before.flow(k).qFrom()),
                number("qFrom", "After Mvar", 2, k -> base * after.flow(k).qFrom()),
                number("loadingBefore", "Before %", 1, k -> loading(before, k)),
                number("loading", "After %", 1, k -> loading(after, k))),
            upTo(grid.branchCount()))
        .about(Subject.BRANCH, k -> grid.branch(k).id());
  }

  private Table<Integer> generators() {
    return new Table<Integer>(
            "generators",
            List.of(
                text("id", "Generator", k -> units.get(k).id()),
                text("bus", "Bus", k -> grid.bus(units.get(k).bus()).id()),
                number("pBefore", "Before MW", 2, k -> output(outputsBefore, k)),
                number("p", "After MW", 2, k -> output(outputsAfter, k))),
            upTo(units.size()))
        .about(Subject.GENERATOR, k -> units.get(k).id());
  }

  private double output(Map<EquipmentId, Double> outputs, int unit) {
    return outputs.getOrDefault(units.get(unit).key(), 0.0);
  }

  private double mva(State state, int branch) {
    BranchFlow flow = state.flow(branch);
    return grid.baseMva()
        * Math.max(Math.hypot(flow.pFrom(), flow.qFrom()), Math.hypot(flow.pTo(), flow.qTo()));
  }

  private double loading(State state, int branch) {
    double rating = grid.branch(branch).rating() * grid.baseMva();
    return rating > 0 ? 100 * mva(state, branch) / rating : Double.NaN;
  }

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }
}
