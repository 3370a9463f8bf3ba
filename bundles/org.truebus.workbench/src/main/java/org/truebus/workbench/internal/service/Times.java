package org.truebus.workbench.internal.service;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** A service's times, which are in UTC, as a person reads and types them. */
public final class Times {
  private Times() {}

  /** "2026-03-10 08:05:00", with a fraction if the time has one. */
  public static String readable(String time) {
    return time.replaceFirst("^(\\S+)T(\\S+?)(\\.0+)?Z$", "$1 $2");
  }

  /** A date and a time of day, in UTC unless it has an offset. */
  public static Optional<Instant> parse(String typed) {
    String text = typed.strip().replaceFirst(" +", "T");
    boolean zoned = text.matches(".*T.*[Z+-].*");
    try {
      return Optional.of(OffsetDateTime.parse(zoned ? text : text + "Z"))
          .filter(time -> time.getYear() > 0 && time.getYear() < 9999)
          .map(OffsetDateTime::toInstant);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
