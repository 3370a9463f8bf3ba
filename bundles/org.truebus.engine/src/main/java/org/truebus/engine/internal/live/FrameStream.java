package org.truebus.engine.internal.live;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.io.feed.Frame;
import org.truebus.io.feed.Point;

/** One stream of frames: the rows that they feed, how its clock runs, and when the next is due. */
final class FrameStream {
  /** In seconds. A clock that has jumped is not followed for this long. */
  private static final double PROBATION = 0.5;

  /** In seconds. A stamp that is up to a second after the last is no jump, however late it came. */
  private static final double LONGEST_STRIDE = 1.001;

  /** In seconds. After this silence, beyond its frames' own spacing, its clock is unknown. */
  private static final double SILENCE = 1;

  private final Feed feed;
  private List<Point> points = List.of();
  private Rows meters;
  private Rows indications;

  private double stamp = Double.NaN;
  private double arrival = Timing.LONG_AGO;
  private double jumped = Timing.LONG_AGO;
  private double stride = Timing.NEVER;
  private double period;
  private double admitted = Timing.LONG_AGO;
  private double droppedSince = Timing.NEVER;

  /** The frame's value number {@code indices[k]} feeds the row {@code tags[k]}. */
  record Rows(int[] indices, int[] tags) {}

  /** A frame, with the rows that it fed when it came. */
  record Part(FrameStream stream, Frame frame, Rows meters, Rows indications) {}

  FrameStream(Feed feed) {
    this.feed = feed;
  }

  Feed feed() {
    return feed;
  }

  Part part(Frame frame, Inbox inbox) {
    if (points != frame.points() && !points.equals(frame.points())) {
      meters = rows(frame.points(), inbox::isMeter);
      indications = rows(frame.points(), tag -> !inbox.isMeter(tag));
      IntStream.concat(IntStream.of(meters.tags), IntStream.of(indications.tags))
          .forEach(inbox::hear);
    }
    points = frame.points();
    return new Part(this, frame, meters, indications);
  }

  private Rows rows(List<Point> all, IntPredicate wanted) {
    IntStream.Builder indices = IntStream.builder();
    IntStream.Builder tags = IntStream.builder();
    for (int index = 0; index < all.size(); index++) {
      for (int tag : feed.tags(all.get(index))) {
        if (wanted.test(tag)) {
          indices.add(index);
          tags.add(tag);
        }
      }
    }
    return new Rows(indices.build().toArray(), tags.build().toArray());
  }

  /** How much it counts among the streams. */
  int weight() {
    return points.size();
  }

  /**
   * Notes a frame's stamp, whether or not the frame will be used.
   *
   * @param slack a clock that moves by more than this has jumped
   */
  void observe(double time, double now, double slack) {
    double step = time - stamp;
    // A sender that has stalled may skip ahead to catch up with the present.
    boolean recent = time <= now && now - time <= CommonClock.AGREEMENT;
    boolean follows = step > 0 && (step <= LONGEST_STRIDE || recent);
    if (!follows && Math.abs(time - now - offset()) > slack) {
      jumped = now;
    } else if (step > Timing.SAME_INSTANT) {
      // The lesser of two steps, since a frame may have been lost.
      period = Math.min(stride, step);
      stride = step;
    }
    stamp = time;
    arrival = now;
  }

  /** Its clock less this computer's, as of its last frame. The delay on the way is part of it. */
  double offset() {
    return stamp - arrival;
  }

  boolean isSilent(double now) {
    return now - arrival > SILENCE + 2 * period;
  }

  boolean keepsTime(double now) {
    return !isSilent(now) && now - jumped >= PROBATION;
  }

  /** Whether it has delivered an instant, or a later one. */
  boolean hasPassed(double instant) {
    return admitted > instant - Timing.SAME_INSTANT;
  }

  void pass(double instant) {
    admitted = instant;
  }

  /** The stamp that its next frame should have. */
  double next() {
    return admitted + period;
  }

  double period() {
    return period;
  }

  /** Notes what became of a frame, and says for how long every one has been dropped. */
  double droppedFor(boolean dropped, double now) {
    droppedSince = dropped ? Math.min(droppedSince, now) : Timing.NEVER;
    return dropped ? now - droppedSince : 0;
  }
}
