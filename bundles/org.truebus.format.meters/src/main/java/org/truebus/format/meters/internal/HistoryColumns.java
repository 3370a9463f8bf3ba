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
      anyCase.merge(fold(id), i, (a, b) -> NO_METER);
    }
  }

  MeterTable meters() {
    return meters;
  }

  /** The index of the meter that a column's title names, or {@link #NO_METER}. */
  int meterOf(String title) {
    int meter = find(title);
    int bracket = Math.max(title.lastIndexOf('('), title.lastIndexOf('['));
    if (meter != NO_METER || bracket < 1 || bracket > title.length() - 2) {
      return meter;
    }
    // A title may end in its unit, as in "p12 (MW)". Another unit would be another meter.
    meter = find(title.substring(0, bracket).strip());
    String unit = title.substring(bracket + 1, title.length() - 1).strip();
    return meter != NO_METER && meters.rows().get(meter).unit().symbol().equalsIgnoreCase(unit)
        ? meter
        : NO_METER;
  }

  private int find(String title) {
    Integer meter = exact.get(title);
    return meter == null ? anyCase.getOrDefault(fold(Table.unguarded(title)), NO_METER) : meter;
  }

  private static String fold(String id) {
    return Table.ordinary(id).toLowerCase(Locale.ROOT);
  }

  /** Without a column named time, the first holds it if most of the others name meters. */
  boolean isHeader(List<String> cells) {
    long named = cells.stream().filter(title -> meterOf(title) != NO_METER).count();
    return new Columns(cells).hasTime()
        ? named > 0
        : 2 * named > cells.size() && meterOf(cells.get(0)) == NO_METER;
  }
}
