package org.truebus.format.meters.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.truebus.io.MeterTable;

/** Matches the titles of a historian's columns with the ids of meters. */
final class HistoryColumns {
  static final int NO_METER = -1;

  private final MeterTable meters;
  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> anyCase = new HashMap<>();

  HistoryColumns(MeterTable meters) {
    this.meters = meters;
    for (int i = 0; i < meters.rows().size(); i++) {
      String id = meters.rows().get(i).id();
      exact.put(id, i);
      anyCase.merge(id.toLowerCase(Locale.ROOT), i, (a, b) -> NO_METER);
    }
  }

  MeterTable meters() {
    return meters;
  }

  /** The index of the meter that a column's title names, or {@link #NO_METER}. */
  int meterOf(String title) {
    String id = exact.containsKey(title) ? title : Table.unguarded(title);
    return exact.getOrDefault(id, anyCase.getOrDefault(id.toLowerCase(Locale.ROOT), NO_METER));
  }

  boolean isHeader(List<String> cells) {
    return new Columns(cells).hasTime()
        && cells.stream().anyMatch(title -> meterOf(title) != NO_METER);
  }
}
