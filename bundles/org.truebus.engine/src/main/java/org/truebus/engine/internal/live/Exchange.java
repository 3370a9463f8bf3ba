package org.truebus.engine.internal.live;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.truebus.core.meter.Scan;
import org.truebus.io.feed.Reading;

/** Where the sources' threads meet the one that takes the scans. All the waiting is done here. */
public final class Exchange {
  /** In seconds. A refusal, or a clock that was set, is noticed this soon. */
  private static final double LONGEST_SLEEP = 0.05;

  private final Schedule schedule;
  private final Lock lock = new ReentrantLock();
  private final Condition scanDue = lock.newCondition();
  private final Condition scanTaken = lock.newCondition();
  private double asleepUntil = Timing.LONG_AGO;
  private boolean closed;
  private volatile Tally tally = new Tally(0, 0, System.nanoTime());

  /** The scans that were taken, and the arrival of the last one's last message. */
  public record Tally(long scans, long onChange, long arrivalNanos) {}

  public Exchange(Schedule schedule) {
    this.schedule = schedule;
  }

  private static double now() {
    return Timing.seconds(Instant.now());
  }

  /** Returns once the schedule has taken all of a message, which holds a recording back. */
  void deliver(Feed feed, List<Reading> message) {
    lock.lock();
    try {
      feed.countMessage(message.size(), now());
      int taken = 0;
      while (taken < message.size() && !closed) {
        taken = schedule.offer(feed, message, taken, now());
        wakeIfSooner();
        if (taken < message.size()) {
          scanTaken.awaitUninterruptibly();
        }
      }
    } finally {
      lock.unlock();
    }
  }

  void lost(Feed feed) {
    lock.lock();
    try {
      feed.countFailure();
      schedule.lost(feed);
      wakeIfSooner();
    } finally {
      lock.unlock();
    }
  }

  private void wakeIfSooner() {
    if (schedule.nextPoll() < asleepUntil) {
      scanDue.signal();
    }
  }

  /**
   * Waits for a scan; empty once this is closed, or the thread is interrupted.
   *
   * @param beforeFirst is run again and again until there has been a scan, and may throw
   */
  public Optional<Scan> next(Runnable beforeFirst) {
    lock.lock();
    try {
      while (!closed) {
        if (tally.scans() == 0) {
          beforeFirst.run();
        }
        double now = now();
        Optional<Schedule.Made> made = schedule.poll(now);
        scanTaken.signalAll();
        if (made.isPresent()) {
          long onChange = tally.onChange() + (made.get().onChange() ? 1 : 0);
          tally = new Tally(tally.scans() + 1, onChange, made.get().arrivalNanos());
          return Optional.of(made.get().scan());
        }
        asleepUntil = Math.min(schedule.nextPoll(), now + LONGEST_SLEEP);
        scanDue.awaitNanos(Math.max(1000, (long) (1e9 * (asleepUntil - now))));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      asleepUntil = Timing.LONG_AGO;
      lock.unlock();
    }
    return Optional.empty();
  }

  public Tally tally() {
    return tally;
  }

  public long skipped() {
    return locked(schedule::skipped);
  }

  Feed.Counts counts(Feed feed) {
    return locked(feed::counts);
  }

  private <T> T locked(Supplier<T> query) {
    lock.lock();
    try {
      return query.get();
    } finally {
      lock.unlock();
    }
  }

  public void close() {
    lock.lock();
    try {
      closed = true;
      scanDue.signalAll();
      scanTaken.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
