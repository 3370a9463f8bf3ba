package org.truebus.engine.internal.assess;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.SolvedCase;

/** The power of each generator, load and bank. */
public final class EquipmentTable {
  private final Observability seen;
  private final Optional<State> state;
  private final Grid grid;
  private final Map<EquipmentId, Equipment> switched = new HashMap<>();
  private final Set<EquipmentId> off;

  private EquipmentTable(Observability seen, Optional<State> state, Grid recorded) {
    this.seen = seen;
    this.state = state;
    grid = seen.equations().topology().grid();
    off = grid.outOfServiceKeys();
    if (grid != recorded) {
      grid.equipment().forEach(each -> switched.put(each.key(), each));
    }
  }

  /** The rows in the order of the record, which stays the same whatever is switched. */
  public static List<EquipmentResult> rows(
      Grid recorded, Observability seen, Optional<State> state) {
    EquipmentTable table = new EquipmentTable(seen, state, recorded);
    return recorded.equipment().stream()
        .sorted(Comparator.comparing(Equipment::kind))
        .map(each -> table.row(each, recorded.bus(each.bus()).id()))
        .toList();
  }

  /** The rows of a solved case, in which each unit has its power. */
  public static List<EquipmentResult> rows(SolvedCase solved) {
    List<Equipment> all = solved.grid().equipment();
    int inService = all.size() - solved.grid().outOfService().size();
    return IntStream.range(0, all.size())
        .mapToObj(k -> row(solved, all.get(k), k < inService))
        .sorted(Comparator.comparing(EquipmentResult::kind))
        .toList();
  }

  private static EquipmentResult row(SolvedCase solved, Equipment unit, boolean inService) {
    State state = solved.state();
    double base = inService && state.topology().isLive(unit.bus()) ? solved.grid().baseMva() : 0;
    double p =
        unit instanceof Load load
            ? load.p()
            : unit instanceof Generator machine ? machine.p() : state.p(unit);
    double q =
        unit instanceof Load load
            ? load.q()
            : unit instanceof Generator machine ? machine.q() : state.q(unit);
    return new EquipmentResult(
        unit.kind(),
        unit.id(),
        solved.grid().bus(unit.bus()).id(),
        base * p + 0.0,
        base * q + 0.0,
        inService);
  }

  private EquipmentResult row(Equipment recorded, String bus) {
    Equipment now =
        switched.isEmpty() || recorded.id().isEmpty()
            ? recorded
            : switched.getOrDefault(recorded.key(), recorded);
    boolean inService = off.isEmpty() || !off.contains(now.key());
    return new EquipmentResult(
        now.kind(),
        now.id(),
        bus,
        inService ? power(now, MeterType.P) : 0,
        inService ? power(now, MeterType.Q) : 0,
        inService);
  }

  private double power(Equipment equipment, MeterType type) {
    if (!seen.equations().topology().isLive(equipment.bus())) {
      return 0;
    }
    // Adding zero turns the -0.0 of a bank without losses into 0.0.
    return state
        .filter(solved -> seen.knowsPower(equipment, type))
        .map(
            solved ->
                grid.baseMva() * (type == MeterType.P ? solved.p(equipment) : solved.q(equipment))
                    + 0.0)
        .orElse(Double.NaN);
  }
}
