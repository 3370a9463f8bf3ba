package org.truebus.io.feed;

import java.time.Instant;
import java.util.Objects;
import org.truebus.core.meter.Quality;

/**
 * One value from a live feed.
 *
 * @param value before the meter file's multiplier and correction; NaN if it is lost. A status is 1
 *     for closed, and 0 for open
 * @param time when it was measured or, where the protocol does not say, when it arrived
 * @param stamped whether the time is the sender's own
 */
public record Reading(Point point, double value, Instant time, Quality quality, boolean stamped) {
  /** Refuses null, so that the fault shows in the source that made the reading. */
  public Reading {
    Objects.requireNonNull(point, "point");
    Objects.requireNonNull(time, "time");
    Objects.requireNonNull(quality, "quality");
  }

  /** A reading with the time at which it was measured. */
  public Reading(Point point, double value, Instant time, Quality quality) {
    this(point, value, time, quality, true);
  }

  /** A reading that has just come without a time tag. It says nothing of a recording's time. */
  public static Reading unstamped(Point point, double value, Quality quality) {
    return new Reading(point, value, Instant.now(), quality, false);
  }
}
