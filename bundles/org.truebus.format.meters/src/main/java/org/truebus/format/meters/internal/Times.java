package org.truebus.format.meters.internal;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;
import org.truebus.io.text.Decimals;

/** Reads the ordinary spellings of dates and times, and gives them in ISO 8601. */
final class Times {
  private static final int NOON = 12;

  /** The numbers by which a spreadsheet stores these years' first days. */
  private static final int YEAR_2000 = 36_526;

  private static final int YEAR_2050 = 54_789;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|[ T_,]+)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,:](\\d{1,9}))?)?"
              + " ?(?:([AP])\\.?M\\.?)? ?(Z|UTC|GMT)? ?([+-]\\d\\d(?::?\\d\\d)?)?$");
  private static final Pattern ISO =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d(T\\d\\d:\\d\\d[\\d:.]*(Z|[+-]\\d\\d:\\d\\d)?)?");
  private static final Pattern SEPARATORS = Pattern.compile("[-/., ]+");

  private final Table table;
  private final Columns columns;
  private String order;
  private String lastText = "";
  private Stamp last = Stamp.NONE;

  Times(Table table, Columns columns) {
    this.table = table;
    this.columns = columns;
    this.order = table.input().settings().get(ReadOptions.DATE_ORDER);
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
    try {
      Stamp stamp = parseCalendar(DateSpellings.tidy(text));
      return ISO.matcher(text).matches() && !text.contains("T24")
          ? new Stamp(text, stamp.seconds())
          : stamp;
    } catch (DateTimeException | NumberFormatException e) {
      throw new RowFault(
          "time " + ProblemLog.quote(text) + " is neither a valid date and time nor seconds");
    }
  }

  private Stamp parseCalendar(String text) throws IOException {
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      return stamp(date(text).atStartOfDay(), "", ZoneOffset.UTC);
    }
    LocalTime time = time(clock);
    if (clock.start() == 0) {
      return new Stamp(DateTimeFormatter.ISO_LOCAL_TIME.format(time), time.toNanoOfDay() / 1e9);
    }
    ZoneOffset offset = clock.group(7) == null ? ZoneOffset.UTC : ZoneOffset.of(clock.group(7));
    String zone = clock.group(6) == null && clock.group(7) == null ? "" : offset.getId();
    LocalDate day = date(text.substring(0, clock.start()));
    return stamp(day.plusDays(endsDay(clock) ? 1 : 0).atTime(time), zone, offset);
  }

  private static Stamp stamp(LocalDateTime time, String zone, ZoneOffset offset) {
    return new Stamp(
        DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) + zone,
        time.toEpochSecond(offset) + time.getNano() / 1e9);
  }

  /** Exports that stamp the end of each interval close a day with 24:00. */
  private static boolean endsDay(Matcher clock) {
    return clock.start() > 0 && "24".equals(clock.group(1)) && "00".equals(clock.group(2));
  }

  private static LocalTime time(Matcher clock) {
    int hour = endsDay(clock) ? 0 : Integer.parseInt(clock.group(1));
    if (clock.group(5) != null && hour <= NOON) {
      hour = hour % NOON + ("P".equals(clock.group(5)) ? NOON : 0);
    }
    String second = Objects.requireNonNullElse(clock.group(3), "0");
    String nanos = (Objects.requireNonNullElse(clock.group(4), "") + "000000000").substring(0, 9);
    return LocalTime.of(
        hour, Integer.parseInt(clock.group(2)), Integer.parseInt(second), Integer.parseInt(nanos));
  }

  private LocalDate date(String text) throws IOException {
    String[] parts = SEPARATORS.split(text);
    if (parts.length != 3 || parts[0].isEmpty()) {
      throw new DateTimeException("not three parts");
    }
    String layout = layoutOf(text, parts);
    String year = parts[layout.indexOf('y')];
    int number = Integer.parseInt(year);
    int century = number < 70 ? 2000 : 1900;
    return LocalDate.of(
        year.length() <= 2 ? century + number : number,
        month(parts[layout.indexOf('m')]),
        Integer.parseInt(parts[layout.indexOf('d')]));
  }

  private String layoutOf(String text, String[] parts) throws IOException {
    if (Character.isLetter(parts[0].charAt(0))) {
      return "mdy";
    }
    if (parts[0].length() == 4 || "ymd".equals(order) && parts[2].length() <= 2) {
      return "ymd";
    }
    if (Character.isLetter(parts[1].charAt(0))) {
      return "dmy";
    }
    if (ReadOptions.AUTO.equals(order)) {
      if (parts[0].equals(parts[1])) {
        return "dmy";
      }
      settleOrder(text);
    }
    return order;
  }

  /** A day above 12, in this date or any other of the file, shows the order of all. */
  private void settleOrder(String text) throws IOException {
    if (learnFrom(text)
        || table.anyRow(cells -> learnFrom(DateSpellings.tidy(columns.time(cells))))) {
      return;
    }
    // No country writes the month first with dots.
    if (text.indexOf('.') < 0) {
      String cause = "date " + ProblemLog.quote(text) + " may have the day or the month first";
      throw table
          .log()
          .fatal(table.rows().line(), cause + "; say which with --date-order dmy or mdy");
    }
    order = "dmy";
  }

  private boolean learnFrom(String text) {
    String[] parts = SEPARATORS.split(text, 3);
    if (parts.length == 3) {
      double first = Decimals.parse(parts[0]);
      double second = Decimals.parse(parts[1]);
      if (first > NOON && first <= 31 && second <= NOON) {
        order = "dmy";
      } else if (second > NOON && second <= 31 && first <= NOON) {
        order = "mdy";
      }
    }
    return !ReadOptions.AUTO.equals(order);
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (text.length() >= 3 && month.name().startsWith(text)) {
        return month.getValue();
      }
    }
    return Integer.parseInt(text);
  }
}
