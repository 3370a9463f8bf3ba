package org.truebus.format.meters.internal;

import org.truebus.core.meter.Quality;

/**
 * One value of an export.
 *
 * @param tag its number among the {@link Tags}
 * @param value as it was delivered; NaN if it is lost
 */
record Sample(Stamp time, int tag, double value, Quality quality, int line) {
  /** Says that the scan is complete. */
  static final Sample END = new Sample(Stamp.NONE, Tags.NONE, Double.NaN, Quality.GOOD, 0);

  boolean isEnd() {
    return tag == Tags.NONE;
  }
}
