package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.InputException;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.ProblemLog;
import org.truebus.io.ScanSource;
import org.truebus.io.text.Losses;

/** The scans of a historian's export: one row for each time, one column for each meter. */
final class History implements ScanSource {
  private final Table table;
  private final Rows rows;
  private final Columns columns;
  private final MeterTable meters;
  private final Times times;
  private final Numbers numbers;
  private final Footer footer;
  private final int[] meterOfColumn;

  /** The readings of a row without cells: all lost, but for exact values that have no column. */
  private final double[] standing;

  private Stamp previous = Stamp.NONE;
  private boolean underHeader = true;

  private History(Table table, HistoryColumns titles) throws InputException {
    this.table = table;
    this.rows = table.rows();
    this.columns = new Columns(rows.cells(), 0);
    this.meters = titles.meters();
    this.times = new Times(table, columns);
    this.meterOfColumn = new int[columns.width()];
    this.standing = new double[meters.rows().size()];
    this.numbers = new Numbers(table, this::isMeter);
    this.footer =
        new Footer(table, cells -> Times.looksLikeOne(columns.time(cells)), this::hasReading);
    Losses losses = new Losses(message -> table.log().warn(rows.line(), message));
    if (!new Columns(rows.cells()).hasTime()) {
      table.log().warn(rows.line(), "no column is named 'time', so the first is taken for it");
    }
    BitSet read = matchColumns(titles, losses);
    for (int i = 0; i < standing.length; i++) {
      MeterRow meter = meters.rows().get(i);
      boolean constant = meter.accuracy().sigma() == 0 && !read.get(i);
      standing[i] = constant ? meter.value() : Double.NaN;
      if (!constant && !read.get(i)) {
        losses.add("these meters have no column, and are unused", meter.id());
      }
    }
    table.log().failOnErrors();
    losses.report();
  }

  static History open(Table table, HistoryColumns titles) throws IOException {
    try {
      return new History(table, titles);
    } catch (IOException | RefusalException e) {
      table.rows().close();
      throw e;
    }
  }

  private BitSet matchColumns(HistoryColumns titles, Losses losses) throws InputException {
    BitSet read = new BitSet();
    for (int column = 0; column < meterOfColumn.length; column++) {
      String title = ProblemLog.quote(columns.title(column));
      int meter =
          columns.isTime(column) ? HistoryColumns.NO_METER : titles.meterOf(columns.title(column));
      meterOfColumn[column] = meter;
      if (meter == HistoryColumns.NO_METER) {
        if (!columns.isTime(column) && !columns.title(column).isEmpty()) {
          losses.add("these columns name no meter, and are ignored", title);
        }
      } else if (read.get(meter)) {
        table.log().error(rows.line(), "meter " + title + " has two columns");
      } else if (meters.rows().get(meter).accuracy().isKnown()) {
        read.set(meter);
      } else {
        table.log().error(rows.line(), "meter " + title + " has no sigma in the meter file");
      }
    }
    return read;
  }

  @Override
  public Optional<Scan> next() throws IOException {
    while (rows.next()) {
      try {
        if (!skips()) {
          return Optional.of(scan());
        }
      } catch (RowFault fault) {
        report(rows.line(), fault.getMessage());
      }
    }
    footer.confirm();
    if (Stamp.NONE.equals(previous)) {
      throw table.log().fatal(rows.line(), "the file has no row of readings that can be used");
    }
    return Optional.empty();
  }

  private void report(int line, String fault) {
    table.log().warn(line, fault + " (row skipped)");
  }

  private boolean isMeter(int column) {
    return column < meterOfColumn.length && meterOfColumn[column] != HistoryColumns.NO_METER;
  }

  private boolean hasReading(List<String> cells) {
    return IntStream.range(0, cells.size())
        .anyMatch(column -> isMeter(column) && Numbers.looksLikeOne(cells.get(column)));
  }

  /** Passes over the present row if it is no scan's, and says whether it did. */
  private boolean skips() throws IOException {
    if (columns.isHeader(rows.cells())) {
      footer.confirm();
      underHeader = true;
    } else if (underHeader && Units.isRow(rows.cells(), this::isMeter)) {
      checkUnits();
    } else if (!isRemark() && !footer.takes()) {
      footer.revoke(this::report);
      return false;
    }
    return true;
  }

  /** The meter file's sigmas and limits are in its own units, so the export must agree with it. */
  private void checkUnits() throws InputException {
    for (int column = 0; column < meterOfColumn.length; column++) {
      String stated = Table.cell(rows.cells(), column);
      // A description may hold a unit's letter, as in "Line A".
      if (isMeter(column) && Units.isOne(stated)) {
        MeterRow meter = meters.rows().get(meterOfColumn[column]);
        if (!Units.listed(stated).contains(meter.unit())) {
          String cause = "meter %s is in %s here, but in %s in the meter file";
          String id = ProblemLog.quote(meter.id());
          table
              .log()
              .error(
                  rows.line(),
                  cause.formatted(id, ProblemLog.quote(stated), meter.unit().symbol()));
        }
      }
    }
    table.log().failOnErrors();
    table.log().warn(rows.line(), "row of units skipped");
  }

  private boolean isRemark() {
    return columns.isTime(0) && Table.cell(rows.cells(), 0).startsWith("# ");
  }

  private Scan scan() throws RowFault, IOException {
    if (table.isCutShort(columns.width()) && !table.input().isStream()) {
      throw table.log().fatal(rows.line(), "the file is truncated: it ends in the middle of a row");
    }
    table.requireWidth(columns.width(), columns);
    Stamp time = times.of(rows.cells());
    if (Stamp.NONE.equals(time)) {
      throw new RowFault("the time is missing");
    }
    double[] readings = standing.clone();
    List<String> faults = new ArrayList<>();
    for (int column = 0; column < meterOfColumn.length; column++) {
      try {
        if (meterOfColumn[column] != HistoryColumns.NO_METER) {
          readings[meterOfColumn[column]] =
              numbers.reading(columns.title(column), rows.cells().get(column));
        }
      } catch (RowFault fault) {
        // Historians put words such as "I/O Timeout" in place of a reading.
        faults.add(fault.getMessage());
      }
    }
    if (!faults.isEmpty()) {
      table.log().warn(rows.line(), "readings taken as lost: " + ProblemLog.some(faults));
    }
    if (isMeter(meterOfColumn.length - 1)) {
      table.warnIfUnterminated();
    }
    time.checkFollows(previous, table.log(), rows.line());
    previous = time;
    underHeader = false;
    return meters.scan(time.text(), readings);
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
