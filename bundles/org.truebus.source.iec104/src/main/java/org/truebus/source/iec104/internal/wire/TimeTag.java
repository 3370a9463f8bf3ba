package org.truebus.source.iec104.internal.wire;

import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Optional;
import org.truebus.core.plugin.Option;

/** The time that follows a value. It is a station's local time, and names no zone. */
public enum TimeTag {
  NONE(0),
  /** Milliseconds and the minute. */
  CP24(3),
  /** Those, and the hour and date. */
  CP56(7);

  public static final Option<ZoneId> ZONE =
      Option.of(
              "zone",
              "UTC",
              "a time zone such as UTC, +01:00 or Europe/Berlin",
              TimeTag::zone,
              "The time zone of the station's time tags")
          .withValueName("ZONE");

  private static final int INVALID = 0x80;
  private static final int SUMMER_TIME = 0x80;

  /** A year has two digits, which count from this one. */
  private static final int FIRST_YEAR = 1970;

  public final int bytes;

  TimeTag(int bytes) {
    this.bytes = bytes;
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** Reads a tag. Empty if there is none, or it is marked invalid, or it is no time. */
  public Optional<Instant> read(ByteBuffer in, ZoneId zone, Instant arrival) {
    int at = in.position();
    in.position(at + bytes);
    if (this == NONE || (in.get(at + 2) & INVALID) != 0) {
      return Optional.empty();
    }
    int millis = in.getShort(at) & 0xffff;
    int minute = in.get(at + 2) & 0x3f;
    if (millis >= 60_000 || minute >= 60) {
      return Optional.empty();
    }
    return (this == CP24 ? nearest(minute, arrival.atZone(zone)) : dated(minute, in, at + 3, zone))
        .map(time -> time.plusMillis(millis));
  }

  /** The start of that minute, in whichever hour puts it nearest to the arrival. */
  private static Optional<Instant> nearest(int minute, ZonedDateTime arrival) {
    int ahead = Math.floorMod(minute - arrival.getMinute() + 30, 60) - 30;
    return Optional.of(
        arrival.withSecond(0).withNano(0).toInstant().plus(Duration.ofMinutes(ahead)));
  }

  private static Optional<Instant> dated(int minute, ByteBuffer in, int at, ZoneId zone) {
    int year = FIRST_YEAR + Math.floorMod((in.get(at + 3) & 0x7f) - FIRST_YEAR, 100);
    try {
      ZonedDateTime time =
          LocalDateTime.of(
                  year, in.get(at + 2) & 0x0f, in.get(at + 1) & 0x1f, in.get(at) & 0x1f, minute)
              .atZone(zone);
      // Of the hour that comes twice in autumn, summer time is the first.
      boolean summer = (in.get(at) & SUMMER_TIME) != 0;
      return Optional.of((summer ? time : time.withLaterOffsetAtOverlap()).toInstant());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** A time as {@link #CP56}. */
  public static byte[] write(Instant instant, ZoneId zone) {
    ZonedDateTime time = instant.atZone(zone);
    int millis = 1000 * time.getSecond() + time.getNano() / 1_000_000;
    return new byte[] {
      (byte) millis,
      (byte) (millis >> 8),
      (byte) time.getMinute(),
      (byte) (time.getHour() | (zone.getRules().isDaylightSavings(instant) ? SUMMER_TIME : 0)),
      (byte) (time.getDayOfMonth() | time.getDayOfWeek().getValue() << 5),
      (byte) time.getMonthValue(),
      (byte) Math.floorMod(time.getYear(), 100)
    };
  }
}
