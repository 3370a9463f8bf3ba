package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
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
  private static final List<MeterType> TYPES = List.of(MeterType.values());
  private static final List<String> POINT_TYPES = List.of("status", "tap", "sections");
  private static final List<String> POSITION_UNITS =
      List.of("", "position", "pos", "step", "steps");

  /** A type and then a number, as in a meter's row with other separators than the header's. */
  private static final Pattern UNSPLIT =
      Pattern.compile("(?i)(?:^|[\\s,;|\"])(?:va?|p|q|ia?)[\\s,;|\"].*\\d");

  /** The columns of a meter file. Those from {@link #VALUE} on hold numbers. */
  private enum Column {
    ID,
    TYPE,
    BUS,
    BRANCH,
    TO,
    CIRCUIT,
    EQUIPMENT,
    QUALITY,
    DEVICE,
    ADDRESS,
    UNIT,
    VALUE,
    SIGMA,
    PERCENT_OF_READING,
    PERCENT_OF_SCALE,
    FULL_SCALE,
    BIAS_SIGMA,
    MULTIPLIER,
    CORRECTION,
    MIN,
    MAX;

    private final String title = name().toLowerCase(Locale.ROOT);
  }

  private final Table table;
  private final Grid grid;
  private final Places places;
  private final Numbers numbers;
  private final Qualities qualities;
  private final PointValues points;
  private final int[] positions = new int[Column.values().length];
  private final BitSet numeric = new BitSet();
  private final Columns columns;
  private final List<RowFault> faults = new ArrayList<>();

  /** What a row of units says of the values; empty if there is none. */
  private String valueUnits = "";

  MeterParser(Table table, Columns columns, Grid grid, boolean needsValues) throws IOException {
    this.table = table;
    this.grid = grid;
    this.places = new Places(grid);
    this.columns = columns;
    int line = table.rows().line();
    BitSet known = new BitSet();
    for (Column column : Column.values()) {
      int position = columns.index(column.title);
      positions[column.ordinal()] = position;
      if (position != Columns.ABSENT) {
        known.set(position);
        numeric.set(position, column.compareTo(Column.VALUE) >= 0);
      }
      if (columns.isRepeated(column.title)) {
        table.log().error(line, "there are two columns named '" + column.title + "'");
      }
    }
    LookAlikes.check(columns, known, table.log(), line);
    if (needsValues && !has(Column.VALUE)) {
      table.log().error(line, "the column 'value' is missing");
    }
    if (!has(Column.BUS) && !has(Column.EQUIPMENT) && !hasOnlyPoints()) {
      table.log().error(line, "the column 'bus' is missing");
    }
    if (!has(Column.SIGMA)
        && !has(Column.PERCENT_OF_READING)
        && !has(Column.PERCENT_OF_SCALE)
        && !hasOnlyPoints()) {
      table.log().error(line, "the column 'sigma' is missing, and so is 'percent_of_reading'");
    }
    table.log().failOnErrors();
    this.numbers = new Numbers(table, numeric::get);
    this.qualities = new Qualities(table, positions[Column.QUALITY.ordinal()]);
    this.points = new PointValues(grid, numbers);
  }

  private boolean hasOnlyPoints() throws IOException {
    return !table.anyRow(cells -> hasType(cells) && !isPoint(cells)) && table.anyRow(this::isPoint);
  }

  /** Whether cutting this row's last cell short could have changed the meter unnoticed. */
  boolean endsOpenly() {
    int last = columns.width() - 1;
    return numeric.get(last)
        || last == positions[Column.UNIT.ordinal()] && cell(Column.UNIT).isEmpty()
        || last == positions[Column.QUALITY.ordinal()] && cell(Column.QUALITY).isEmpty()
        || last == positions[Column.EQUIPMENT.ordinal()];
  }

  /** Adds the present row to its scan. */
  void parseInto(ScanRows scan) throws RowFault, IOException {
    table.requireWidth(positions[Column.VALUE.ordinal()] + 1, columns);
    faults.clear();
    if (isPoint(table.rows().cells())) {
      scan.add(point(), table.rows().line(), grid);
    } else {
      scan.add(meter(), table.rows().line(), grid);
    }
  }

  private MeterRow meter() throws RowFault, IOException {
    MeterType type = attempt(this::type, MeterType.P);
    boolean typed = faults.isEmpty();
    boolean onUnit = !cell(Column.EQUIPMENT).isEmpty();
    Optional<Equipment> equipment =
        onUnit
            ? attempt(() -> Optional.of(equipment(type.isPower())), Optional.empty())
            : Optional.empty();
    int bus =
        onUnit
            ? equipment.map(Equipment::bus).orElse(-1)
            : attempt(() -> places.bus(cell(Column.BUS)), -1);
    int branch = bus < 0 ? Meter.AT_BUS : attempt(() -> branch(bus), Meter.AT_BUS);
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
        bus,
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
    Indication.Kind kind = attempt(this::kind, Indication.Kind.TAP_RATIO);
    Quality quality = attempt(qualities::read, Quality.GOOD);
    Channel channel = attempt(this::channel, Channel.DIRECT);
    Optional<Indication> place = attempt(() -> Optional.of(place(kind)), Optional.empty());
    failOnFaults();
    Indication at = place.orElseThrow();
    PointRow point =
        new PointRow(
            id(), kind, at.branch(), at.bus(), at.equipment(), Double.NaN, quality, channel);
    if (quality == Quality.BAD) {
      return point;
    }
    double value = attempt(() -> points.read(point, cell(Column.VALUE)), Double.NaN);
    failOnFaults();
    return point.withValue(value, quality);
  }

  /** Empty if the file gives none. */
  private String id() {
    return Table.unguarded(cell(Column.ID));
  }

  private void failOnFaults() throws RowFault {
    if (!faults.isEmpty()) {
      String meter = id().isEmpty() ? "" : "meter " + ProblemLog.quote(id()) + ": ";
      throw new RowFault(
          meter + faults.stream().map(RowFault::getMessage).collect(Collectors.joining("; ")),
          faults.stream().map(RowFault::kind).collect(Collectors.joining()));
    }
  }

  private Indication.Kind kind() throws RowFault {
    String type = cell(Column.TYPE).toLowerCase(Locale.ROOT);
    if (!"tap".equals(type)) {
      return "status".equals(type) ? Indication.Kind.STATUS : Indication.Kind.SECTIONS;
    }
    String text = Table.ordinary(cell(Column.UNIT));
    if (POSITION_UNITS.contains(text.toLowerCase(Locale.ROOT))) {
      return Indication.Kind.TAP_POSITION;
    }
    return Units.named(text)
        .filter(unit -> unit == Unit.PU || unit == Unit.DEGREE)
        .map(unit -> unit == Unit.PU ? Indication.Kind.TAP_RATIO : Indication.Kind.TAP_SHIFT)
        .orElseThrow(
            () ->
                new RowFault(
                    "unit "
                        + ProblemLog.quote(text)
                        + " does not fit a tap, which takes none, pu or deg"));
  }

  /** The present point with a value that it could have, so that only its place can be at fault. */
  private Indication place(Indication.Kind kind) throws RowFault {
    Indication said;
    if (cell(Column.EQUIPMENT).isEmpty()) {
      if (cell(Column.BRANCH).isEmpty() && cell(Column.TO).isEmpty()) {
        throw new RowFault("it needs a 'branch' or an 'equipment'");
      }
      boolean whole = cell(Column.BUS).isEmpty() && !cell(Column.BRANCH).isEmpty();
      int bus = whole ? Indication.NONE : places.bus(cell(Column.BUS));
      int branch = whole ? places.branch(cell(Column.BRANCH)) : branch(bus);
      double value =
          kind == Indication.Kind.TAP_POSITION ? grid.branch(branch).tapChanger().lowest() : 1;
      int end = kind == Indication.Kind.STATUS ? bus : Indication.NONE;
      said = new Indication("", kind, branch, end, Optional.empty(), value);
    } else {
      said = Indication.ofEquipment("", kind, equipment(true).key(), 1);
    }
    Optional<String> fault = points.faultOf(said);
    if (fault.isPresent()) {
      throw new RowFault(fault.get());
    }
    return said;
  }

  private Equipment equipment(boolean typeFits) throws RowFault {
    Equipment unit = places.equipment(cell(Column.EQUIPMENT));
    if (!typeFits) {
      throw new RowFault(
          "only p, q, status and sections can be on equipment; give its 'bus' instead");
    }
    if (!cell(Column.BRANCH).isEmpty() || !cell(Column.TO).isEmpty()) {
      throw new RowFault("it is on both a branch and " + unit.key() + "; give only one");
    }
    String bus = cell(Column.BUS);
    if (!Numbers.isNothing(bus) && places.bus(bus) != unit.bus()) {
      throw new RowFault(
          "%s is at bus %s, not at bus %s".formatted(unit.key(), grid.bus(unit.bus()).id(), bus));
    }
    return unit;
  }

  /** Beside a bad quality, a word may stand in place of the reading. */
  private double value(Quality quality) throws RowFault, IOException {
    String text = cell(Column.VALUE);
    return quality == Quality.BAD && !Numbers.looksLikeOne(text)
        ? Double.NaN
        : numbers.reading("value", text);
  }

  private Channel channel() throws RowFault, IOException {
    Channel channel =
        new Channel(
            numbers.parse("multiplier", cell(Column.MULTIPLIER), 1),
            numbers.parse("correction", cell(Column.CORRECTION), 0),
            Table.unguarded(cell(Column.DEVICE)),
            Table.unguarded(cell(Column.ADDRESS)));
    if (channel.multiplier() == 0) {
      throw new RowFault("the multiplier is 0; to leave a meter out, give it the quality bad");
    }
    return channel.equals(Channel.DIRECT) ? Channel.DIRECT : channel;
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

  private boolean has(Column column) {
    return positions[column.ordinal()] != Columns.ABSENT;
  }

  /** A cell's text; empty where a word such as NA stands for nothing. */
  private String cell(Column column) {
    String text = Table.cell(table.rows().cells(), positions[column.ordinal()]);
    return !text.isEmpty() && Numbers.isNothing(text) && !isMeant(column, text) ? "" : text;
  }

  private boolean isMeant(Column column, String word) {
    return switch (column) {
      case TYPE -> true;
      case BUS -> places.isBus(word) || !isPoint(table.rows().cells());
      case BRANCH -> places.isBranch(word);
      case TO -> places.isBus(word);
      case SIGMA ->
          !cell(Column.VALUE).isEmpty()
              && cell(Column.PERCENT_OF_READING).isEmpty()
              && cell(Column.PERCENT_OF_SCALE).isEmpty();
      default -> false;
    };
  }

  /** Whether the present row is a remark. An id may start with # too, but a type follows it. */
  boolean isRemark() {
    String first = Table.cell(table.rows().cells(), 0);
    return first.startsWith("#") && !Numbers.isNothing(first) && !hasType(table.rows().cells());
  }

  private String cell(List<String> cells, Column column) {
    return Table.cell(cells, positions[column.ordinal()]);
  }

  private boolean hasType(List<String> cells) {
    String text = cell(cells, Column.TYPE);
    for (MeterType type : TYPES) {
      if (type.code().equalsIgnoreCase(text)) {
        return true;
      }
    }
    return isPoint(cells);
  }

  private boolean isPoint(List<String> cells) {
    String text = cell(cells, Column.TYPE);
    return text.length() > 2 && POINT_TYPES.contains(text.toLowerCase(Locale.ROOT));
  }

  /** Whether a row was meant as a meter, however faulty it is. */
  boolean isMeter(List<String> cells) {
    if (hasType(cells)) {
      return true;
    }
    String bus = cell(cells, Column.BUS);
    String text = String.join(",", cells);
    return !bus.isEmpty() && places.isBus(bus) && hasReading(cells)
        || UNSPLIT.matcher(text.substring(0, Math.min(text.length(), 500))).find();
  }

  boolean hasReading(List<String> cells) {
    return numeric.stream().anyMatch(column -> Numbers.looksLikeOne(Table.cell(cells, column)));
  }

  boolean isUnitsRow(List<String> cells) {
    return !hasType(cells) && Units.isRow(cells, numeric::get);
  }

  /** Takes the present row for the units of the columns, which no meter may then contradict. */
  void takeUnitsRow() throws InputException {
    int line = table.rows().line();
    List<String> cells = table.rows().cells();
    valueUnits = cell(cells, Column.VALUE);
    String sigma = cell(cells, Column.SIGMA);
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
        .map(column -> cell(cells, column))
        .toList();
  }

  private MeterType type() throws RowFault {
    String text = cell(Column.TYPE);
    for (MeterType type : TYPES) {
      if (type.code().equalsIgnoreCase(text)) {
        return type;
      }
    }
    throw new RowFault(
        "type "
            + ProblemLog.quote(text)
            + " is not one of v, va, p, q, i, ia, status, tap, sections");
  }

  private int branch(int bus) throws RowFault {
    String to = cell(Column.TO);
    if (cell(Column.BRANCH).isEmpty()) {
      return to.isEmpty() ? Meter.AT_BUS : places.branch(bus, places.bus(to), cell(Column.CIRCUIT));
    }
    int branch = places.branch(cell(Column.BRANCH), bus);
    if (!to.isEmpty() && places.bus(to) != grid.branch(branch).farBus(bus)) {
      throw new RowFault("branch " + cell(Column.BRANCH) + " does not lead to bus " + to);
    }
    return branch;
  }

  private Unit unit(MeterType type, int bus) throws RowFault {
    Unit unit =
        cell(Column.UNIT).isEmpty() ? defaultUnit(type) : unit(Table.ordinary(cell(Column.UNIT)));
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
    String text = cell(column);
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
    String text = cell(column);
    String unsigned = none < 0 && text.startsWith("-") ? text.substring(1) : text;
    boolean infinite = "inf".equalsIgnoreCase(unsigned) || "infinity".equalsIgnoreCase(unsigned);
    double limit = infinite ? Double.NaN : numbers.reading(column.title, text);
    return Double.isNaN(limit) ? none : limit;
  }
}
