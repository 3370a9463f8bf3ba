package org.truebus.engine.internal.live;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * The time by which scans are made. It is this computer's until phasors come, and then that of the
 * median stream, so that one wrong clock cannot lead the others. It runs on when they fall silent.
 */
final class CommonClock {
  /** In seconds. A stream this close to this computer's clock bears that clock out. */
  static final double AGREEMENT = 10;

  /** In seconds. */
  private static final double BETWEEN_ELECTIONS = 0.1;

  /** In seconds. For this long, that stream's word holds against those from another time. */
  private static final double TESTIMONY = 60;

  private final boolean phasorsOnly;
  private FrameStream witness;
  private double witnessed = Timing.LONG_AGO;

  private FrameStream leader;
  private double elected = Timing.LONG_AGO;
  private double offset;

  /** Other readings go by this computer's clock, so beside them the phasors must agree with it. */
  CommonClock(boolean phasorsOnly) {
    this.phasorsOnly = phasorsOnly;
  }

  /** The common time at a time of this computer. */
  double at(double now) {
    return now + offset;
  }

  /** This computer's time at a common time. */
  double when(double time) {
    return time - offset;
  }

  /** Takes account of a frame that a stream has just observed. */
  void follow(FrameStream stream, boolean isNew, Collection<FrameStream> all, double now) {
    if (isNew || now - elected >= BETWEEN_ELECTIONS) {
      elected = now;
      elect(all.stream().filter(it -> it.keepsTime(now)).toList(), now);
    } else if (stream == leader && stream.keepsTime(now) && mayLead(stream, now)) {
      offset = stream.offset();
    }
  }

  private static boolean agrees(FrameStream stream) {
    return Math.abs(stream.offset()) <= AGREEMENT;
  }

  /** A stream from another time may be a recording, or it may be this computer that is wrong. */
  private boolean mayLead(FrameStream stream, double now) {
    return agrees(stream) || phasorsOnly && (stream == witness || now - witnessed > TESTIMONY);
  }

  /** The median by number of points. Of two in the middle, the nearer to this computer's clock. */
  private void elect(List<FrameStream> steady, double now) {
    for (FrameStream stream : steady) {
      if (agrees(stream)) {
        witness = stream;
        witnessed = now;
      }
    }
    List<FrameStream> candidates =
        steady.stream()
            .filter(it -> mayLead(it, now))
            .sorted(Comparator.comparingDouble(FrameStream::offset))
            .toList();
    long total = candidates.stream().mapToLong(FrameStream::weight).sum();
    long sum = 0;
    for (FrameStream candidate : candidates) {
      sum += candidate.weight();
      boolean tie = 2 * sum == total;
      if (tie ? isNearerThanNext(candidate, candidates) : 2 * sum > total) {
        leader = candidate;
        offset = candidate.offset();
        return;
      }
    }
  }

  private static boolean isNearerThanNext(FrameStream stream, List<FrameStream> sorted) {
    return Math.abs(stream.offset()) <= Math.abs(sorted.get(sorted.indexOf(stream) + 1).offset());
  }
}
