package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.meter.Quality;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;

/** A long export: one row for each value, with its tag, its time and perhaps its quality. */
final class LongRows extends ExportRows {
  private static final List<String> TAG =
      titles(
          "tag tagname tag_name tag_id tagid point point_name pointname point_id pointid id meter"
              + " meter_id item item_id itemid node_id nodeid signal name");
  private static final List<String> VALUE = titles("value val reading _value tag_value");
  private static final List<String> QUALITY =
      titles(
          "quality qual quality_code qualitycode quality_flag opc_quality opcquality data_quality"
              + " status_code statuscode flag flags status");
  private static final List<String> OTHER_TIME =
      titles(
          "ts _time t_stamp time_utc timestamp_utc utc event_time sample_time source_time"
              + " source_timestamp sourcetimestamp");

  private static final int MAX_STRANGERS = 10_000;

  private final int tagColumn;
  private final int valueColumn;
  private final int qualityColumn;
  private final int unitColumn;
  private final Qualities qualities;
  private final BitSet seen = new BitSet();

  /** The unit in which each meter was last found to be right. */
  private final String[] units;

  /** The tags that name nothing in the meter file. */
  private final Set<String> strangers = new HashSet<>();

  LongRows(Table table, Tags tags) throws InputException {
    super(table, columnsOf(table.rows().cells()), tags);
    tagColumn = columns.first(TAG);
    valueColumn = columns.first(VALUE);
    qualityColumn = columns.first(QUALITY);
    unitColumn = columns.index("unit");
    qualities = new Qualities(table, qualityColumn);
    units = new String[tags.size()];
    for (String name : List.of("tag", "time", "value", "quality")) {
      if (columns.isRepeated(name)) {
        throw table.log().fatal(rows.line(), "there are two columns named '" + name + "'");
      }
    }
    BitSet known = new BitSet();
    known.set(tagColumn);
    known.set(valueColumn);
    if (qualityColumn == Columns.ABSENT) {
      LookAlikes.checkQuality(columns, known, table.log(), rows.line());
    }
  }

  private static List<String> titles(String words) {
    return List.of(words.split(" "));
  }

  private static Columns columnsOf(List<String> header) {
    return new Columns(header, new Columns(header).first(OTHER_TIME));
  }

  static boolean isHeader(List<String> cells) {
    Columns columns = columnsOf(cells);
    return columns.hasTime()
        && columns.first(TAG) != Columns.ABSENT
        && columns.first(VALUE) != Columns.ABSENT;
  }

  @Override
  boolean holdsValues(int column) {
    return column == valueColumn;
  }

  @Override
  boolean hasQualities() {
    return qualityColumn != Columns.ABSENT;
  }

  @Override
  int leastWidth() {
    return Math.max(tagColumn, valueColumn) + 1;
  }

  @Override
  boolean isRemark() {
    return cell(0).startsWith("#") && tags.find(cell(tagColumn)) == Tags.NONE;
  }

  @Override
  void checkUnits() {
    // One unit over all values says nothing of a single meter.
  }

  private String cell(int column) {
    return Table.cell(rows.cells(), column);
  }

  @Override
  void read() throws RowFault, IOException {
    int tag = tags.find(cell(tagColumn));
    if (tag == Tags.NONE) {
      if (strangers.size() < MAX_STRANGERS && strangers.add(cell(tagColumn))) {
        String cause = "tag " + ProblemLog.quote(cell(tagColumn)) + " is not in the meter file";
        throw new RowFault(cause, "unknown tag");
      }
      return;
    }
    seen.set(tag);
    try {
      requireFit(tag);
      Quality quality = hasQualities() ? qualities.read() : tags.quality(tag);
      found.add(tag, value(tag, quality), quality);
    } catch (RowFault fault) {
      refuse(tag, fault);
      found.add(tag, Double.NaN, Quality.GOOD);
    }
    int last = columns.width() - 1;
    if (rows.unterminated()
        && (last != qualityColumn || !Character.isLetter((cell(last) + " ").charAt(0)))) {
      table.warnIfUnterminated();
    }
  }

  private void requireFit(int tag) throws RowFault {
    String unit = cell(unitColumn);
    if (!unit.equals(units[tag])) {
      if (!tags.isPoint(tag) && !tags.meter(tag).accuracy().isKnown()) {
        throw new RowFault("it has no sigma in the meter file");
      }
      Optional<String> fault = unitFault(tag, unit);
      if (fault.isPresent()) {
        throw new RowFault("it " + fault.get());
      }
      units[tag] = unit;
    }
  }

  private double value(int tag, Quality quality) throws RowFault, IOException {
    String cell = cell(valueColumn);
    if (tags.isPoint(tag)) {
      return quality == Quality.BAD ? Double.NaN : points.read(tags.point(tag), cell);
    }
    try {
      return numbers.reading("value", cell);
    } catch (RowFault fault) {
      // Historians put words such as "I/O Timeout" in place of a reading.
      if (quality != Quality.BAD) {
        String meter = "meter " + ProblemLog.quote(tags.id(tag)) + ": ";
        String kind = Numbers.looksLikeOne(cell) ? "unsound number" : fault.kind();
        warnings.warn(rows.line(), kind, meter + fault.getMessage() + " (taken as lost)");
      }
      return Double.NaN;
    }
  }

  @Override
  void finish() {
    List<String> missing = new ArrayList<>();
    for (int tag = 0; tag < tags.table().rows().size(); tag++) {
      if (!seen.get(tag) && !tags.isExact(tag)) {
        missing.add(tags.id(tag));
      }
    }
    if (!missing.isEmpty()) {
      String cause = "these meters have no row, and are unused: ";
      table.log().warn(Problem.WHOLE_FILE, cause + ProblemLog.some(missing));
    }
  }
}
