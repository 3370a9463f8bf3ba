package org.truebus.workbench.internal.service;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.truebus.core.plugin.Finding.Subject;

/**
 * A condition that needed an operator's attention, at one time or several.
 *
 * @param message what was last said of it
 * @param raised when it last began
 * @param cleared when it ended; empty while it stands
 * @param times how often it has begun
 */
public record Alarm(
    Key key,
    String message,
    Moment raised,
    Optional<Moment> cleared,
    int times,
    boolean acknowledged) {
  /** The kinds of condition, the gravest first. */
  public enum Kind {
    SERVICE,
    SOURCE,
    ESTIMATE,
    UNSUPPLIED,
    OVERLOAD,
    VOLTAGE,
    TOPOLOGY,
    PARAMETER,
    DEVICE,
    BAD_METER;

    public String words() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Whether results tell of it, and not the service's health. */
    boolean isOfScan() {
      return compareTo(ESTIMATE) >= 0;
    }
  }

  /** What makes two conditions the same. */
  public record Key(Kind kind, Subject subject, String element) {
    static Key of(Kind kind, String name) {
      return new Key(kind, Subject.NETWORK, name);
    }
  }

  /** A time, and the id of the scan that has it, if one does. */
  public record Moment(String time, OptionalLong scan) {}

  public boolean stands() {
    return cleared.isEmpty();
  }

  Alarm saying(String latest) {
    return new Alarm(key, latest, raised, cleared, times, acknowledged);
  }

  Alarm clearedAt(Moment moment) {
    return new Alarm(key, message, raised, Optional.of(moment), times, acknowledged);
  }

  Alarm asAcknowledged() {
    return new Alarm(key, message, raised, cleared, times, true);
  }
}
