package org.truebus.format.meters.internal;

import java.util.Arrays;
import org.truebus.core.meter.Quality;

/** A queue of the values of one row of an export. It is filled anew for each row. */
final class RowValues {
  private Stamp time = Stamp.NONE;
  private int line;
  private int[] tags = new int[1];
  private double[] values = new double[1];
  private Quality[] qualities = new Quality[1];
  private int first;
  private int end;

  /** Empties it for a row. */
  void start(Stamp itsTime, int itsLine) {
    time = itsTime;
    line = itsLine;
    first = 0;
    end = 0;
  }

  /**
   * Adds a value.
   *
   * @param tag its number among the {@link Tags}
   * @param value as it was delivered; NaN if it is lost
   */
  void add(int tag, double value, Quality quality) {
    if (end == tags.length) {
      tags = Arrays.copyOf(tags, 2 * end);
      values = Arrays.copyOf(values, 2 * end);
      qualities = Arrays.copyOf(qualities, 2 * end);
    }
    tags[end] = tag;
    values[end] = value;
    qualities[end++] = quality;
  }

  /** Adds the word that the scan is complete. */
  void addEnd() {
    add(Tags.NONE, Double.NaN, Quality.GOOD);
  }

  Stamp time() {
    return time;
  }

  int line() {
    return line;
  }

  boolean isEmpty() {
    return first == end;
  }

  /** Drops the first value, which is the one that the methods below describe. */
  void remove() {
    first++;
  }

  boolean isEnd() {
    return tag() == Tags.NONE;
  }

  int tag() {
    return tags[first];
  }

  double value() {
    return values[first];
  }

  Quality quality() {
    return qualities[first];
  }
}
