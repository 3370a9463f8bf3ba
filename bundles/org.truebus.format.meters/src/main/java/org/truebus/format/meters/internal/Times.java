package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.List;
import org.truebus.io.ProblemLog;
import org.truebus.io.internal.Dates;
import org.truebus.io.text.Decimals;

/** Reads the times of a table: seconds, or dates, which it gives in ISO 8601. */
final class Times {
  /** The numbers by which a spreadsheet stores these years' first days. */
  private static final int YEAR_2000 = 36_526;

  private static final int YEAR_2050 = 54_789;

  private final Table table;
  private final Columns columns;
  private final Dates dates;
  private String lastText = "";
  private Stamp last = Stamp.NONE;

  Times(Table table, Columns columns) {
    this.table = table;
    this.columns = columns;
    this.dates =
        new Dates(
            table.input(), visitor -> table.anyRow(cells -> visitor.test(columns.time(cells))));
  }

  /** The time of a row; {@link Stamp#NONE} if its cell is empty. */
  Stamp of(List<String> cells) throws RowFault, IOException {
    String text = columns.time(cells);
    if (!text.equals(lastText)) {
      last = text.isEmpty() ? Stamp.NONE : parse(text);
      lastText = text;
    }
    return last;
  }

  private Stamp parse(String text) throws RowFault, IOException {
    String number = text.replace(',', '.');
    double seconds = Decimals.parse(number);
    if (Double.isFinite(seconds)) {
      if (Stamp.NONE.equals(last)
          && seconds > YEAR_2000
          && seconds < YEAR_2050
          && number.matches(".*\\.\\d{4,}")) {
        table
            .log()
            .warn(
                table.rows().line(),
                "time "
                    + text
                    + " is taken as seconds; if it is a spreadsheet's date, format it as one");
      }
      return new Stamp(number, seconds);
    }
    String fault = " is neither a valid date and time nor seconds";
    return dates
        .read(text, table.rows().line())
        .map(moment -> new Stamp(moment.text(), moment.seconds()))
        .orElseThrow(() -> new RowFault("time " + ProblemLog.quote(text) + fault));
  }
}
