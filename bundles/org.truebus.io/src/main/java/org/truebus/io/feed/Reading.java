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
 */
public record Reading(Point point, double value, Instant time, Quality quality) {
  /** Refuses null, so that the fault shows in the source that made the reading. */
  public Reading {
    Objects.requireNonNull(point, "point");
    Objects.requireNonNull(time, "time");
    Objects.requireNonNull(quality, "quality");
  }
}
