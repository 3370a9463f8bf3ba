package org.truebus.service.internal.http;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * The threads that serve requests, and the limits on what clients can hold.
 *
 * <p>The JDK's server reads a request and writes its answer on these threads, without any time
 * limit. So each visit says when it is waiting for its client, and one that waits too long, or is
 * in the way of a new one, is dismissed. That interrupts its thread, which closes its socket.
 */
final class Attendants implements Executor {
  private final Server.Limits limits;
  private final ExecutorService threads = Executors.newCachedThreadPool(named("http"));
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(named("http-watchdog"));
  private final List<Visit> visits = new ArrayList<>();
  private final ThreadLocal<Visit> current = new ThreadLocal<>();
  private long dismissed;

  /** One request, from its first byte to the last of its answer. */
  private static final class Visit {
    Thread thread;
    boolean waiting = true;
    long since = System.nanoTime();
    Body body;
    long bodySince;
  }

  Attendants(Server.Limits limits) {
    this.limits = limits;
    long period = limits.patience().toNanos() / 10;
    watchdog.scheduleWithFixedDelay(this::dismissOverdue, period, period, TimeUnit.NANOSECONDS);
  }

  private static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  @Override
  public synchronized void execute(Runnable exchange) {
    if (visits.size() >= limits.requests()) {
      dismiss(
          visits.stream()
              .filter(visit -> visit.waiting)
              .min(Comparator.comparingLong(visit -> visit.since))
              .orElseThrow(RejectedExecutionException::new));
    }
    Visit visit = new Visit();
    threads.execute(() -> attend(visit, exchange));
    visits.add(visit);
  }

  private void attend(Visit visit, Runnable exchange) {
    synchronized (this) {
      visit.thread = Thread.currentThread();
      if (!visits.contains(visit)) {
        visit.thread.interrupt(); // It was dismissed before it began.
      }
    }
    current.set(visit);
    try {
      exchange.run();
    } finally {
      current.remove();
      synchronized (this) {
        visits.remove(visit);
        notifyAll();
      }
    }
  }

  /** The calling thread is at work, or waits for something other than its client. */
  synchronized void working() {
    current.get().waiting = false;
    current.get().body = null;
  }

  /** The calling thread waits for its client, from now. */
  synchronized void waiting() {
    current.get().waiting = true;
    current.get().since = System.nanoTime();
  }

  /** The calling thread keeps a body in memory. If too much is kept, the slowest clients go. */
  synchronized void holding(Body body) {
    current.get().body = body;
    current.get().bodySince = System.nanoTime();
    List<Visit> others =
        visits.stream()
            .filter(visit -> visit.body != null && visit.body != body)
            .sorted(Comparator.comparingLong(visit -> visit.bodySince))
            .toList();
    for (int k = 0; k < others.size() && heldBytes() > limits.bytes(); k++) {
      dismiss(others.get(k));
    }
  }

  synchronized long heldBytes() {
    return visits.stream()
        .map(visit -> visit.body)
        .filter(Objects::nonNull)
        .distinct()
        .mapToLong(Body::size)
        .sum();
  }

  private synchronized void dismissOverdue() {
    long earliest = System.nanoTime() - limits.patience().toNanos();
    visits.stream().filter(it -> it.waiting && it.since < earliest).toList().forEach(this::dismiss);
  }

  private void dismiss(Visit visit) {
    visits.remove(visit);
    dismissed++;
    if (visit.thread != null) {
      visit.thread.interrupt();
    }
  }

  synchronized int active() {
    return visits.size();
  }

  synchronized long dismissed() {
    return dismissed;
  }

  /** Gives the answers that are under way a little time to end. */
  synchronized void stop(Duration grace) {
    long end = System.nanoTime() + grace.toNanos();
    try {
      while (!visits.isEmpty() && System.nanoTime() < end) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    watchdog.shutdownNow();
    threads.shutdownNow();
  }
}
