package org.truebus.report.document;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.truebus.io.text.Decimals;

/**
 * Places the scans of a series on a time axis: by the clock if they have dates, else by their
 * seconds, else by their number. A time by the clock is in seconds since 1970, in the time zone of
 * the first scan.
 */
public final class Clock {
  /** The round intervals between ticks, in seconds. */
  public static final List<Double> STEPS =
      List.of(
          0.1,
          0.2,
          0.5,
          1.0,
          2.0,
          5.0,
          10.0,
          30.0,
          60.0,
          120.0,
          300.0,
          600.0,
          1800.0,
          3600.0,
          7200.0,
          10_800.0,
          21_600.0,
          43_200.0,
          86_400.0,
          172_800.0,
          604_800.0,
          2_592_000.0,
          31_536_000.0);

  private static final int MOST_TICKS = 9;
  private static final double DAY = 86_400;

  private Optional<ZoneOffset> zone = Optional.empty();
  private Kind kind = Kind.NUMBER;
  private long scans;
  private double first;
  private double latest;

  private enum Kind {
    DATE,
    SECONDS,
    NUMBER
  }

  /** The place of the next scan. One whose time cannot be read stays with the scan before. */
  public double next(String time) {
    double date = dateSeconds(time);
    double seconds = Decimals.parse(time);
    if (scans++ == 0) {
      kind =
          Double.isFinite(date) ? Kind.DATE : Double.isFinite(seconds) ? Kind.SECONDS : Kind.NUMBER;
    }
    double place =
        switch (kind) {
          case DATE -> date;
          case SECONDS -> seconds;
          case NUMBER -> scans;
        };
    latest = Double.isFinite(place) ? place : latest;
    first = scans == 1 ? latest : first;
    return latest;
  }

  private double dateSeconds(String time) {
    if (time.indexOf('-', 1) < 0) {
      return Double.NaN;
    }
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              time.contains(":") ? time.replace(' ', 'T') : time + "T00:00",
              OffsetDateTime::from,
              LocalDateTime::from);
      if (parsed instanceof OffsetDateTime zoned) {
        zone = zone.or(() -> Optional.of(zoned.getOffset()));
        parsed = zoned.withOffsetSameInstant(zone.orElseThrow());
      }
      LocalDateTime local = LocalDateTime.from(parsed);
      return local.toEpochSecond(ZoneOffset.UTC) + local.getNano() / 1e9;
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }

  /** The axis that spans the scans so far. */
  public Plot.Axis axis() {
    String day = format(first, "yyyy-MM-dd");
    String lastDay = format(latest, "yyyy-MM-dd");
    String label =
        switch (kind) {
          case DATE ->
              "Time ("
                  + day
                  + (day.equals(lastDay) ? "" : " to " + lastDay)
                  + zone.map(offset -> ", UTC" + offset.getId().replace("Z", "")).orElse("")
                  + ")";
          case SECONDS -> "Time (s)";
          case NUMBER -> "Scan (number)";
        };
    return new Plot.Axis(label, List.of(), first, latest, kind == Kind.DATE);
  }

  static double step(double span) {
    return STEPS.stream()
        .filter(step -> span / step <= MOST_TICKS)
        .findFirst()
        .orElse(span / MOST_TICKS);
  }

  /** The label of a tick, where ticks are {@code step} apart. Midnight shows its date. */
  public static String tick(double time, double step) {
    if (step >= DAY || step >= 60 && time % DAY == 0) {
      return format(time, "d MMM");
    }
    return format(time, step >= 60 ? "HH:mm" : step >= 1 ? "HH:mm:ss" : "HH:mm:ss.S");
  }

  /** A scan's time for a sentence: "2026-03-10 08:05". */
  public static String readable(String time) {
    return time.replaceFirst("(?<=\\d)T(\\d\\d:\\d\\d)(:00(?![.\\d]))?", " $1");
  }

  static String text(double time) {
    return format(time, "yyyy-MM-dd HH:mm:ss");
  }

  private static String format(double time, String pattern) {
    return Instant.ofEpochMilli(Math.round(1000 * time))
        .atOffset(ZoneOffset.UTC)
        .format(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH));
  }
}
