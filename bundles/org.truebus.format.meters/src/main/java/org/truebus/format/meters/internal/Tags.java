package org.truebus.format.meters.internal;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.truebus.core.meter.Quality;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;

/**
 * Matches a historian's tags with the ids of a table. Its meters are numbered first, then points.
 */
final class Tags {
  static final int NONE = -1;

  private final MeterTable meters;
  private final int firstPoint;
  private final Quality[] qualities;
  private final Map<String, Integer> exact = new HashMap<>();
  private final Map<String, Integer> anyCase = new HashMap<>();

  Tags(MeterTable meters) {
    this.meters = meters;
    firstPoint = meters.rows().size();
    qualities = new Quality[firstPoint + meters.points().size()];
    for (int tag = 0; tag < size(); tag++) {
      qualities[tag] = isPoint(tag) ? point(tag).quality() : meter(tag).quality();
      exact.put(id(tag), tag);
      anyCase.merge(fold(id(tag)), tag, (a, b) -> NONE);
    }
  }

  MeterTable table() {
    return meters;
  }

  int size() {
    return qualities.length;
  }

  boolean isPoint(int tag) {
    return tag >= firstPoint;
  }

  MeterRow meter(int tag) {
    return meters.rows().get(tag);
  }

  PointRow point(int tag) {
    return meters.points().get(tag - firstPoint);
  }

  String id(int tag) {
    return isPoint(tag) ? point(tag).id() : meter(tag).id();
  }

  /** The quality that the meter file gives it. */
  Quality quality(int tag) {
    return qualities[tag];
  }

  /** Whether it is an exact meter, which keeps the meter file's value if the export has none. */
  boolean isExact(int tag) {
    return !isPoint(tag) && meter(tag).accuracy().sigma() == 0;
  }

  /** Whether an export may give it in this unit. A multiplier may be there to convert it. */
  boolean mayBeIn(int tag, String unit) {
    return isPoint(tag)
        || Math.abs(meter(tag).channel().multiplier()) != 1
        || Units.listed(unit).contains(meter(tag).unit());
  }

  /** The meter or point that a tag or a column's title names, or {@link #NONE}. */
  int find(String title) {
    int tag = named(title);
    int bracket = tag == NONE ? Math.max(title.lastIndexOf('('), title.lastIndexOf('[')) : 0;
    if (bracket < 1 || bracket > title.length() - 2) {
      return tag;
    }
    // A title may end in its unit, as in "p12 (MW)". Another unit would be another meter.
    tag = named(title.substring(0, bracket).strip());
    String unit = title.substring(bracket + 1, title.length() - 1).strip();
    boolean own = tag != NONE && !isPoint(tag) && meter(tag).unit().symbol().equalsIgnoreCase(unit);
    return own || tag != NONE && Units.isOne(unit) && mayBeIn(tag, unit) ? tag : NONE;
  }

  private int named(String title) {
    Integer tag = exact.get(title);
    return tag == null ? anyCase.getOrDefault(fold(Table.unguarded(title)), NONE) : tag;
  }

  private static String fold(String id) {
    return Table.ordinary(id).toLowerCase(Locale.ROOT);
  }
}
