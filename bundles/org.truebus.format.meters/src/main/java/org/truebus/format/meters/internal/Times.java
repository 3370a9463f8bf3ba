package org.truebus.format.meters.internal;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Dates;
import org.truebus.io.text.Decimals;

/** Reads the times of a table: seconds, or dates, which it gives in ISO 8601. */
final class Times {
  /** The numbers by which a spreadsheet stores these years' first days. */
  private static final int YEAR_2000 = 36_526;

  private static final int YEAR_2050 = 54_789;

  private static final int SECONDS_A_DAY = 86_400;
  private static final int MAX_REMEMBERED = 20_000;
  private static final int ROWS_TO_COMPARE = 10_000;
  private static final String DAY = "(?:19|20)\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])";
  private static final String HOUR = "(?:[01]\\d|2[0-4])";
  private static final Pattern COMPACT_DAY = Pattern.compile(DAY);
  private static final Pattern COMPACT_HOUR = Pattern.compile(DAY + HOUR);
  private static final Pattern CLOCK = Pattern.compile(HOUR + "(?:[0-5]\\d){1,2}");

  /** A duration of a day or more, as a spreadsheet shows it. */
  private static final Pattern ELAPSED =
      Pattern.compile("(2[4-9]|[3-9]\\d|[1-9]\\d{2,3}):([0-5]\\d)(?::([0-5]\\d(?:\\.\\d+)?))?");

  private static final Pattern OTHER_UNIT =
      Pattern.compile("(?i)[(\\[](?:[mun\u00B5]s|milli\\w*|min\\w*|h|hrs?|hours?|d|days?)[)\\]]");

  /** A number that counts no rows, or the name of a month or a weekday. */
  private static final Pattern TIME_LIKE =
      Pattern.compile(
          "(?i)[-+.]?\\d++(?! (?:row|record|line|reading|item|entr))"
              + "|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\w*+\\W*+(?:\\d|$)"
              + "|(?:mon|tue|wed|thu|fri|sat|sun)(?:\\w*day)?\\b");

  private final Table table;
  private final Columns columns;
  private final Dates dates;

  /** A file that is sorted by meter has each date once for every meter. */
  private final Map<String, Stamp> datesRead = new HashMap<>();

  private String lastText = "";
  private Stamp last = Stamp.NONE;
  private boolean quiet;
  private boolean lookedAhead;
  private boolean compactClocks;

  Times(Table table, Columns columns) {
    this.table = table;
    this.columns = columns;
    this.dates =
        new Dates(
            table.input(), visitor -> table.anyRow(cells -> visitor.test(columns.time(cells))));
  }

  /** Whether a cell was meant as a time, be it faulty or cut short. */
  static boolean looksLikeOne(String text) {
    return TIME_LIKE.matcher(text).lookingAt();
  }

  /** The time of a row; {@link Stamp#NONE} if its cell is empty. */
  Stamp of(List<String> cells) throws RowFault, IOException {
    String text = columns.time(cells);
    if (!text.equals(lastText)) {
      last = text.isEmpty() ? Stamp.NONE : parse(text, columns.day(cells), columns.clock(cells));
      lastText = text;
    }
    return last;
  }

  /** Reads all remaining rows, and says whether their times fall only where summer time ends. */
  boolean neverFall() throws IOException {
    quiet = true;
    Stamp before = Stamp.NONE;
    double setBack = Double.NEGATIVE_INFINITY;
    while (table.rows().next()) {
      Stamp time = soundTime();
      if (time.text().isEmpty()) {
        continue;
      }
      if (!before.text().isEmpty() && time.seconds() < before.seconds()) {
        if (!time.endsSummerTime(before) || time.seconds() < setBack + SECONDS_A_DAY) {
          return false;
        }
        setBack = time.seconds();
      }
      before = time;
    }
    return true;
  }

  private Stamp soundTime() throws IOException {
    try {
      return of(table.rows().cells());
    } catch (RowFault fault) {
      return Stamp.NONE; // It is reported when the row is read in earnest.
    }
  }

  private Stamp parse(String text, String day, String clock) throws RowFault, IOException {
    String number = (clock.isEmpty() ? day : clock).replace(',', '.');
    double seconds = Decimals.parse(number);
    if (!Double.isFinite(seconds)) {
      Matcher elapsed = ELAPSED.matcher(text);
      return elapsed.matches() ? duration(elapsed) : date(text);
    }
    // A workbook may store a long number as 2.02603141509E+13, and pandas adds a .0 to it.
    String digits = seconds == Math.rint(seconds) ? Decimals.format(seconds) : number;
    if (Dates.isCompact(number) || Dates.isCompact(digits)) {
      return compact(number, digits);
    }
    if (clock.isEmpty() && COMPACT_DAY.matcher(digits).matches()) {
      return date(digits);
    }
    if (!day.isEmpty() && CLOCK.matcher(clock).matches() && clocksAreCompact()) {
      return date(day + " " + clock.replaceAll("\\d\\d(?=\\d)", "$0:"));
    }
    if (Stamp.NONE.equals(last) && !quiet) {
      String doubt = doubtAbout(number, seconds, !day.isEmpty() && !clock.isEmpty());
      if (!doubt.isEmpty()) {
        table.log().warn(table.rows().line(), "time " + number + " is taken as seconds; " + doubt);
      }
    }
    return new Stamp(number, seconds);
  }

  private static Stamp duration(Matcher parts) {
    double seconds =
        3600.0 * Integer.parseInt(parts.group(1))
            + 60 * Integer.parseInt(parts.group(2))
            + (parts.group(3) == null ? 0 : Decimals.parse(parts.group(3)));
    return new Stamp(Decimals.format(seconds), seconds);
  }

  private Stamp compact(String number, String digits) throws RowFault, IOException {
    boolean rounded = table.rows().delimiter() != 0 && number.matches("(?i).{1,8}e.*");
    if (rounded) {
      throw new RowFault("time " + number + " has lost its digits; save the column as text");
    }
    return date(Dates.isCompact(number) ? number : digits);
  }

  /** Beside a date, 150900 is a time of day if every time has its length and is one too. */
  private boolean clocksAreCompact() throws IOException {
    if (!lookedAhead) {
      lookedAhead = true;
      int length = columns.clock(table.rows().cells()).length();
      int[] rowsLeft = {ROWS_TO_COMPARE};
      compactClocks = Stamp.NONE.equals(last);
      table.anyRow(
          cells -> {
            String clock = columns.clock(cells);
            compactClocks &=
                !Numbers.looksLikeOne(clock)
                    || clock.length() == length && CLOCK.matcher(clock).matches();
            return !compactClocks || --rowsLeft[0] == 0;
          });
    }
    return compactClocks;
  }

  /** Why a number might not be seconds after all; empty if nothing suggests so. */
  private String doubtAbout(String number, double seconds, boolean hasDay) throws IOException {
    if (OTHER_UNIT.matcher(columns.timeTitle()).find()) {
      return "the unit in " + ProblemLog.quote(columns.timeTitle()) + " is ignored";
    }
    if (hasDay) {
      return "the date beside it is ignored; if it is a time of day, write it as 15:09:00";
    }
    if (COMPACT_DAY.matcher(number).matches() || COMPACT_HOUR.matcher(number).matches()) {
      return "if it is a date, write it as 2026-03-14";
    }
    return mayBeDayNumber(seconds) ? "if it is a spreadsheet's date, format it as one" : "";
  }

  /** A whole number may be a midnight, if the next time is at most a day later. */
  private boolean mayBeDayNumber(double number) throws IOException {
    if (number < YEAR_2000 || number >= YEAR_2050) {
      return false;
    }
    int[] rowsLeft = {ROWS_TO_COMPARE};
    double[] step = {Double.NaN};
    table.anyRow(
        cells -> {
          step[0] = Math.abs(Decimals.parse(columns.time(cells).replace(',', '.')) - number);
          return step[0] > 0 || --rowsLeft[0] == 0;
        });
    return number != Math.rint(number) || step[0] > 0 && step[0] <= 1;
  }

  private Stamp date(String text) throws RowFault, IOException {
    Stamp known = datesRead.get(text);
    if (known != null) {
      return known;
    }
    String fault = " is neither a valid date and time nor seconds";
    Stamp stamp =
        dates
            .read(text, table.rows().line())
            .map(moment -> new Stamp(moment.text(), moment.seconds()))
            .orElseThrow(() -> new RowFault("time " + ProblemLog.quote(text) + fault));
    if (datesRead.size() < MAX_REMEMBERED) {
      datesRead.put(text, stamp);
    }
    return stamp;
  }
}
