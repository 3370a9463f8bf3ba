package org.truebus.format.meters.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Unit;
import org.truebus.io.ProblemLog;

/** Finds what a status, tap or sections point of a meter file reports, and of which element. */
final class PointPlaces {
  private static final List<String> POSITION_UNITS =
      List.of("", "position", "pos", "step", "steps");

  private final MeterCells row;
  private final Grid grid;
  private final Places places;
  private final PointValues points;

  PointPlaces(MeterCells row, Grid grid, Places places, PointValues points) {
    this.row = row;
    this.grid = grid;
    this.places = places;
    this.points = points;
  }

  Indication.Kind kind() throws RowFault {
    String type = row.text(Column.TYPE).toLowerCase(Locale.ROOT);
    if (!"tap".equals(type)) {
      return "status".equals(type) ? Indication.Kind.STATUS : Indication.Kind.SECTIONS;
    }
    String text = Table.ordinary(row.text(Column.UNIT));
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
  Indication place(Indication.Kind kind) throws RowFault {
    Indication said;
    if (row.text(Column.EQUIPMENT).isEmpty()) {
      if (row.text(Column.BRANCH).isEmpty() && row.text(Column.TO).isEmpty()) {
        throw new RowFault("it needs a 'branch' or an 'equipment'");
      }
      boolean whole = row.text(Column.BUS).isEmpty() && !row.text(Column.BRANCH).isEmpty();
      int bus = whole ? Indication.NONE : places.bus(row.text(Column.BUS));
      int branch = whole ? places.branch(row.text(Column.BRANCH)) : row.branch(bus);
      double value =
          kind == Indication.Kind.TAP_POSITION ? grid.branch(branch).tapChanger().lowest() : 1;
      int end =
          kind == Indication.Kind.STATUS && !whole ? places.end(branch, bus) : Indication.NONE;
      said = new Indication("", kind, branch, end, Optional.empty(), value);
    } else {
      said = Indication.ofEquipment("", kind, row.equipment(true).key(), 1);
    }
    Optional<String> fault = points.faultOf(said);
    if (fault.isPresent()) {
      throw new RowFault(fault.get());
    }
    return said;
  }
}
