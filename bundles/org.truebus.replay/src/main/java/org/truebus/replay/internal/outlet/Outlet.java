package org.truebus.replay.internal.outlet;

import java.io.Closeable;
import java.io.IOException;

/** One source's points, being served. One thread calls it. */
public interface Outlet extends Closeable {

  /** The port in use. */
  int port();

  /** Whether anybody would receive a frame. A replay waits for that before it starts. */
  boolean hasClient();

  /** Whether a client has yet to take earlier frames. At full speed a replay waits for it. */
  boolean isBehind();

  /** Must not wait for a slow client: one that is too far behind is dropped. */
  void send(Frame frame) throws IOException;

  /** Gives the clients a few seconds to take what was sent, and then drops them. */
  @Override
  void close() throws IOException;
}
