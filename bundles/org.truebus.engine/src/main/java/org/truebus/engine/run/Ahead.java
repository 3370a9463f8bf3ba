package org.truebus.engine.run;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Makes each item of a series on a thread of its own, while the one before is in use. Messages,
 * items and a failure reach the user in the order in which they arose.
 *
 * <p>Handing over allocates nothing, so that a lack of memory is reported like any other failure.
 *
 * @param <T> the type of an item
 */
final class Ahead<T> {
  private static final int MAX_MESSAGES = 100;
  private static final ThreadLocal<Ahead<?>> CURRENT = new ThreadLocal<>();

  private final Thread thread;
  private final Deque<Runnable> messages = new ArrayDeque<>(MAX_MESSAGES);
  private Optional<T> ready = Optional.empty();
  private Throwable failure;
  private boolean ended;
  private boolean closed;

  /**
   * Gives the next item; empty at the end.
   *
   * @param <T> the type of an item
   */
  @FunctionalInterface
  interface Series<T> {
    Optional<T> next() throws IOException;
  }

  Ahead(String name, Series<T> series) {
    thread = new Thread(() -> make(series), name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Runs an action now or, on a thread that works ahead, when its user has caught up. */
  static void inTurn(Runnable message) {
    Ahead<?> ahead = CURRENT.get();
    if (ahead == null) {
      message.run();
    } else {
      ahead.post(message);
    }
  }

  private void make(Series<T> series) {
    try {
      CURRENT.set(this);
      boolean more = true;
      while (more) {
        more = handOver(series.next());
      }
      end(null);
    } catch (Throwable e) {
      end(e);
    }
  }

  /** Waits until the item is taken, and says whether to make another. */
  private synchronized boolean handOver(Optional<T> item) throws InterruptedException {
    if (item.isEmpty()) {
      return false;
    }
    ready = item;
    notifyAll();
    while (ready.isPresent() && !closed) {
      wait();
    }
    return !closed;
  }

  private synchronized void post(Runnable message) {
    try {
      while (messages.size() == MAX_MESSAGES && !closed) {
        wait();
      }
      if (!closed) {
        messages.add(message);
        notifyAll();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void end(Throwable cause) {
    failure = cause;
    ended = true;
    notifyAll();
  }

  /** The next item, after the messages that came before it; empty at the end, or once closed. */
  Optional<T> next() throws IOException {
    for (Runnable message = await(); message != null; message = await()) {
      inTurn(message);
    }
    return take();
  }

  /** Waits for news. Null means an item, or the end. */
  private synchronized Runnable await() throws InterruptedIOException {
    try {
      while (messages.isEmpty() && ready.isEmpty() && !ended && !closed) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a scan");
    }
    if (messages.size() == MAX_MESSAGES) {
      notifyAll();
    }
    return messages.poll();
  }

  private synchronized Optional<T> take() throws IOException {
    if (failure instanceof IOException e) {
      throw e;
    } else if (failure instanceof RuntimeException e) {
      throw e;
    } else if (failure instanceof Error e) {
      throw e;
    } else if (failure != null) {
      throw new IOException(failure);
    }
    Optional<T> item = ready;
    ready = Optional.empty();
    notifyAll();
    return item;
  }

  /** Wants no more items. The thread ends when it has made the present one. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** Waits for the thread to end. An interrupt does not cut that short, and is kept. */
  void join() {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
