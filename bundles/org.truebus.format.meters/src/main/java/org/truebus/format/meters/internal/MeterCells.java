package org.truebus.format.meters.internal;

import java.util.List;
import java.util.Locale;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.io.ProblemLog;

/** The cells of a meter file by their column, and the type and place that they name. */
final class MeterCells {
  private static final List<MeterType> TYPES = List.of(MeterType.values());
  private static final List<String> POINT_TYPES = List.of("status", "tap", "sections");

  private final Table table;
  private final Grid grid;
  private final Places places;
  private final int[] positions = new int[Column.values().length];

  MeterCells(Table table, Columns columns, Grid grid, Places places) {
    this.table = table;
    this.grid = grid;
    this.places = places;
    for (Column column : Column.values()) {
      positions[column.ordinal()] = columns.index(column.title);
    }
  }

  int position(Column column) {
    return positions[column.ordinal()];
  }

  boolean has(Column column) {
    return positions[column.ordinal()] != Columns.ABSENT;
  }

  /** A cell's text; empty where a word such as NA stands for nothing. */
  String text(Column column) {
    String text = Table.cell(table.rows().cells(), positions[column.ordinal()]);
    return !text.isEmpty() && Numbers.isNothing(text) && !isMeant(column, text) ? "" : text;
  }

  String text(List<String> cells, Column column) {
    return Table.cell(cells, positions[column.ordinal()]);
  }

  private boolean isMeant(Column column, String word) {
    return switch (column) {
      case TYPE -> true;
      case BUS -> places.isBus(word) || !isPoint(table.rows().cells());
      case BRANCH -> places.isBranch(word);
      case TO -> places.isBus(word);
      case SIGMA ->
          !text(Column.VALUE).isEmpty()
              && text(Column.PERCENT_OF_READING).isEmpty()
              && text(Column.PERCENT_OF_SCALE).isEmpty();
      default -> false;
    };
  }

  boolean hasType(List<String> cells) {
    String text = text(cells, Column.TYPE);
    for (MeterType type : TYPES) {
      if (type.code().equalsIgnoreCase(text)) {
        return true;
      }
    }
    return isPoint(cells);
  }

  boolean isPoint(List<String> cells) {
    String text = text(cells, Column.TYPE);
    return text.length() > 2 && POINT_TYPES.contains(text.toLowerCase(Locale.ROOT));
  }

  MeterType type() throws RowFault {
    String text = text(Column.TYPE);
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

  int branch(int bus) throws RowFault {
    String to = text(Column.TO);
    if (text(Column.BRANCH).isEmpty()) {
      return to.isEmpty() ? Meter.AT_BUS : places.branch(bus, places.bus(to), text(Column.CIRCUIT));
    }
    int branch = places.branch(text(Column.BRANCH), bus);
    if (!to.isEmpty()
        && places.end(branch, places.bus(to))
            != grid.branch(branch).farBus(places.end(branch, bus))) {
      throw new RowFault("branch " + text(Column.BRANCH) + " does not lead to bus " + to);
    }
    return branch;
  }

  /** The bus that the row names, for a meter that lies at {@code bus} or behind it in a bay. */
  int namedBus(int bus) throws RowFault {
    return bus < 0 || !text(Column.EQUIPMENT).isEmpty() ? bus : places.bus(text(Column.BUS));
  }

  Equipment equipment(boolean typeFits) throws RowFault {
    Equipment unit = places.equipment(text(Column.EQUIPMENT));
    if (!typeFits) {
      throw new RowFault(
          "only p, q, status and sections can be on equipment; give its 'bus' instead");
    }
    if (!text(Column.BRANCH).isEmpty() || !text(Column.TO).isEmpty()) {
      throw new RowFault("it is on both a branch and " + unit.key() + "; give only one");
    }
    String bus = text(Column.BUS);
    if (!Numbers.isNothing(bus) && !places.areJoined(places.bus(bus), unit.bus())) {
      throw new RowFault(
          "%s is at bus %s, not at bus %s".formatted(unit.key(), grid.bus(unit.bus()).id(), bus));
    }
    return unit;
  }
}
