package org.truebus.io.feed;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.truebus.core.plugin.Option;

/**
 * A client of a live feed, for the extension point {@code org.truebus.engine.sources}. Its id is
 * the URI scheme that it serves. It only listens, and never sends a control command.
 *
 * <p>TrueBus reads each connection on a thread of its own, connects again when one fails, and makes
 * the scans. A source need do none of that.
 */
@FunctionalInterface
public interface Source {

  /** The options that a user may give in the URI's query, as in {@code ?timeout=5}. */
  default List<Option<?>> options() {
    return List.of();
  }

  /**
   * Whether each message holds all that a stream measured at one instant of a common clock, as a
   * phasor {@link Frame} does. Such messages set the times of the scans, and their measurements
   * count only in the scan of their own instant.
   */
  default boolean isSynchronized() {
    return false;
  }

  /**
   * Connects, or gives up within a time limit.
   *
   * @throws IOException if the peer cannot be reached now; TrueBus tries again later
   * @throws org.truebus.core.plugin.RefusalException if the URI or a point's name can never work
   */
  Connection connect(Subscription subscription) throws IOException;

  /** An open link to one peer. */
  interface Connection extends Closeable {

    /**
     * Waits for the next message. Its readings enter a scan together, as those of a phasor frame
     * must. The list is empty if the message holds none of the subscription's points.
     *
     * @throws IOException if the peer has gone, has stalled or breaks the protocol
     */
    List<Reading> read() throws IOException;

    /** May be called twice, and from another thread. A {@link #read} that is waiting then ends. */
    @Override
    void close() throws IOException;
  }
}
