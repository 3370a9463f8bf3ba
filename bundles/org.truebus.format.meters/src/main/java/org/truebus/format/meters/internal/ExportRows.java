package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Rows;

/** The values in the rows of a historian's export, whichever its layout. */
abstract class ExportRows implements Samples {
  final Table table;
  final Rows rows;
  final Columns columns;
  final Tags tags;
  final Numbers numbers;
  final PointValues points;
  final Warnings warnings;

  /** The values of the present row that have not been taken. */
  final RowValues found = new RowValues();

  private final Times times;
  private final Footer footer;
  private Optional<Boolean> series = Optional.empty();
  private boolean underHeader = true;
  private boolean used;

  /** Text that is known to look like a time. The rows of a scan repeat theirs. */
  private String lastTime = "0";

  ExportRows(Table table, Columns columns, Tags tags) {
    this.table = table;
    this.rows = table.rows();
    this.columns = columns;
    this.tags = tags;
    this.times = new Times(table, columns);
    this.numbers = new Numbers(table, this::holdsValues);
    this.points = new PointValues(tags.table().grid(), numbers);
    this.warnings = new Warnings(table.log());
    this.footer = new Footer(table, this::isTimed, this::hasReading);
  }

  abstract boolean holdsValues(int column);

  abstract boolean hasQualities();

  /** How many cells a row must have. */
  abstract int leastWidth();

  abstract boolean isRemark();

  /** Adds the values of the present row to {@link #found}. */
  abstract void read() throws RowFault, IOException;

  /** Compares the present row, which is one of units, with the meter file. */
  abstract void checkUnits() throws InputException;

  /** Says what can be said only when all rows have been read. */
  abstract void finish();

  @Override
  public RowValues next() throws IOException {
    while (found.isEmpty() && rows.next()) {
      try {
        if (!skips()) {
          found.start(time(), rows.line());
          read();
          underHeader = false;
          used |= !found.isEmpty();
        }
      } catch (RowFault fault) {
        warnings.warn(rows.line(), fault.kind(), fault.getMessage() + " (row skipped)");
      }
    }
    if (found.isEmpty()) {
      footer.confirm();
      finish();
      table.log().failOnErrors();
      if (!used) {
        throw table.log().fatal(rows.line(), "the file has no row of readings that can be used");
      }
    }
    return found;
  }

  /** Passes over the present row if it holds no values, and says whether it did. */
  private boolean skips() throws IOException {
    if (table.isAtEndLine()) {
      if (table.input().isStream()) {
        found.start(Stamp.NONE, rows.line());
        found.addEnd();
      }
    } else if (columns.isHeader(rows.cells())) {
      footer.confirm();
      underHeader = true;
    } else if (underHeader && Units.isRow(rows.cells(), this::holdsValues)) {
      checkUnits();
      table.log().warn(rows.line(), "row of units skipped");
    } else if (!isRemark() && !footer.takes()) {
      footer.revoke((line, fault) -> table.log().warn(line, fault + " (row skipped)"));
      return false;
    }
    return true;
  }

  private Stamp time() throws RowFault, IOException {
    if (table.isCutShort(columns.width()) && !table.input().isStream()) {
      throw table.log().fatal(rows.line(), "the file is truncated: it ends in the middle of a row");
    }
    table.requireWidth(leastWidth(), columns);
    Stamp time = times.of(rows.cells());
    if (time.text().isEmpty()) {
      throw new RowFault("the time is missing");
    }
    return time;
  }

  private boolean isTimed(List<String> cells) {
    String time = columns.time(cells);
    if (time.equals(lastTime) || Times.looksLikeOne(time)) {
      lastTime = time;
      return true;
    }
    return false;
  }

  private boolean hasReading(List<String> cells) {
    return IntStream.range(0, cells.size())
        .anyMatch(column -> holdsValues(column) && Numbers.looksLikeOne(cells.get(column)));
  }

  /** Tells of a value that cannot be used: an error in a file of one scan, else a warning. */
  void refuse(int tag, RowFault fault) throws IOException {
    if (series.isEmpty()) {
      String time = columns.time(rows.cells());
      series =
          Optional.of(
              table.input().isStream()
                  || table.anyRow(cells -> isTimed(cells) && !time.equals(columns.time(cells))));
    }
    String message = "meter " + ProblemLog.quote(tags.id(tag)) + ": " + fault.getMessage();
    if (series.get()) {
      warnings.warn(rows.line(), fault.kind(), message + " (value not used)");
    } else {
      table.log().error(rows.line(), message);
    }
  }

  /** The meter file's sigmas and limits are in its own units, so the export must agree with it. */
  Optional<String> unitFault(int tag, String stated) {
    // A description may hold a unit's letter, as in "Line A".
    return Units.isOne(stated) && !tags.mayBeIn(tag, stated)
        ? Optional.of(
            "is in %s here, but in %s in the meter file"
                .formatted(ProblemLog.quote(stated), tags.meter(tag).unit().symbol()))
        : Optional.empty();
  }

  /** Whether the times of a file never fall, unless because summer time ends. */
  boolean isInOrder() throws IOException {
    Optional<Rows> copy = table.again().open();
    if (copy.isEmpty()) {
      return true;
    }
    try (Rows ahead = copy.get()) {
      return new Times(new Table(table.input(), ahead, table.again()), columns).neverFall();
    }
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
