package org.truebus.service.internal.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The most recent results. Readers help themselves, so none can hold up the estimator. */
public final class Board implements AutoCloseable {
  private static final int MOST_SCANS = 120;

  /** What a reading or a bus takes in a result, generously. */
  private static final int BYTES_OF_AN_ITEM = 300;

  /** A follower that is later than this is better served by the newest result than by the next. */
  private static final Duration LONGEST_LAG = Duration.ofSeconds(3);

  private final Deque<Publication> recent = new ArrayDeque<>();
  private final long capacity;
  private boolean closed;

  /** Keeps what a twentieth of the heap holds of results with so many readings and buses. */
  public Board(int items) {
    long fitting = Runtime.getRuntime().maxMemory() / 20 / BYTES_OF_AN_ITEM / Math.max(1, items);
    capacity = Math.max(2, Math.min(MOST_SCANS, fitting));
  }

  synchronized void post(Publication publication) {
    if (recent.size() == capacity) {
      recent.removeFirst();
    }
    recent.addLast(publication);
    notifyAll();
  }

  public synchronized Optional<Publication> latest() {
    return Optional.ofNullable(recent.peekLast());
  }

  /** Oldest first. */
  public synchronized List<Publication> recent() {
    return List.copyOf(recent);
  }

  public synchronized Optional<Publication> find(long id) {
    return recent.stream().filter(each -> each.id() == id).findAny();
  }

  /** Waits for the result that a follower should have after this one; empty if none comes. */
  public synchronized Optional<Publication> after(long id, Duration patience)
      throws InterruptedException {
    long end = System.nanoTime() + patience.toNanos();
    while (latest().filter(newest -> newest.id() > id).isEmpty()) {
      long left = end - System.nanoTime();
      if (closed || left <= 0) {
        return Optional.empty();
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return recent.stream()
        .filter(each -> each.id() > id)
        .findFirst()
        .filter(next -> next.age().compareTo(LONGEST_LAG) < 0)
        .or(this::latest);
  }

  public synchronized boolean isClosed() {
    return closed;
  }

  /** Tells the followers that no more results will come. */
  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
