package org.truebus.source.iec104.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Element;
import org.truebus.source.iec104.internal.wire.Parameters;

/**
 * The points of one common address. Most stations report only changes, so one is interrogated
 * whenever a value has grown old. One that sends everything by itself is left alone. Timers are in
 * nanoseconds.
 */
final class Station {
  private static final Set<String> HOLDING_TYPES = Set.of("status", "tap", "sections");

  /** A status does not age, and is asked for only in case a change was missed. */
  private static final long STATUS_PERIOD = Parameters.nanos(300);

  private static final long SHORTEST_PERIOD = Parameters.nanos(0.05);

  private final int address;
  private final long period;
  private final long patience;
  private final boolean live;
  private final Map<Integer, Slot> slots = new HashMap<>();
  private long nextLook;
  private long askedAt;
  private boolean restarted = true;
  private boolean unknown;

  /** One object address. */
  private static final class Slot {
    final List<Point> points = new ArrayList<>(1);
    long period = Long.MAX_VALUE;
    long oldAt;
  }

  /**
   * A station that has yet to be interrogated.
   *
   * @param period the age at which a measurement is asked for again
   * @param patience how long an interrogation may go unanswered before it is repeated
   * @param live whether the scans follow this computer's clock
   */
  Station(int address, long period, long patience, boolean live) {
    this.live = live;
    this.address = address;
    this.period = Math.max(SHORTEST_PERIOD, Math.min(period, Parameters.nanos(1e7)));
    this.patience = patience;
  }

  void add(int object, Point point) {
    Slot slot = slots.computeIfAbsent(object, it -> new Slot());
    slot.points.add(point);
    boolean holds = HOLDING_TYPES.contains(point.type());
    slot.period = Math.min(slot.period, holds ? Math.max(period, STATUS_PERIOD) : period);
  }

  int address() {
    return address;
  }

  long nextLook() {
    return nextLook;
  }

  /** Whether the peer has said that it has no such station, and has sent nothing from it since. */
  boolean isUnknown() {
    return unknown;
  }

  /** Says whether it is to be interrogated now, and sets the time of the next look. */
  boolean look(long now) {
    long oldAt = slots.values().stream().mapToLong(slot -> slot.oldAt).min().orElseThrow();
    if (oldAt > now && !restarted) {
      nextLook = oldAt;
      return false;
    }
    restarted = false;
    askedAt = now;
    nextLook = now + patience;
    return true;
  }

  /** Follows the course of an interrogation. Not every station says when it has ended. */
  void follow(Asdu asdu, long now) {
    unknown = asdu.type() == Asdu.INTERROGATION && asdu.cause() == Asdu.UNKNOWN_STATION;
    if (asdu.type() == Asdu.END_OF_INITIALISATION) {
      restarted = true;
      nextLook = now;
    } else if (restarted) {
      return;
    } else if (asdu.type() == Asdu.INTERROGATION
        && (asdu.negative() || asdu.cause() != Asdu.CONFIRMATION)) {
      nextLook = askedAt + period;
    } else if (asdu.type() == Asdu.INTERROGATION) {
      nextLook = now + Math.max(period, patience);
    } else if (asdu.isInterrogated()) {
      nextLook = now + period;
    }
  }

  void deliver(
      int object,
      Element.Value value,
      Optional<Instant> tag,
      long now,
      Instant arrival,
      Consumer<Reading> readings) {
    Slot slot = slots.get(object);
    if (slot == null) {
      return;
    }
    Instant time = tag.orElse(arrival);
    long age = Math.max(0, arrival.toEpochMilli() - time.toEpochMilli());
    slot.oldAt = Math.max(slot.oldAt, now + slot.period - 1_000_000 * age);
    for (Point point : slot.points) {
      // If the station's clock is slow, a switching must still supersede the last interrogation.
      boolean stamped = tag.isPresent() && !(live && HOLDING_TYPES.contains(point.type()));
      readings.accept(
          stamped
              ? new Reading(point, value.number(), time, value.quality())
              : Reading.unstamped(point, value.number(), value.quality()));
    }
  }
}
