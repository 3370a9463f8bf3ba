package org.truebus.replay.internal.outlet;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.truebus.core.plugin.Option;
import org.truebus.io.MeterTable;
import org.truebus.io.feed.Subscription;

/** A protocol over which a replay can be sent. */
public interface Protocol {

  /** That of the source which receives it. */
  String scheme();

  int defaultPort();

  /** The options that it reads from the URI's query. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** Whether its frames must fall on whole multiples of their period, as phasors do. */
  default boolean isSynchronous() {
    return false;
  }

  /**
   * Names for the points of a meter file that has no addresses.
   *
   * @return one for each of the table's meters and then each of its points; empty for one that the
   *     protocol cannot carry
   */
  List<String> pointNames(MeterTable table);

  /**
   * Starts to serve.
   *
   * @throws org.truebus.core.plugin.RefusalException if a point cannot be sent over this protocol
   */
  Outlet open(Setup setup) throws IOException;

  /**
   * What an outlet is to serve.
   *
   * @param address always on loopback; port 0 asks for any free one
   * @param subscription the URI as the user gave it, and the points in the order of each frame
   * @param period the seconds between the time stamps of two frames
   * @param historic whether the time stamps are a series' own, and not this computer's
   * @param notes takes a line for the user, from any thread
   */
  record Setup(
      InetSocketAddress address,
      Subscription subscription,
      double period,
      boolean historic,
      Consumer<String> notes) {}
}
