package org.truebus.source.iec104.internal.wire;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/**
 * A {@link Session} on a socket. It never blocks on a write, so a peer that stops reading meets the
 * timers like any other. One thread works it; any may wake or close it.
 */
public final class Link implements Closeable {
  private static final long ORIGIN = System.nanoTime();

  private final SocketChannel channel;
  private final Session session;
  private final Selector selector;
  private final SelectionKey key;
  private final ByteBuffer input = ByteBuffer.allocate(1 << 16);

  /** Takes over a connected channel. */
  public Link(SocketChannel channel, Session.Role role, Parameters parameters) throws IOException {
    this.channel = channel;
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    session = new Session(role, parameters, now());
    selector = Selector.open();
    key = channel.register(selector, SelectionKey.OP_READ);
  }

  /** The time of the timers, in nanoseconds. Setting the computer's clock does not move it. */
  public static long now() {
    return System.nanoTime() - ORIGIN;
  }

  public Session session() {
    return session;
  }

  /**
   * Sends what is waiting, and then waits for input, a timer, a {@link #wake} or the given time.
   */
  public void exchange(long until, Session.Receiver receiver) throws IOException {
    try {
      key.interestOps(SelectionKey.OP_READ | (flush() ? 0 : SelectionKey.OP_WRITE));
      long wait = Math.min(until, session.nextTimer()) - now();
      if (wait > 0) {
        selector.select(ready -> {}, wait / 1_000_000 + 1);
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("interrupted");
      }
      // Input comes before the timers: the answer may have been waiting while the caller was busy.
      long now = now();
      if (channel.read(input) < 0) {
        throw new EOFException("the peer closed the connection");
      }
      session.receive(input.flip(), now, receiver);
      input.compact();
      session.runTimers(now);
      flush();
    } catch (ClosedChannelException | ClosedSelectorException | CancelledKeyException e) {
      throw new IOException("the connection was closed", e);
    }
  }

  /** Writes what the socket will take now, and says whether that was all. */
  public boolean flush() throws IOException {
    ByteBuffer output = session.output();
    if (output.position() > 0) {
      channel.write(output.flip());
      output.compact();
    }
    return output.position() == 0;
  }

  /**
   * Hangs up, and waits until the given time for the peer to do so too. Closing at once would reset
   * the connection at its next acknowledgement, and the data that it had not read would be lost.
   */
  public void hangUp(long until) throws IOException {
    channel.shutdownOutput();
    try {
      while (now() < until && channel.read(input.clear()) >= 0) {
        selector.select(ready -> {}, 100);
      }
    } catch (ClosedSelectorException e) {
      throw new IOException("the connection was closed", e);
    }
  }

  public void wake() {
    selector.wakeup();
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      selector.close();
    }
  }
}
