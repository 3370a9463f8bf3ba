package org.truebus.replay.internal.iec104;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.source.iec104.internal.wire.Link;
import org.truebus.source.iec104.internal.wire.Session;

/** One client, and the ASDUs that wait for room in its window. */
final class Peer {
  private final Link link;
  private final Queue<byte[]> waiting = new ArrayDeque<>();
  private final CountDownLatch ended = new CountDownLatch(1);
  private Optional<Frame> shown = Optional.empty();
  private volatile boolean started;
  private volatile boolean overrun;
  private volatile long endAt = Session.NEVER;

  Peer(Link link) {
    this.link = link;
  }

  /** Works the connection until it ends. */
  void serve(Session.Receiver requests) throws IOException {
    try (link) {
      while (Link.now() < endAt) {
        // Asked first: all that was offered before the end is then in the queue.
        boolean ending = endAt != Session.NEVER;
        boolean sentAll = sendWaiting() || !started;
        if (ending && sentAll && link.flush()) {
          link.hangUp(endAt);
          return;
        }
        link.exchange(endAt, requests);
        started = link.session().isStarted();
        if (overrun) {
          throw new IOException("it fell too far behind, and was dropped");
        }
      }
    } finally {
      ended.countDown();
    }
  }

  private synchronized boolean sendWaiting() {
    while (!waiting.isEmpty() && link.session().canSend()) {
      link.session().send(waiting.remove(), Link.now());
    }
    return waiting.isEmpty();
  }

  /** Queues ASDUs, or drops the client if more than so many would then be waiting. */
  synchronized void offer(List<byte[]> asdus, int limit) {
    overrun |= waiting.size() + asdus.size() > limit;
    if (!overrun) {
      waiting.addAll(asdus);
    }
    link.wake();
  }

  /** Notes the frame that it is being sent, and gives the one before. */
  Optional<Frame> shown(Frame frame) {
    Optional<Frame> before = shown;
    shown = Optional.of(frame);
    return before;
  }

  boolean isStarted() {
    return started;
  }

  synchronized boolean isBehind() {
    return started && !waiting.isEmpty();
  }

  /** Hangs up when all has been sent, or at the given time. */
  void finish(long until) {
    endAt = until;
    link.wake();
  }

  void awaitEnd() {
    try {
      ended.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
