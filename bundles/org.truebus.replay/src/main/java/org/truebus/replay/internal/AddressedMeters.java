package org.truebus.replay.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Quality;
import org.truebus.io.AtomicFile;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.io.text.Decimals;
import org.truebus.replay.internal.outlet.Protocol;
import org.truebus.report.table.Column;
import org.truebus.report.table.Csv;
import org.truebus.report.table.Table;

/** Gives addresses to the rows of a meter table, and writes it as a meter file. */
final class AddressedMeters {
  private static final List<String> COLUMNS =
      List.of(
          ("id type bus branch equipment value quality sigma percent_of_reading percent_of_scale"
                  + " full_scale bias_sigma min max unit multiplier correction device address")
              .split(" "));

  private AddressedMeters() {}

  /** The addresses of the table's meters, and then of its points. */
  static List<String> addresses(MeterTable table) {
    return Stream.concat(
            table.rows().stream().map(MeterRow::channel),
            table.points().stream().map(PointRow::channel))
        .map(Channel::address)
        .toList();
  }

  /**
   * The table with an address for each row that has none, in a new source that is named after the
   * protocol. An exact meter with a value needs none.
   */
  static MeterTable of(MeterTable table, Protocol protocol) {
    String source = protocol.scheme();
    for (int n = 2; isUsed(source, table); n++) {
      source = protocol.scheme() + "-" + n;
    }
    Iterator<String> names = protocol.pointNames(table).iterator();
    List<MeterRow> rows = new ArrayList<>();
    for (MeterRow row : table.rows()) {
      Channel channel = addressed(row.channel(), source, names.next());
      boolean stands = row.accuracy().sigma() == 0 && !Double.isNaN(row.value());
      rows.add(stands ? row : row.withChannel(channel));
    }
    List<PointRow> points = new ArrayList<>();
    for (PointRow it : table.points()) {
      Channel channel = addressed(it.channel(), source, names.next());
      points.add(
          new PointRow(
              it.id(),
              it.kind(),
              it.branch(),
              it.bus(),
              it.equipment(),
              it.value(),
              it.quality(),
              channel));
    }
    return new MeterTable(table.grid(), rows, points);
  }

  private static boolean isUsed(String source, MeterTable table) {
    return addresses(table).stream().anyMatch(it -> it.split(":", 2)[0].strip().equals(source));
  }

  private static Channel addressed(Channel channel, String source, String name) {
    return channel.address().isEmpty() && !name.isEmpty()
        ? new Channel(
            channel.multiplier(), channel.correction(), channel.device(), source + ":" + name)
        : channel;
  }

  /** The unit of a point, as a meter file and a source's {@code Point} have it. */
  static String unit(PointRow point) {
    return switch (point.kind()) {
      case TAP_RATIO -> "pu";
      case TAP_SHIFT -> "deg";
      case STATUS, TAP_POSITION, SECTIONS -> "";
    };
  }

  /** Writes the columns that are in use. */
  static void write(MeterTable table, Path file) throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    table.rows().forEach(row -> rows.add(cells(row, table.grid())));
    table.points().forEach(point -> rows.add(cells(point, table.grid())));
    List<Column<Map<String, String>>> columns =
        COLUMNS.stream()
            .filter(key -> rows.stream().anyMatch(row -> row.containsKey(key)))
            .map(
                key -> Column.<Map<String, String>>text(key, key, row -> row.getOrDefault(key, "")))
            .toList();
    AtomicFile.write(
        file,
        out -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          Csv.write(text, new Table<>("meters", columns, rows));
          text.flush();
        });
  }

  private static Map<String, String> cells(MeterRow row, Grid grid) {
    Map<String, String> cells = place(grid, row.bus(), row.branch(), row.equipment());
    cells.putAll(Map.of("id", row.id(), "type", row.type().code(), "unit", row.unit().symbol()));
    put(cells, "sigma", row.accuracy().sigma(), Double.NaN);
    put(cells, "percent_of_reading", row.accuracy().percentOfReading(), 0);
    put(cells, "percent_of_scale", row.accuracy().percentOfScale(), 0);
    put(cells, "full_scale", row.accuracy().fullScale(), 0);
    put(cells, "bias_sigma", row.biasSigma(), 0);
    put(cells, "min", row.min(), Double.NaN);
    put(cells, "max", row.max(), Double.NaN);
    return withValue(cells, row.value(), row.quality(), row.channel());
  }

  private static Map<String, String> cells(PointRow point, Grid grid) {
    Map<String, String> cells = place(grid, point.bus(), point.branch(), point.equipment());
    cells.putAll(Map.of("id", point.id(), "type", point.type(), "unit", unit(point)));
    return withValue(cells, point.value(), point.quality(), point.channel());
  }

  private static Map<String, String> place(
      Grid grid, int bus, int branch, Optional<EquipmentId> unit) {
    Map<String, String> cells = new HashMap<>();
    cells.put("bus", bus < 0 ? "" : grid.bus(bus).id());
    cells.put("branch", branch < 0 ? "" : grid.branch(branch).id());
    unit.ifPresent(it -> cells.put("equipment", it.toString()));
    return cells;
  }

  private static Map<String, String> withValue(
      Map<String, String> cells, double value, Quality quality, Channel channel) {
    put(cells, "value", value, Double.NaN);
    put(cells, "multiplier", channel.multiplier(), 1);
    put(cells, "correction", channel.correction(), 0);
    if (quality != Quality.GOOD) {
      cells.put("quality", quality.code());
    }
    if (!channel.device().isEmpty()) {
      cells.put("device", channel.device());
    }
    cells.put("address", channel.address());
    return cells;
  }

  private static void put(
      Map<String, String> cells, String column, double number, double byDefault) {
    if (Double.isFinite(number) && number != byDefault) {
      cells.put(column, Decimals.format(number));
    }
  }
}
