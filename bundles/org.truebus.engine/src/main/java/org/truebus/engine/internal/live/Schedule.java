package org.truebus.engine.internal.live;

import java.util.List;
import java.util.Optional;
import org.truebus.core.meter.Scan;
import org.truebus.io.feed.Reading;

/**
 * Decides when the readings make a scan. It never waits and never reads a clock: the {@link
 * Exchange} does both, and lets in one thread at a time. {@code now} is this computer's time.
 */
public interface Schedule {

  /**
   * A scan that is ready.
   *
   * @param arrivalNanos {@link System#nanoTime} when its last frame or message came
   * @param onChange whether a change of status brought it about
   */
  record Made(Scan scan, long arrivalNanos, boolean onChange) {}

  /**
   * Takes the readings of a message that is not empty, from an index on.
   *
   * @return the index of the first that must wait for a later scan, or else the message's size
   */
  int offer(Feed feed, List<Reading> message, int from, double now);

  /** A source's connection has ended. */
  default void lost(Feed feed) {}

  /** The next scan, if it is due. */
  Optional<Made> poll(double now);

  /** The time before which a poll is of no use, unless more is offered. */
  double nextPoll();

  /** How many scans fell due, and were passed over because nobody polled. */
  default long skipped() {
    return 0;
  }
}
