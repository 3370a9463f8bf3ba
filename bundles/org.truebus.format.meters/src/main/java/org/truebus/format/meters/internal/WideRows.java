package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Cadence;
import org.truebus.io.text.Losses;

/** A wide export: one row for each time, one column for each meter or point. */
final class WideRows extends ExportRows {
  private final Cadence cadence;
  private final int[] tagOfColumn;

  WideRows(Table table, Tags tags, Cadence cadence) throws InputException {
    super(table, new Columns(table.rows().cells(), 0), tags);
    this.cadence = cadence;
    this.tagOfColumn = new int[columns.width()];
    Losses losses = new Losses(message -> table.log().warn(rows.line(), message));
    if (!new Columns(rows.cells()).hasTime()) {
      table.log().warn(rows.line(), "no column is named 'time', so the first is taken for it");
    }
    BitSet read = matchColumns(losses);
    for (int tag = 0; tag < tags.table().rows().size(); tag++) {
      if (!read.get(tag) && !tags.isExact(tag)) {
        losses.add("these meters have no column, and are unused", tags.id(tag));
      }
    }
    table.log().failOnErrors();
    losses.report();
  }

  /** Without a column named time, the first holds it if most of the others name meters. */
  static boolean isHeader(List<String> cells, Tags tags) {
    long named = cells.stream().filter(title -> tags.find(title) != Tags.NONE).count();
    return new Columns(cells).hasTime()
        ? named > 0
        : 2 * named > cells.size() && tags.find(cells.get(0)) == Tags.NONE;
  }

  private BitSet matchColumns(Losses losses) throws InputException {
    BitSet read = new BitSet();
    for (int column = 0; column < tagOfColumn.length; column++) {
      String title = columns.title(column);
      int tag = columns.isTime(column) ? Tags.NONE : tags.find(title);
      tagOfColumn[column] = tag;
      if (tag == Tags.NONE) {
        if (!columns.isTime(column) && !title.isEmpty()) {
          losses.add("these columns name no meter, and are ignored", ProblemLog.quote(title));
        }
      } else if (read.get(tag)) {
        table.log().error(rows.line(), "meter " + ProblemLog.quote(title) + " has two columns");
      } else if (tags.isPoint(tag) || tags.meter(tag).accuracy().isKnown()) {
        read.set(tag);
      } else {
        table
            .log()
            .error(
                rows.line(),
                "meter " + ProblemLog.quote(title) + " has no sigma in the meter file");
      }
    }
    return read;
  }

  @Override
  boolean holdsValues(int column) {
    return column < tagOfColumn.length && tagOfColumn[column] != Tags.NONE;
  }

  @Override
  boolean hasQualities() {
    return false;
  }

  @Override
  int leastWidth() {
    return columns.width();
  }

  @Override
  boolean isRemark() {
    return columns.isTime(0) && Table.cell(rows.cells(), 0).startsWith("# ");
  }

  @Override
  void checkUnits() throws InputException {
    for (int column = 0; column < tagOfColumn.length; column++) {
      int tag = tagOfColumn[column];
      Optional<String> fault =
          tag == Tags.NONE ? Optional.empty() : unitFault(tag, Table.cell(rows.cells(), column));
      if (fault.isPresent()) {
        String meter = "meter " + ProblemLog.quote(tags.id(tag));
        table.log().error(rows.line(), meter + " " + fault.get());
      }
    }
    table.log().failOnErrors();
  }

  @Override
  void read() throws IOException {
    List<String> lost = new ArrayList<>();
    for (int column = 0; column < tagOfColumn.length; column++) {
      int tag = tagOfColumn[column];
      if (tag == Tags.NONE) {
        continue;
      }
      double plain = tags.isPoint(tag) ? Double.NaN : numbers.plainReading(column);
      if (!Double.isNaN(plain)) {
        found.add(tag, plain, tags.quality(tag));
      } else if (!cadence.holds() || !rows.cells().get(column).isEmpty()) {
        // Where readings hold, an empty cell is no news.
        found.add(tag, value(column, lost), tags.quality(tag));
      }
    }
    table.log().failOnErrors();
    if (!lost.isEmpty()) {
      table.log().warn(rows.line(), "readings taken as lost: " + ProblemLog.some(lost));
    }
    if (holdsValues(tagOfColumn.length - 1)) {
      table.warnIfUnterminated();
    }
    if (!cadence.isRegular()) {
      found.addEnd();
    }
  }

  private double value(int column, List<String> lost) throws IOException {
    int tag = tagOfColumn[column];
    String cell = rows.cells().get(column);
    try {
      return tags.isPoint(tag)
          ? points.read(tags.point(tag), cell)
          : numbers.reading(columns.title(column), cell);
    } catch (RowFault fault) {
      if (tags.isPoint(tag)) {
        refuse(tag, fault);
      } else {
        // Historians put words such as "I/O Timeout" in place of a reading.
        lost.add(fault.getMessage());
      }
      return Double.NaN;
    }
  }

  @Override
  void finish() {
    // The header has shown which meters are missing.
  }
}
