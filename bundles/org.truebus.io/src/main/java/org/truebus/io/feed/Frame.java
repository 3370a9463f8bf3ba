package org.truebus.io.feed;

import java.time.Instant;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.truebus.core.meter.Quality;

/**
 * The readings that one stream measured at one instant. A {@linkplain Source#isSynchronized
 * synchronized} source may return one from {@code read()}: it needs no object for each reading, and
 * it lets one connection carry several streams.
 */
public final class Frame extends AbstractList<Reading> implements RandomAccess {
  private final int streamId;
  private final Instant time;
  private final List<Point> points;
  private final double[] values;
  private final Quality[] qualities;
  private final long arrivalNanos;

  /**
   * Copies nothing, so the caller must change nothing afterwards.
   *
   * @param streamId tells the streams of one source apart
   * @param points are looked up again only if this is not the list of the stream's previous frame
   * @param arrivalNanos {@link System#nanoTime} when its last byte came
   */
  public Frame(
      int streamId,
      Instant time,
      List<Point> points,
      double[] values,
      Quality[] qualities,
      long arrivalNanos) {
    if (values.length != points.size() || qualities.length != points.size()) {
      throw new IllegalArgumentException("a frame needs one value and one quality for each point");
    }
    for (Quality quality : qualities) {
      Objects.requireNonNull(quality, "quality");
    }
    this.streamId = streamId;
    this.time = Objects.requireNonNull(time, "time");
    this.points = points;
    this.values = values;
    this.qualities = qualities;
    this.arrivalNanos = arrivalNanos;
  }

  /** A message that is not empty, as a frame with the time of its first reading. */
  public static Frame of(List<Reading> message) {
    return message instanceof Frame frame
        ? frame
        : new Frame(
            0,
            message.get(0).time(),
            message.stream().map(Reading::point).toList(),
            message.stream().mapToDouble(Reading::value).toArray(),
            message.stream().map(Reading::quality).toArray(Quality[]::new),
            System.nanoTime());
  }

  public int streamId() {
    return streamId;
  }

  public Instant time() {
    return time;
  }

  public List<Point> points() {
    return points;
  }

  public double value(int index) {
    return values[index];
  }

  public Quality quality(int index) {
    return qualities[index];
  }

  public long arrivalNanos() {
    return arrivalNanos;
  }

  @Override
  public Reading get(int index) {
    return new Reading(points.get(index), values[index], time, qualities[index]);
  }

  @Override
  public int size() {
    return values.length;
  }
}
