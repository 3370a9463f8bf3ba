package org.truebus.studies.internal.simulation;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.io.MeterRow;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;
import org.truebus.studies.internal.common.Truth;

/** The tables that a simulation writes for each scan. */
final class SeriesFiles {
  private final Grid grid;
  private final List<Meter> meters;
  private final List<MeterRow> stated;
  private final List<Integer> rows;
  private final List<Column<Integer>> extras = new ArrayList<>();

  SeriesFiles(Truth base, Instruments instruments, boolean hasPoints) {
    grid = base.grid();
    meters = base.exact().meters();
    rows = IntStream.range(0, meters.size()).boxed().toList();
    stated = base.rows();
    if (hasPoints || meters.stream().anyMatch(meter -> meter.equipment().isPresent())) {
      extras.add(
          text(
              "equipment",
              "equipment",
              i -> meters.get(i).equipment().map(EquipmentId::toString).orElse("")));
    }
    if (meters.stream().anyMatch(meter -> !meter.device().isEmpty())) {
      extras.add(text("device", "device", i -> meters.get(i).device()));
    }
    addIfUsed(
        "bias_sigma", i -> instruments.biasSigma(i) > 0 ? instruments.biasSigma(i) : Double.NaN);
    addIfUsed("min", i -> meters.get(i).min());
    addIfUsed("max", i -> meters.get(i).max());
  }

  private void addIfUsed(String key, IntToDoubleFunction perUnit) {
    if (rows.stream().anyMatch(i -> Double.isFinite(perUnit.applyAsDouble(i)))) {
      extras.add(inOwnUnit(key, perUnit));
    }
  }

  private Column<Integer> inOwnUnit(String key, IntToDoubleFunction perUnit) {
    return number(key, key, 0, i -> perUnit.applyAsDouble(i) * meters.get(i).scale(grid));
  }

  Table<Integer> readings(Scan scan) {
    return meters(List.of(inOwnUnit("value", scan::value), inOwnUnit("sigma", scan::sigma)));
  }

  /** Meters whose sigmas are fixed, without readings. */
  Table<Integer> meters() {
    return meters(List.of(number("sigma", "sigma", 0, i -> stated.get(i).accuracy().sigma())));
  }

  private Table<Integer> meters(List<Column<Integer>> numbers) {
    List<Column<Integer>> columns = new ArrayList<>();
    columns.add(text("id", "id", i -> meters.get(i).id()));
    columns.add(text("type", "type", i -> meters.get(i).type().code()));
    columns.add(text("bus", "bus", i -> grid.bus(meters.get(i).bus()).id()));
    columns.add(
        text(
            "branch",
            "branch",
            i -> meters.get(i).isFlow() ? grid.branch(meters.get(i).branch()).id() : ""));
    columns.addAll(numbers);
    columns.add(text("unit", "unit", i -> meters.get(i).unit().symbol()));
    columns.addAll(extras);
    return new Table<>("meters", columns, rows);
  }

  Table<Integer> truth(State state) {
    return new Table<>(
        "truth",
        List.of(
            text("bus", "bus", bus -> grid.bus(bus).id()),
            number("vm", "vm", 0, state::vm),
            number("va", "va", 0, bus -> Math.toDegrees(state.va(bus)))),
        IntStream.range(0, grid.busCount()).boxed().toList());
  }

  Table<Instruments.Planted> planted(List<Instruments.Planted> planted) {
    return new Table<>(
        "planted",
        List.of(
            text("id", "id", error -> meters.get(error.meter()).id()),
            number(
                "error",
                "error",
                0,
                error -> error.error() * meters.get(error.meter()).scale(grid))),
        planted);
  }
}
