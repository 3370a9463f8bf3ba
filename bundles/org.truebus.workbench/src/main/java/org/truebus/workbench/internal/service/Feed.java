package org.truebus.workbench.internal.service;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.truebus.core.plugin.Phrases;
import org.truebus.workbench.internal.service.Scans.Stored;

/**
 * Follows a service on two threads of its own, one for its results and one for its health, until it
 * is closed. Nothing queues up: a reader finds the newest results, the alarms and the condition
 * here.
 */
public final class Feed implements AutoCloseable {
  private static final long HEALTH_MILLIS = 1000;
  private static final long FIRST_RETRY_MILLIS = 250;
  private static final long LONGEST_RETRY_MILLIS = 8000;

  /** Results are stale after so many intervals and so many more seconds without a new one. */
  private static final int INTERVALS = 3;

  private static final double GRACE = 3;

  private final Service service;
  private final Runnable changed;
  private final Alarms alarms = new Alarms();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile Scans recent;
  private volatile Condition condition;
  private Optional<Health> health;
  private double interval;
  private long arrival = System.nanoTime();
  private int failures;
  private String cause = "";

  /**
   * Makes a feed that keeps so many results.
   *
   * @param changed is called on the feed's threads, and must not wait; never after {@link #close}
   */
  public Feed(Service service, int capacity, Runnable changed) {
    this.service = service;
    this.changed = changed;
    recent = new Scans(capacity);
    health = Optional.of(service.greeting());
    interval = service.greeting().interval();
    condition = new Condition(outage(), health);
  }

  public void start() {
    start("results", this::listen);
    start("health", this::watch);
  }

  private void start(String subject, Runnable work) {
    Thread thread = new Thread(work, "Service " + service.endpoint().name() + ": " + subject);
    thread.setDaemon(true);
    thread.start();
  }

  public Scans recent() {
    return recent;
  }

  public Condition condition() {
    return condition;
  }

  public Alarms alarms() {
    return alarms;
  }

  /** Does not wait: the threads end when the service next sends something, or fails to. */
  @Override
  public synchronized void close() {
    closed.countDown();
  }

  private boolean isOpen() {
    return closed.getCount() > 0;
  }

  private void listen() {
    int failed;
    do {
      String why = "";
      try {
        told(Optional.of(service.health()));
        service.listen(this::accept, this::heard, this::isOpen);
      } catch (IOException e) {
        why = Endpoint.cause(e);
      } catch (RuntimeException | OutOfMemoryError e) {
        why = "its result could not be taken in (" + e + ")";
      }
      failed = failed(why);
    } while (pause(retryMillis(failed)));
  }

  /** The wait doubles with each failure in a row. */
  private static long retryMillis(int failures) {
    return Math.min(LONGEST_RETRY_MILLIS, FIRST_RETRY_MILLIS << Math.min(failures - 1, 16));
  }

  private void watch() {
    while (pause(HEALTH_MILLIS)) {
      try {
        if (isConnected()) {
          told(Optional.of(service.health()));
        }
      } catch (IOException e) {
        told(Optional.empty()); // If it is down, the other thread says why.
      }
    }
  }

  /** False if the feed was closed. */
  private boolean pause(long millis) {
    try {
      return !closed.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void accept(Stored scan) {
    String time = scan.result().scan().time();
    Optional<Stored> last = recent.newest();
    // Each connection begins with the newest result, which may be one that we have.
    boolean isNew =
        last.filter(it -> it.id() == scan.id() && it.result().scan().time().equals(time)).isEmpty();
    if (isNew) {
      alarms.follow(scan.id(), scan.result());
      // A service without a history may count from the start again.
      recent =
          last.filter(it -> it.id() >= scan.id()).isPresent()
              ? recent.only(scan)
              : recent.with(scan);
    }
    synchronized (this) {
      arrival = isNew ? System.nanoTime() : arrival;
      heard();
    }
  }

  private synchronized void heard() {
    failures = 0;
    review();
  }

  private synchronized boolean isConnected() {
    return failures == 0;
  }

  private synchronized int failed(String why) {
    failures++;
    cause = why;
    health = Optional.empty();
    review();
    return failures;
  }

  private synchronized void told(Optional<Health> latest) {
    health = latest;
    interval = latest.map(Health::interval).orElse(interval);
    review();
  }

  private void review() {
    if (isOpen()) {
      condition = new Condition(outage(), health);
      alarms.follow(condition, Instant.now());
      changed.run();
    }
  }

  private Optional<String> outage() {
    // One broken stream is no outage: a service drops a client that has fallen behind.
    if (failures > 1) {
      return Optional.of("The service is lost: " + cause + ".");
    }
    double limit = INTERVALS * interval + GRACE;
    boolean silent =
        (System.nanoTime() - arrival) / 1e9 > limit
            || health.filter(it -> it.age() > limit).isPresent();
    return silent && recent.newest().isPresent()
        ? Optional.of("No new result has come for over " + Phrases.rounded(limit, 2) + " s.")
        : Optional.empty();
  }
}
