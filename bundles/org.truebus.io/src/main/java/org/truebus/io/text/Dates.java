package org.truebus.io.text;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.Input;
import org.truebus.io.ProblemLog;
import org.truebus.io.ReadOptions;

/** Reads the dates and times of one file in their ordinary spellings. */
public final class Dates {
  private static final int NOON = 12;
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|[ T_,]+)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,:](\\d{1,9}))?)?"
              + " ?(?:([AP])\\.?M\\.?)? ?(Z|UTC|GMT)? ?([+-]\\d\\d(?::?\\d\\d)?)?$");
  private static final Pattern ISO =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d(T\\d\\d:\\d\\d[\\d:.]*(Z|[+-]\\d\\d:\\d\\d)?)?");
  private static final Pattern COMPACT =
      Pattern.compile("(?:19|20)(?:\\d{10}|\\d{12}(?:\\d{3}|[.,]\\d{1,9})?)");
  private static final Pattern SEPARATORS = Pattern.compile("[-/., ]+");

  private final ProblemLog log;
  private final LookAhead file;
  private String order;
  private int line;

  /**
   * A date and time.
   *
   * @param text ISO 8601
   * @param seconds since 1970; a time without a zone counts as UTC
   */
  public record Moment(String text, double seconds) {}

  /** The file's other times, which may show whether the day or the month comes first. */
  @FunctionalInterface
  public interface LookAhead {
    /** Shows the times to a visitor until it returns true, and says whether it did. */
    boolean anyTime(Predicate<String> visitor) throws IOException;
  }

  /** Reads by the input's date order, or else by the order that its dates show. */
  public Dates(Input input, LookAhead file) {
    this.log = input.log();
    this.file = file;
    this.order = input.settings().get(ReadOptions.DATE_ORDER);
  }

  /**
   * Whether a number is a year, month, day and clock run together, as in 20260314150900. As seconds
   * it would be thousands of years.
   */
  public static boolean isCompact(String text) {
    return COMPACT.matcher(text).matches();
  }

  /**
   * Reads a cell; empty if it is no date or time.
   *
   * @throws IOException if nothing tells the day from the month
   */
  public Optional<Moment> read(String text, int atLine) throws IOException {
    line = atLine;
    try {
      return Optional.of(
          ISO.matcher(text).matches() && !text.contains("T24")
              ? new Moment(text, parseCalendar(text).seconds())
              : parseCalendar(DateSpellings.tidy(text)));
    } catch (DateTimeException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  private Moment parseCalendar(String text) throws IOException {
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      return moment(date(text).atStartOfDay(), "", ZoneOffset.UTC);
    }
    LocalTime time = time(clock);
    if (clock.start() == 0) {
      return new Moment(DateTimeFormatter.ISO_LOCAL_TIME.format(time), time.toNanoOfDay() / 1e9);
    }
    ZoneOffset offset = clock.group(7) == null ? ZoneOffset.UTC : ZoneOffset.of(clock.group(7));
    String zone = clock.group(6) == null && clock.group(7) == null ? "" : offset.getId();
    LocalDate day = date(text.substring(0, clock.start()));
    return moment(day.plusDays(endsDay(clock) ? 1 : 0).atTime(time), zone, offset);
  }

  private static Moment moment(LocalDateTime time, String zone, ZoneOffset offset) {
    return new Moment(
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
    if (learnFrom(text) || file.anyTime(time -> learnFrom(DateSpellings.tidy(time)))) {
      return;
    }
    // No country writes the month first with dots.
    if (text.indexOf('.') < 0) {
      String cause = "date " + ProblemLog.quote(text) + " may have the day or the month first";
      throw log.fatal(line, cause + "; say which with --date-order dmy or mdy");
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
