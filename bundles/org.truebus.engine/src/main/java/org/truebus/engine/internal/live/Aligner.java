package org.truebus.engine.internal.live;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.truebus.engine.internal.live.FrameStream.Part;
import org.truebus.io.feed.Frame;

/**
 * Gathers the frames of several streams by their time stamps, as a phasor data concentrator does.
 * An instant is closed when every stream has delivered it, or is overdue by more than the wait. So
 * a stream that is dead, or always late, is not waited for.
 */
final class Aligner {
  /** In seconds. A stream may be ahead of the common clock by the wait and this much more. */
  private static final double SLACK = 0.5;

  /** No more values wait than this many frames of every stream would hold. */
  private static final int MOST_FRAMES = 256;

  /** In seconds. A gap in a stream, or a clock that is set, costs frames for less than this. */
  private static final double LASTING = 2;

  private final double maxWait;
  private final long mostValues;
  private final Inbox inbox;
  private final CommonClock clock;
  private final Consumer<String> warnings;
  private final Map<Feed, Map<Integer, FrameStream>> byFeed = new HashMap<>();
  private final List<FrameStream> streams = new ArrayList<>();
  private final TreeMap<Double, List<Part>> open = new TreeMap<>();
  private final Set<Feed> warned = new HashSet<>();
  private long values;
  private double closed = Timing.LONG_AGO;

  /**
   * The frames of one instant.
   *
   * @param quorate whether they hold at least half of the points of the streams that are on time
   */
  record Snapshot(double instant, List<Part> parts, boolean quorate) {}

  Aligner(
      List<Feed> feeds, double maxWait, Inbox inbox, CommonClock clock, Consumer<String> warnings) {
    this.maxWait = maxWait;
    this.inbox = inbox;
    this.clock = clock;
    this.warnings = warnings;
    mostValues =
        MOST_FRAMES * feeds.stream().filter(Feed::isSynchronized).mapToLong(Feed::size).sum();
  }

  /** Finds a frame's stream and sets the clock. Empty if its source has too many streams. */
  Optional<Part> observe(Feed feed, Frame frame, double now) {
    Map<Integer, FrameStream> its = byFeed.computeIfAbsent(feed, key -> new HashMap<>());
    boolean isNew = !its.containsKey(frame.streamId());
    if (isNew) {
      its.values().removeIf(stream -> stream.isSilent(now) && streams.remove(stream));
      if (its.size() >= feed.size()) {
        return Optional.empty();
      }
      its.put(frame.streamId(), new FrameStream(feed));
      streams.add(its.get(frame.streamId()));
    }
    FrameStream stream = its.get(frame.streamId());
    Part part = stream.part(frame, inbox);
    stream.observe(Timing.seconds(frame.time()), now, SLACK + maxWait);
    clock.follow(stream, isNew, streams, now);
    return Optional.of(part);
  }

  /** Puts a frame with the others of its instant. False if it is counted and dropped instead. */
  boolean admit(Part part, double now) {
    FrameStream stream = part.stream();
    double instant = Timing.seconds(part.frame().time());
    double ahead = instant - clock.at(now);
    boolean inStep = Math.abs(ahead) <= SLACK + maxWait;
    boolean timely = inStep && !stream.hasPassed(instant);
    if (timely) {
      stream.pass(instant);
    }
    boolean used = timely && instant > closed + Timing.SAME_INSTANT;
    if (used) {
      double near =
          Objects.requireNonNullElse(open.ceilingKey(instant - Timing.SAME_INSTANT), instant);
      boolean same = near <= instant + Timing.SAME_INSTANT;
      open.computeIfAbsent(same ? near : instant, key -> new ArrayList<>()).add(part);
      values += part.frame().size();
    } else if (inStep || ahead < 0) {
      stream.feed().countLate();
    } else {
      stream.feed().countEarly();
    }
    if (stream.droppedFor(!used, now) > LASTING && warned.add(stream.feed())) {
      warn(stream.feed(), ahead);
    }
    return used;
  }

  private void warn(Feed feed, double ahead) {
    String text =
        ahead > SLACK
            ? "source '%s': its frames are dropped, being %.3f s ahead of the others; check its"
                + " clock, or give --recorded for a recording"
            : "source '%s': its frames are dropped, being %.3f s behind the others; check its"
                + " clock, or give a longer --wait";
    warnings.accept(String.format(Locale.ROOT, text, feed.name(), Math.abs(ahead)));
  }

  /** The common time at which the oldest open instant closes, unless more frames come. */
  double deadline() {
    if (open.isEmpty()) {
      return Timing.NEVER;
    }
    double deadline = Timing.LONG_AGO;
    if (values <= mostValues) {
      double instant = open.firstKey();
      for (FrameStream stream : streams) {
        if (!stream.hasPassed(instant) && stream.next() <= instant + Timing.SAME_INSTANT) {
          deadline = Math.max(deadline, stream.next() + maxWait);
        }
      }
    }
    return deadline;
  }

  /** Closes the oldest instant, if its time has come. */
  Optional<Snapshot> close(double now) {
    double time = clock.at(now);
    if (time < deadline()) {
      return Optional.empty();
    }
    closed = open.firstKey();
    List<Part> parts = open.remove(closed);
    long present = 0;
    for (Part part : parts) {
      present += part.frame().size();
    }
    values -= present;
    long expected = 0;
    for (FrameStream stream : streams) {
      expected += time < stream.next() + maxWait ? stream.weight() : 0;
    }
    return Optional.of(new Snapshot(closed, parts, 2 * present >= expected));
  }

  /** The latest instant that was closed. */
  double closed() {
    return closed;
  }

  /** The common clock has gone back, so instants that were closed may come again. */
  void rewind() {
    open.clear();
    values = 0;
    closed = Timing.LONG_AGO;
    streams.forEach(stream -> stream.pass(Timing.LONG_AGO));
  }
}
