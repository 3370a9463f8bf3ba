package org.truebus.format.meters.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.io.MeterRow;
import org.truebus.io.ProblemLog;

/** The rows that have been read for one time. */
final class ScanRows {
  private final Stamp time;
  private final int line;
  private final List<MeterRow> rows = new ArrayList<>();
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

  void add(MeterRow row, int rowLine, Grid grid) throws RowFault {
    MeterRow named = row.id().isEmpty() ? row.withId(idOf(row, grid)) : row;
    Integer earlier = lineOfId.putIfAbsent(named.id(), rowLine);
    if (earlier != null) {
      throw new RowFault(
          "meter " + ProblemLog.quote(named.id()) + " is already on line " + earlier);
    }
    rows.add(named);
  }

  /** An id from the meter's place, so that it is the same in each scan: p@4, or p@4/7#2. */
  private String idOf(MeterRow row, Grid grid) {
    String branch = row.branch() == Meter.AT_BUS ? "" : "/" + grid.branch(row.branch()).id();
    String id = row.type().code() + "@" + grid.bus(row.bus()).id() + branch;
    int count = unnamed.merge(id, 1, Integer::sum);
    return count == 1 ? id : id + "#" + count;
  }
}
