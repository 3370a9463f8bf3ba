package org.truebus.format.meters.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.io.MeterRow;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;

/** The rows that have been read for one time. */
final class ScanRows {
  private final Stamp time;
  private final int line;
  private final List<MeterRow> rows = new ArrayList<>();
  private final List<PointRow> points = new ArrayList<>();
  private final Map<String, Integer> lineOfId = new HashMap<>();
  private final Map<String, Integer> unnamed = new HashMap<>();

  ScanRows(Stamp time, int line) {
    this.time = time;
    this.line = line;
  }

  Stamp time() {
    return time;
  }

  int line() {
    return line;
  }

  List<MeterRow> rows() {
    return rows;
  }

  List<PointRow> points() {
    return points;
  }

  int size() {
    return rows.size() + points.size();
  }

  void add(MeterRow row, int namedBus, int rowLine, Grid grid) throws RowFault {
    MeterRow named =
        row.id().isEmpty()
            ? row.withId(idOf(row.type().code(), namedBus, row.branch(), row.equipment(), grid))
            : row;
    claim(named.id(), rowLine);
    rows.add(named);
  }

  void add(PointRow row, int namedBus, int rowLine, Grid grid) throws RowFault {
    PointRow named =
        row.id().isEmpty()
            ? row.withId(idOf(row.type(), namedBus, row.branch(), row.equipment(), grid))
            : row;
    claim(named.id(), rowLine);
    points.add(named);
  }

  private void claim(String id, int rowLine) throws RowFault {
    Integer earlier = lineOfId.putIfAbsent(id, rowLine);
    if (earlier != null) {
      String cause = "meter " + ProblemLog.quote(id) + " is already on line ";
      throw new RowFault(cause + earlier, cause);
    }
  }

  /** An id from the place, so that it is the same in each scan: p@4, p@4/7#2, tap@/7, q@load:4. */
  private String idOf(String type, int bus, int branch, Optional<EquipmentId> unit, Grid grid) {
    String place =
        (bus < 0 ? "" : grid.bus(bus).id()) + (branch < 0 ? "" : "/" + grid.branch(branch).id());
    String id = type + "@" + unit.map(EquipmentId::toString).orElse(place);
    int count = unnamed.merge(id, 1, Integer::sum);
    return count == 1 ? id : id + "#" + count;
  }
}
