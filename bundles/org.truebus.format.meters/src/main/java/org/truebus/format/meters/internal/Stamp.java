package org.truebus.format.meters.internal;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Decimals;

/**
 * The time of a scan.
 *
 * @param text ISO 8601, a number of seconds, or empty
 * @param seconds by which times are compared; a time without a zone counts as UTC
 */
record Stamp(String text, double seconds) {
  static final Stamp NONE = new Stamp("", 0);

  private static final int HOUR = 3600;
  private static final Pattern ZONE = Pattern.compile("T[\\d:.]+(Z|[+-][\\d:]+)$");

  /** The small hours, in the months in which either hemisphere puts its clocks back. */
  private static final Pattern AUTUMN_NIGHT =
      Pattern.compile("\\d{4}-(?:03|04|10|11)-\\d\\dT0[0-3][\\d:.]*");

  /** Another time, written in the manner and the zone of this one. */
  Stamp movedTo(double other) {
    if (other == seconds) {
      return this;
    }
    if (!Double.isNaN(Decimals.parse(text))) {
      return new Stamp(Decimals.format(Math.rint(other * 1e6) / 1e6 + 0.0), other);
    }
    Matcher zone = ZONE.matcher(text);
    String suffix = zone.find() ? zone.group(1) : "";
    ZoneOffset offset = suffix.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(suffix);
    LocalDateTime time = LocalDateTime.ofInstant(instant(other), offset);
    boolean dated = text.indexOf('-') > 0;
    DateTimeFormatter format =
        dated ? DateTimeFormatter.ISO_LOCAL_DATE_TIME : DateTimeFormatter.ISO_LOCAL_TIME;
    return new Stamp(format.format(time) + suffix, other);
  }

  private static Instant instant(double seconds) {
    double whole = Math.floor(seconds);
    return Instant.ofEpochSecond((long) whole, 1000 * Math.round((seconds - whole) * 1e6));
  }

  /** Whether local time has stepped back to this one as it does on a Sunday night in autumn. */
  boolean endsSummerTime(Stamp before) {
    double step = before.seconds - seconds;
    return step >= HOUR / 2.0
        && step <= HOUR
        && AUTUMN_NIGHT.matcher(text).matches()
        && instant(seconds).atOffset(ZoneOffset.UTC).getDayOfWeek() == DayOfWeek.SUNDAY;
  }

  /** Warns if this time does not follow an earlier scan's. */
  void checkFollows(Stamp previous, ProblemLog log, int line) {
    if (!previous.text.isEmpty() && seconds < previous.seconds) {
      log.warn(line, "time runs backwards, from " + previous.text + " to " + text);
    } else if (!previous.text.isEmpty() && seconds == previous.seconds) {
      log.warn(line, "time " + text + " comes twice");
    }
  }
}
