package org.truebus.studies.internal.simulation;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.PointRow;
import org.truebus.report.table.Column;
import org.truebus.report.table.CsvFolder;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;

/** Writes a day as a list of meters and points, a historian's long export, and a log of events. */
final class DayFiles {
  private final Grid grid;
  private final SeriesFiles tables;
  private final Day day;
  private final double noise;
  private List<Indication> before = List.of();
  private int scans;
  private long eventCount;

  private record Row(String tag, double value, Quality quality) {}

  DayFiles(Grid grid, SeriesFiles tables, Day day, double noise) {
    this.grid = grid;
    this.tables = tables;
    this.day = day;
    this.noise = noise;
  }

  long eventCount() {
    return eventCount;
  }

  /** Adds the next scan. A point is exported at first, and then only when it changes. */
  void add(CsvFolder files, Scan scan) throws IOException {
    if (scans == 0) {
      files.add(meters(scan));
    }
    List<Row> rows = new ArrayList<>();
    List<String> events = new ArrayList<>();
    for (int k = 0; k < scan.indications().size(); k++) {
      Indication said = scan.indications().get(k);
      if (scans == 0 || !said.equals(before.get(k))) {
        rows.add(new Row(said.id(), PointRow.of(said).value(), Quality.GOOD));
        if (scans > 0) {
          events.add(event(said));
        }
      }
    }
    for (int i = 0; i < scan.size(); i++) {
      if (!Double.isNaN(scan.asRead(i))) {
        rows.add(new Row(scan.meter(i).id(), exported(scan, i), scan.quality(i)));
      }
    }
    day.event(scans, grid).ifPresent(events::add);
    files.add(
        new Table<>(
            "readings",
            List.<Column<Row>>of(
                text("tag", "tag", Row::tag),
                text("time", "time", row -> scan.time()),
                number("value", "value", 0, Row::value),
                text("quality", "quality", row -> row.quality().code())),
            rows));
    files.add(
        new Table<>(
            "events", List.<Column<String>>of(text("event", "event", event -> event)), events),
        scan.time());
    eventCount += events.size();
    before = scan.indications();
    scans++;
  }

  /** A value in its meter's unit, without the digits that are under a tenth of the noise. */
  private double exported(Scan scan, int meter) {
    double scale = scan.meter(meter).scale(grid);
    double value = scan.asRead(meter) * scale;
    double spread = Math.min(1, noise) * scan.sigma(meter) * scale;
    int decimals = 1 - (int) Math.floor(Math.log10(spread));
    return spread > 0
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue()
        : value;
  }

  /** The rows of the meters without their values, then those of the points. */
  private Table<Integer> meters(Scan scan) {
    Table<Integer> analog = tables.meters();
    int count = analog.rows().size();
    List<Column<Integer>> columns = new ArrayList<>();
    for (Column<Integer> column : analog.columns()) {
      String key = column.key();
      columns.add(
          column instanceof Column.Numeric<Integer> numeric
              ? number(key, key, 0, i -> i < count ? numeric.cell().applyAsDouble(i) : Double.NaN)
              : text(
                  key,
                  key,
                  i ->
                      i < count
                          ? column.display(i)
                          : cell(key, scan.indications().get(i - count))));
    }
    return new Table<>(
        "meters", columns, IntStream.range(0, count + scan.indications().size()).boxed().toList());
  }

  private String cell(String column, Indication point) {
    return switch (column) {
      case "id" -> point.id();
      case "type" -> PointRow.of(point).type();
      case "branch" -> point.equipment().isPresent() ? "" : grid.branch(point.branch()).id();
      case "equipment" -> point.equipment().map(EquipmentId::toString).orElse("");
      case "unit" -> point.kind() == Indication.Kind.TAP_RATIO ? "pu" : "";
      default -> "";
    };
  }

  private String event(Indication said) {
    String value = Numbers.full(said.value());
    if (said.equipment().isPresent()) {
      EquipmentId unit = said.equipment().get();
      String name = (unit.kind() == EquipmentId.Kind.SHUNT ? "Bank " : "Generator ") + unit.id();
      return said.kind() == Indication.Kind.SECTIONS
          ? name + " has " + Numbers.count(Math.round(said.value()), "section") + " in"
          : name + (said.value() == 1 ? " is switched in" : " is switched out");
    }
    Branch branch = grid.branch(said.branch());
    String name =
        "%s (%s-%s)"
            .formatted(branch.id(), grid.bus(branch.from()).id(), grid.bus(branch.to()).id());
    return said.kind() == Indication.Kind.STATUS
        ? "Branch " + name + (said.value() == 1 ? " closes" : " opens")
        : "The tap of transformer " + name + " moves to " + value;
  }
}
