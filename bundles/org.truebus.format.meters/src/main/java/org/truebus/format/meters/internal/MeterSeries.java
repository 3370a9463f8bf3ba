package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterTable;
import org.truebus.io.Problem;
import org.truebus.io.ScanSource;
import org.truebus.io.text.Rows;

/** The scans of a meter file, of which one at a time is in memory if it is in order of time. */
final class MeterSeries implements ScanSource {
  /** The memory that a row takes, in bytes of {@link Input#sizeLimit}. */
  private static final int ROW_SIZE = 64;

  /** The rows to come are counted once this fraction of the most is held. */
  private static final int LOOK_AHEAD_AT = 16;

  private static final int MAX_HELD_FAULTS = 1000;

  /** How far to look for more rows of a first scan that seems whole. */
  private static final int MAX_ROWS_AHEAD = 50_000;

  private final Table table;
  private final Rows rows;
  private final Columns columns;
  private final MeterParser parser;
  private final Times times;
  private final Footer footer;
  private final Warnings warnings;
  private final long maxRows = Input.sizeLimit() / ROW_SIZE;

  /** Scans being filled, by time. There is only one unless the file is sorted otherwise. */
  private final TreeMap<Double, ScanRows> open = new TreeMap<>();

  /** Faults are held until it is known whether they spoil a single scan or a row of a series. */
  private final List<Held> held = new ArrayList<>();

  private MeterTable meters;
  private Stamp previous = Stamp.NONE;
  private boolean series;
  private boolean scattered;
  private boolean underHeader = true;
  private boolean rowWaiting;
  private boolean ended;
  private long rowsInMemory;

  private record Held(int line, RowFault fault) {}

  private MeterSeries(Table table, Grid grid, boolean needsValues) throws IOException {
    this.table = table;
    this.rows = table.rows();
    this.columns = new Columns(rows.cells());
    this.parser = new MeterParser(table, columns, grid, needsValues);
    this.times = new Times(table, columns);
    this.footer = new Footer(table, parser::isMeter, parser::hasReading);
    this.warnings = new Warnings(table.log());
    this.meters = new MeterTable(grid, List.of());
    if (!columns.hasTime()) {
      table.input().requireSmall();
    }
  }

  static MeterSeries open(Table table, Grid grid, boolean needsValues) throws IOException {
    try {
      return new MeterSeries(table, grid, needsValues);
    } catch (IOException | RefusalException e) {
      table.rows().close();
      throw e;
    }
  }

  MeterTable firstTable() throws IOException {
    nextTable();
    return meters;
  }

  @Override
  public Optional<Scan> next() throws IOException {
    return nextTable() ? Optional.of(meters.scan(previous.text())) : Optional.empty();
  }

  private boolean nextTable() throws IOException {
    do {
      fill();
      Map.Entry<Double, ScanRows> first = open.pollFirstEntry();
      if (first != null && first.getValue().size() > 0) {
        ScanRows scan = first.getValue();
        rowsInMemory -= scan.size();
        scan.time().checkFollows(previous, table.log(), scan.line());
        previous = scan.time();
        meters = meters.withRows(scan.rows()).withPoints(scan.points());
        return true;
      }
    } while (!ended || !open.isEmpty());
    if (meters.rows().isEmpty() && meters.points().isEmpty()) {
      throw table.log().fatal(rows.line(), "the file has no meters");
    }
    return false;
  }

  /** Reads until a row has another time than those before it, or the scan or the file ends. */
  private void fill() throws IOException {
    while (!ended && (rowWaiting || rows.next())) {
      rowWaiting = false;
      if (table.input().isStream() && table.isAtEndLine()) {
        series = true;
        footer.confirm();
        releaseHeld(true);
        return;
      }
      try {
        if (!skips() && !take()) {
          rowWaiting = true;
          return;
        }
      } catch (RowFault fault) {
        report(rows.line(), fault);
      }
    }
    ended = true;
    footer.confirm();
    releaseHeld(series && rowsInMemory > 0);
  }

  /** Passes over the present row if it is no meter's, and says whether it did. */
  private boolean skips() throws IOException {
    if (columns.isHeader(rows.cells())) {
      footer.confirm();
      underHeader = true;
    } else if (underHeader && parser.isUnitsRow(rows.cells())) {
      parser.takeUnitsRow();
    } else if (!parser.isRemark()
        && !(columns.hasTime() && table.isAtEndLine())
        && !footer.takes()) {
      footer.revoke((line, cause) -> report(line, new RowFault(cause)));
      underHeader = false;
      return false;
    }
    return true;
  }

  /** Adds the present row to its scan, unless it is the first of the next scan. */
  private boolean take() throws RowFault, IOException {
    if (table.isCutShort(columns.width())) {
      String cause = "the file is truncated: it ends in the middle of this row";
      if (series && table.input().isStream()) {
        throw new RowFault(cause);
      }
      releaseHeld(false, new Held(rows.line(), new RowFault(cause)));
    }
    Stamp time = timeOfRow();
    if (!open.isEmpty() && !open.containsKey(time.seconds()) && !startScan()) {
      return false;
    }
    ScanRows scan = open.computeIfAbsent(time.seconds(), s -> new ScanRows(time, rows.line()));
    parser.parseInto(scan);
    if (++rowsInMemory > maxRows || rowsInMemory == maxRows / LOOK_AHEAD_AT && willOverflow()) {
      String cause =
          "too large: the Java heap holds " + maxRows + " rows; raise it, as with JAVA_OPTS=-Xmx4g";
      throw table.log().fatal(Problem.WHOLE_FILE, cause);
    }
    if (parser.endsOpenly()) {
      table.warnIfUnterminated();
    }
    return true;
  }

  /** Counting rows is quicker than holding them, so an oversized scan is refused early. */
  private boolean willOverflow() throws IOException {
    if (series && !scattered) {
      return false;
    }
    String time = columns.time(rows.cells());
    long[] count = {0};
    table.anyRow(
        cells ->
            !scattered && !time.equals(columns.time(cells)) && !parser.isUnitsRow(cells)
                || ++count[0] > maxRows);
    return count[0] > maxRows;
  }

  /** A row without a time, such as an exact zero injection, belongs to the scan around it. */
  private Stamp timeOfRow() throws RowFault, IOException {
    Stamp time = times.of(rows.cells());
    if (!time.text().isEmpty()) {
      return time;
    }
    if (scattered) {
      throw new RowFault("the time is missing");
    }
    return open.isEmpty() ? time : open.firstEntry().getValue().time();
  }

  /** Meets a new time, and says whether its scan is filled alongside the others. */
  private boolean startScan() throws IOException {
    if (!series) {
      series = true;
      scattered = rowsInMemory < MAX_ROWS_AHEAD / 2 && !table.input().isStream() && timesRecur();
      releaseHeld(rowsInMemory > 0 || held.size() <= 2);
    }
    return scattered;
  }

  /**
   * Whether the first time comes again for another meter, as in a file that is sorted by meter or
   * joined from the exports of several stations. With the same meter, it is a clock set back.
   */
  private boolean timesRecur() throws IOException {
    long[] rowsLeft = {rowsInMemory + held.size() <= 2 ? Long.MAX_VALUE : MAX_ROWS_AHEAD};
    List<String> seen = new ArrayList<>();
    Set<List<String>> first = new HashSet<>();
    boolean[] another = {false};
    table.anyRow(
        cells -> {
          String time = parser.isMeter(cells) ? columns.time(cells) : "";
          if (!time.isEmpty() && seen.size() < 2 && !seen.contains(time)) {
            seen.add(time);
          }
          if (seen.isEmpty() || !seen.get(0).equals(time)) {
            return --rowsLeft[0] == 0;
          }
          another[0] = first.add(parser.meterOf(cells)) && seen.size() == 2;
          return seen.size() == 2;
        });
    return another[0];
  }

  private void report(int line, RowFault fault) throws InputException {
    if (series) {
      skip(line, fault);
      return;
    }
    held.add(new Held(line, fault));
    if (held.size() >= MAX_HELD_FAULTS) {
      releaseHeld(false);
    }
  }

  private void skip(int line, RowFault fault) {
    warnings.warn(line, fault.kind(), fault.getMessage() + " (row skipped)");
  }

  private void releaseHeld(boolean asWarnings, Held... more) throws InputException {
    held.addAll(List.of(more));
    for (Held row : held) {
      if (asWarnings) {
        skip(row.line(), row.fault());
      } else {
        table.log().error(row.line(), row.fault().getMessage());
      }
    }
    held.clear();
    table.log().failOnErrors();
  }

  @Override
  public boolean mayReadAhead() {
    return rows.mayReadAhead();
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
