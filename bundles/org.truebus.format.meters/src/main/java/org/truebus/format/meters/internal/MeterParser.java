package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Unit;
import org.truebus.io.Accuracy;
import org.truebus.io.Channel;
import org.truebus.io.InputException;
import org.truebus.io.MeterRow;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;

/** Turns a row of a meter file into a meter or a point, or says what is wrong with it. */
final class MeterParser {

  /** A type and then a number, as in a meter's row with other separators than the header's. */
  private static final Pattern UNSPLIT =
      Pattern.compile("(?i)(?:^|[\\s,;|\"])(?:va?|p|q|ia?)[\\s,;|\"].*\\d");

  private final Table table;
  private final Grid grid;
  private final Places places;
  private final MeterCells row;
  private final PointPlaces pointPlaces;
  private final Numbers numbers;
  private final Qualities qualities;
  private final PointValues points;
  private final BitSet numeric = new BitSet();
  private final Columns columns;
  private final boolean hasChannels;
  private final List<RowFault> faults = new ArrayList<>();

  /** What a row of units says of the values; empty if there is none. */
  private String valueUnits = "";

  MeterParser(Table table, Columns columns, Grid grid, boolean needsValues) throws IOException {
    this.table = table;
    this.grid = grid;
    this.places = new Places(grid);
    this.columns = columns;
    this.row = new MeterCells(table, columns, grid, places);
    int line = table.rows().line();
    BitSet known = new BitSet();
    for (Column column : Column.values()) {
      int position = row.position(column);
      if (position != Columns.ABSENT) {
        known.set(position);
        numeric.set(position, column.compareTo(Column.VALUE) >= 0);
      }
      if (columns.isRepeated(column.title)) {
        table.log().error(line, "there are two columns named '" + column.title + "'");
      }
    }
    LookAlikes.check(columns, known, table.log(), line);
    if (needsValues && !row.has(Column.VALUE)) {
      table.log().error(line, "the column 'value' is missing");
    }
    if (!row.has(Column.BUS) && !row.has(Column.EQUIPMENT) && !hasOnlyPoints()) {
      table.log().error(line, "the column 'bus' is missing");
    }
    if (!row.has(Column.SIGMA)
        && !row.has(Column.PERCENT_OF_READING)
        && !row.has(Column.PERCENT_OF_SCALE)
        && !hasOnlyPoints()) {
      table.log().error(line, "the column 'sigma' is missing, and so is 'percent_of_reading'");
    }
    table.log().failOnErrors();
    this.numbers = new Numbers(table, numeric::get);
    this.qualities = new Qualities(table, row.position(Column.QUALITY));
    this.hasChannels =
        Stream.of(Column.MULTIPLIER, Column.CORRECTION, Column.DEVICE, Column.ADDRESS)
            .anyMatch(row::has);
    this.points = new PointValues(grid, numbers);
    this.pointPlaces = new PointPlaces(row, grid, places, points);
  }

  private boolean hasOnlyPoints() throws IOException {
    return !table.anyRow(cells -> row.hasType(cells) && !row.isPoint(cells))
        && table.anyRow(row::isPoint);
  }

  /** Whether cutting this row's last cell short could have changed the meter unnoticed. */
  boolean endsOpenly() {
    int last = columns.width() - 1;
    return numeric.get(last)
        || last == row.position(Column.UNIT) && row.text(Column.UNIT).isEmpty()
        || last == row.position(Column.QUALITY) && row.text(Column.QUALITY).isEmpty()
        || last == row.position(Column.EQUIPMENT);
  }

  /** Adds the present row to its scan. */
  void parseInto(ScanRows scan) throws RowFault, IOException {
    table.requireWidth(row.position(Column.VALUE) + 1, columns);
    faults.clear();
    if (row.isPoint(table.rows().cells())) {
      PointRow point = point();
      scan.add(point, row.namedBus(point.bus()), table.rows().line(), grid);
    } else {
      MeterRow meter = meter();
      scan.add(meter, row.namedBus(meter.bus()), table.rows().line(), grid);
    }
  }

  private MeterRow meter() throws RowFault, IOException {
    MeterType type = attempt(row::type, MeterType.P);
    boolean typed = faults.isEmpty();
    boolean onUnit = !row.text(Column.EQUIPMENT).isEmpty();
    Optional<Equipment> equipment =
        onUnit
            ? attempt(() -> Optional.of(row.equipment(type.isPower())), Optional.empty())
            : Optional.empty();
    int bus =
        onUnit
            ? equipment.map(Equipment::bus).orElse(-1)
            : attempt(() -> places.bus(row.text(Column.BUS)), -1);
    int branch = bus < 0 ? Meter.AT_BUS : attempt(() -> row.branch(bus), Meter.AT_BUS);
    Unit unit = typed ? attempt(() -> unit(type, bus), Unit.PU) : Unit.PU;
    Quality quality = attempt(qualities::read, Quality.GOOD);
    double value = attempt(() -> value(quality), Double.NaN);
    Channel channel = attempt(this::channel, Channel.DIRECT);
    Accuracy accuracy = attempt(() -> accuracy(type, value), Accuracy.of(Double.NaN));
    double bias = attempt(() -> size(Column.BIAS_SIGMA, 0), 0.0);
    double min = attempt(() -> limit(Column.MIN, Double.NEGATIVE_INFINITY), Double.NaN);
    double max = attempt(() -> limit(Column.MAX, Double.POSITIVE_INFINITY), Double.NaN);
    if (min > max) {
      faults.add(new RowFault("min is above max"));
    }
    failOnFaults();
    int place = type.isVoltage() ? Meter.AT_BUS : branch;
    return new MeterRow(
        id(),
        type,
        place == Meter.AT_BUS ? bus : places.end(place, bus),
        place,
        unit,
        value,
        accuracy,
        bias,
        min,
        max,
        equipment.map(Equipment::key),
        quality,
        channel);
  }

  private PointRow point() throws RowFault, IOException {
    Indication.Kind kind = attempt(pointPlaces::kind, Indication.Kind.TAP_RATIO);
    Quality quality = attempt(qualities::read, Quality.GOOD);
    Channel channel = attempt(this::channel, Channel.DIRECT);
    Optional<Indication> place =
        attempt(() -> Optional.of(pointPlaces.place(kind)), Optional.empty());
    failOnFaults();
    Indication at = place.orElseThrow();
    PointRow point =
        new PointRow(
            id(), kind, at.branch(), at.bus(), at.equipment(), Double.NaN, quality, channel);
    if (quality == Quality.BAD) {
      return point;
    }
    double value = attempt(() -> points.read(point, row.text(Column.VALUE)), Double.NaN);
    failOnFaults();
    return point.withValue(value, quality);
  }

  /** Empty if the file gives none. */
  private String id() {
    return Table.unguarded(row.text(Column.ID));
  }

  private void failOnFaults() throws RowFault {
    if (!faults.isEmpty()) {
      String meter = id().isEmpty() ? "" : "meter " + ProblemLog.quote(id()) + ": ";
      throw new RowFault(
          meter + faults.stream().map(RowFault::getMessage).collect(Collectors.joining("; ")),
          faults.stream().map(RowFault::kind).collect(Collectors.joining()));
    }
  }

  /** Beside a bad quality, a word may stand in place of the reading. */
  private double value(Quality quality) throws RowFault, IOException {
    String text = row.text(Column.VALUE);
    return quality == Quality.BAD && !Numbers.looksLikeOne(text)
        ? Double.NaN
        : numbers.reading("value", text);
  }

  private Channel channel() throws RowFault, IOException {
    if (!hasChannels) {
      return Channel.DIRECT;
    }
    Channel channel =
        new Channel(
            numbers.parse("multiplier", row.text(Column.MULTIPLIER), 1),
            numbers.parse("correction", row.text(Column.CORRECTION), 0),
            Table.unguarded(row.text(Column.DEVICE)),
            Table.unguarded(row.text(Column.ADDRESS)));
    if (channel.multiplier() == 0) {
      throw new RowFault("the multiplier is 0; to leave a meter out, give it the quality bad");
    }
    return channel;
  }

  @FunctionalInterface
  private interface Step<T> {
    T run() throws RowFault, IOException;
  }

  /** Runs one step, and notes its fault so that a row's faults are all listed. */
  private <T> T attempt(Step<T> step, T standIn) throws IOException {
    try {
      return step.run();
    } catch (RowFault fault) {
      faults.add(fault);
      return standIn;
    }
  }

  /** Whether the present row is a remark. An id may start with # too, but a type follows it. */
  boolean isRemark() {
    String first = Table.cell(table.rows().cells(), 0);
    return first.startsWith("#") && !Numbers.isNothing(first) && !row.hasType(table.rows().cells());
  }

  /** Whether a row was meant as a meter, however faulty it is. */
  boolean isMeter(List<String> cells) {
    if (row.hasType(cells)) {
      return true;
    }
    String bus = row.text(cells, Column.BUS);
    String text = String.join(",", cells);
    return !bus.isEmpty() && places.isBus(bus) && hasReading(cells)
        || UNSPLIT.matcher(text.substring(0, Math.min(text.length(), 500))).find();
  }

  boolean hasReading(List<String> cells) {
    return numeric.stream().anyMatch(column -> Numbers.looksLikeOne(Table.cell(cells, column)));
  }

  boolean isUnitsRow(List<String> cells) {
    return !row.hasType(cells) && Units.isRow(cells, numeric::get);
  }

  /** Takes the present row for the units of the columns, which no meter may then contradict. */
  void takeUnitsRow() throws InputException {
    int line = table.rows().line();
    List<String> cells = table.rows().cells();
    valueUnits = row.text(cells, Column.VALUE);
    String sigma = row.text(cells, Column.SIGMA);
    if (Units.listsForeign(sigma) && !Units.listsForeign(valueUnits)
        || !Units.listed(valueUnits).isEmpty()
            && !Units.listed(valueUnits).containsAll(Units.listed(sigma))) {
      String cause = "sigma is in " + ProblemLog.quote(sigma) + ", but must be in the value's unit";
      throw table.log().fatal(line, cause + "; a percentage goes in 'percent_of_reading'");
    }
    valueUnits = Units.listsAny(valueUnits) ? valueUnits : Units.listsAny(sigma) ? sigma : "";
    table.log().warn(line, "row of units skipped");
  }

  /** What tells a row's meter from the others of its scan. */
  List<String> meterOf(List<String> cells) {
    return Stream.of(
            Column.ID,
            Column.TYPE,
            Column.BUS,
            Column.BRANCH,
            Column.TO,
            Column.CIRCUIT,
            Column.EQUIPMENT)
        .map(column -> row.text(cells, column))
        .toList();
  }

  private Unit unit(MeterType type, int bus) throws RowFault {
    Unit unit =
        row.text(Column.UNIT).isEmpty()
            ? defaultUnit(type)
            : unit(Table.ordinary(row.text(Column.UNIT)));
    if (!unit.fits(type)) {
      List<String> fitting =
          Units.ALL.stream().filter(u -> u.fits(type)).map(Unit::symbol).toList();
      throw new RowFault(
          "unit %s does not fit type %s, which takes %s"
              .formatted(unit.symbol(), type.code(), String.join(", ", fitting)));
    }
    if (unit.needsBaseKv() && bus >= 0 && grid.bus(bus).baseKv() == 0) {
      throw new RowFault(
          "unit %s needs a base voltage, but the base kV of bus %s is 0; give the reading in pu"
              .formatted(unit.symbol(), grid.bus(bus).id()));
    }
    return unit;
  }

  private Unit defaultUnit(MeterType type) throws RowFault {
    Unit unit = type.defaultUnit();
    List<Unit> stated = valueUnits.isEmpty() ? List.of(unit) : Units.listed(valueUnits);
    if (!stated.contains(unit)
        && (stated.stream().anyMatch(other -> other.fits(type))
            || Units.listsForeign(valueUnits))) {
      throw new RowFault(
          "the row of units says %s, but without a 'unit' of its own this meter is in %s"
              .formatted(ProblemLog.quote(valueUnits), unit.symbol()));
    }
    return unit;
  }

  private static Unit unit(String text) throws RowFault {
    Optional<Unit> unit = Units.named(text);
    if (unit.isEmpty()) {
      String known = Units.ALL.stream().map(Unit::symbol).collect(Collectors.joining(", "));
      throw new RowFault("unit " + ProblemLog.quote(text) + " is not one of " + known);
    }
    return unit.get();
  }

  private Accuracy accuracy(MeterType type, double value) throws RowFault, IOException {
    Accuracy accuracy =
        new Accuracy(
            size(Column.SIGMA, Double.NaN),
            size(Column.PERCENT_OF_READING, 0),
            size(Column.PERCENT_OF_SCALE, 0),
            size(Column.FULL_SCALE, 0));
    if (accuracy.sigma() == 0 && !type.isPower()) {
      throw new RowFault("sigma must be positive; only a p or q meter can be exact");
    }
    boolean byPercent = Double.isNaN(accuracy.sigma());
    if (byPercent && accuracy.percentOfScale() > 0 && accuracy.fullScale() == 0) {
      throw new RowFault("percent_of_scale needs a full_scale");
    }
    if (!accuracy.isKnown() && !Double.isNaN(value)) {
      throw new RowFault("it needs a sigma, or a positive percent_of_reading or percent_of_scale");
    }
    return accuracy;
  }

  private double size(Column column, double absent) throws RowFault, IOException {
    String text = row.text(column);
    String number = text.endsWith("%") && column.title.startsWith("percent") ? percent(text) : text;
    double size = numbers.parse(column.title, number, absent);
    if (size < 0) {
      throw new RowFault(column.title + " " + text + " is negative");
    }
    return size;
  }

  private static String percent(String text) {
    return text.substring(0, text.length() - 1).strip();
  }

  private double limit(Column column, double none) throws RowFault, IOException {
    String text = row.text(column);
    String unsigned = none < 0 && text.startsWith("-") ? text.substring(1) : text;
    boolean infinite = "inf".equalsIgnoreCase(unsigned) || "infinity".equalsIgnoreCase(unsigned);
    double limit = infinite ? Double.NaN : numbers.reading(column.title, text);
    return Double.isNaN(limit) ? none : limit;
  }
}
