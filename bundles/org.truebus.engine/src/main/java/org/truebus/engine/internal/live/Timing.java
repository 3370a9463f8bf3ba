package org.truebus.engine.internal.live;

import java.time.Instant;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.feed.Cadence;

/**
 * When live scans are made. Times are in seconds, and instants in seconds since 1970.
 *
 * @param maxWait for a stream's frame, or for a recording that has fallen silent
 * @param settle for how long the statuses must be still before a change makes a scan
 */
public record Timing(
    Cadence cadence, double maxWait, boolean onChange, double settle, boolean recorded) {
  /** Stamps this close are of one instant. PMUs round 1/60 s each to its own time base. */
  static final double SAME_INSTANT = 1e-4;

  static final double NEVER = Double.POSITIVE_INFINITY;
  static final double LONG_AGO = Double.NEGATIVE_INFINITY;

  private static final double SHORTEST_INTERVAL = 0.001;

  /** An interval such as 0.0167 is this close to one over a frame rate, relatively. */
  private static final double ROUNDING = 0.005;

  public Timing {
    if (cadence.interval() < SHORTEST_INTERVAL && (cadence.isRegular() || !recorded)) {
      throw new RefusalException("live sources need --interval SECONDS, of 0.001 or more");
    }
    if (cadence.maxAge() <= 0 && cadence.isRegular()) {
      throw new RefusalException("with a --max-age of 0, no live reading would ever count");
    }
  }

  /** This timing with another cadence, whose interval is taken to mean a frame rate if it can. */
  public Timing forPhasors(Cadence other) {
    double rate = Math.rint(1 / other.interval());
    boolean meant = Math.abs(rate * other.interval() - 1) < ROUNDING;
    Cadence exact = meant ? new Cadence(1 / rate, other.maxAge()) : other;
    return new Timing(exact, maxWait, onChange, settle, recorded);
  }

  /** Whether every scan falls on a whole second. */
  boolean hasWholeSeconds() {
    return cadence.isRegular() && cadence.interval() % 1 == 0 && (recorded || !onChange);
  }

  static double seconds(Instant time) {
    return time.getEpochSecond() + time.getNano() / 1e9;
  }

  /** To the nearest millisecond. */
  static Instant instant(double seconds) {
    return Instant.ofEpochMilli(Math.round(seconds * 1e3));
  }
}
