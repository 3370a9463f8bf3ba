package org.truebus.workbench.internal.session;

import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.swt.widgets.Display;
import org.truebus.workbench.internal.job.Activity;
import org.truebus.workbench.internal.run.Computations;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.service.Alarm;
import org.truebus.workbench.internal.service.Alarms;
import org.truebus.workbench.internal.service.Condition;
import org.truebus.workbench.internal.service.Endpoint;
import org.truebus.workbench.internal.service.Feed;
import org.truebus.workbench.internal.service.Scans;
import org.truebus.workbench.internal.service.Scans.Stored;
import org.truebus.workbench.internal.service.Service;
import org.truebus.workbench.internal.session.Session.Change;

/**
 * A session's connection to a service. Its recent scans are shown as an ordinary series, which is
 * replaced as results come. Showing any other scan or run pauses that. For the window's thread
 * only.
 */
public final class Live {
  private static final int MOST_SCANS = 300;
  private static final int LEAST_MILLIS_BETWEEN_PICTURES = 200;

  private final Session session;
  private final Service service;
  private final Snapshot snapshot;
  private final Feed feed;
  private final Display display = Display.getCurrent();
  private final Activity fetching = new Activity(this::changed);
  private final AtomicBoolean woken = new AtomicBoolean();
  private final Consumer<Change> watcher = this::watch;
  private Scans shown;
  private Optional<Outcome> outcome = Optional.empty();
  private boolean following = true;
  private boolean closed;
  private String remark = "";
  private long nextPicture = System.nanoTime();

  private Live(Session session, Service service, Snapshot snapshot) {
    this.session = session;
    this.service = service;
    this.snapshot = snapshot;
    // During a pause there are two such series: the one on show, and the newest.
    long fitting = Computations.room() / 4 / Math.max(1, service.rows());
    feed = new Feed(service, (int) Math.max(2, Math.min(MOST_SCANS, fitting)), this::wake);
    shown = feed.recent();
  }

  /** Starts to follow a service that runs the network of the snapshot. */
  public static void connect(Session session, Service service, Snapshot snapshot) {
    session.activity().cancel();
    session.useLive(Optional.empty());
    session.show(Optional.empty());
    Live live = new Live(session, service, snapshot);
    session.useLive(Optional.of(live));
    session.addListener(live.watcher);
    live.feed.start();
  }

  /** Ends the connection, and keeps the scans on show as a run. */
  public void disconnect() {
    outcome.ifPresent(last -> session.runs().keep("Service " + service.endpoint().name(), last));
    session.useLive(Optional.empty());
    session.showScan(session.scan());
  }

  void close() {
    closed = true;
    feed.close();
    fetching.cancel();
    session.removeListener(watcher);
  }

  public Endpoint endpoint() {
    return service.endpoint();
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public Condition condition() {
    return feed.condition();
  }

  public Alarms alarms() {
    return feed.alarms();
  }

  public void acknowledge(Collection<Alarm> seen) {
    alarms().acknowledge(seen);
    changed();
  }

  /** Whether each new result is shown. */
  public boolean isFollowing() {
    return following;
  }

  /** The service's scan that is on show, unless something else is. */
  public Optional<Stored> onShow() {
    boolean ours = outcome.isPresent() && session.outcome().orElse(null) == outcome.get();
    return ours ? Optional.of(shown.at(session.scan())) : Optional.empty();
  }

  /** What became of the last request for a stored scan, unless that scan is on show. */
  public String remark() {
    return fetching.title().map(title -> title + "…").orElse(remark);
  }

  public void pauseOrResume() {
    fetching.cancel();
    remark = "";
    following = !following;
    if (following) {
      showNewest();
    }
    changed();
  }

  /** Shows the scan before or after the one on show, from memory or from the service's history. */
  public void step(boolean later) {
    if (onShow().isEmpty() || fetching.title().isPresent()) {
      return;
    }
    long id = onShow().get().id();
    long next = later ? id + 1 : id - 1;
    Scans known = shown;
    Scans recent = feed.recent();
    visit(
        known.get(next).or(() -> recent.get(next)),
        progress ->
            service
                .beside(id, later)
                .or(() -> known.beside(id, later))
                .or(() -> recent.beside(id, later)),
        known::with,
        later ? "This is the newest scan." : "The service keeps no earlier scan.");
  }

  public void goTo(long id) {
    visit(
        feed.recent().get(id),
        progress -> service.scan(id),
        this::around,
        "The service no longer keeps that scan.");
  }

  /** Shows the first scan at or after a time. */
  public void goTo(Instant time) {
    visit(
        Optional.empty(),
        progress -> service.from(time),
        this::around,
        "The service has no scan from that time on.");
  }

  private Scans around(Stored scan) {
    return Stream.of(feed.recent(), shown)
        .filter(scans -> scans.get(scan.id()).isPresent())
        .findFirst()
        .orElse(shown.only(scan))
        .with(scan);
  }

  private void visit(
      Optional<Stored> held,
      Activity.Task<Optional<Stored>> stored,
      Function<Stored, Scans> series,
      String ifNone) {
    fetching.cancel();
    following = false;
    remark = "";
    if (held.isPresent()) {
      show(series.apply(held.get()), held.get());
      changed();
      return;
    }
    fetching.<Runnable>start(
        "Fetching a scan",
        progress -> {
          try {
            Optional<Stored> found = stored.run(progress);
            return () ->
                found.ifPresentOrElse(
                    scan -> show(series.apply(scan), scan), () -> remark = ifNone);
          } catch (IOException e) {
            return () -> remark = "The service did not give that scan: " + Endpoint.cause(e) + ".";
          }
        },
        ending -> {
          ending.run();
          changed();
        });
  }

  private void showNewest() {
    Scans recent = feed.recent();
    recent
        .newest()
        .filter(scan -> recent != shown || !isOnShow(scan))
        .ifPresent(scan -> show(recent, scan));
  }

  private boolean isOnShow(Stored scan) {
    return onShow().filter(it -> it.result() == scan.result()).isPresent();
  }

  private void show(Scans scans, Stored scan) {
    shown = scans;
    outcome = Optional.of(Outcome.of(snapshot, scans.results()));
    session.show(outcome, scans.indexOf(scan.id()));
  }

  /** The slider, a plot or a run has chosen what is on show. */
  private void watch(Change change) {
    if (change == Change.RESULTS) {
      remark = "";
      following &= shown.newest().filter(this::isOnShow).isPresent();
      changed();
    }
  }

  /** Called on the feed's threads. However many results come meanwhile, one picture is drawn. */
  private void wake() {
    if (!woken.getAndSet(true)) {
      display.asyncExec(
          () -> {
            long wait = TimeUnit.NANOSECONDS.toMillis(nextPicture - System.nanoTime());
            display.timerExec((int) Math.max(0, wait), this::refresh);
          });
    }
  }

  private void refresh() {
    woken.set(false);
    if (closed) {
      return;
    }
    long start = System.nanoTime();
    Scans before = shown;
    if (following) {
      showNewest();
    }
    changed();
    if (shown != before) {
      // This runs after the views have followed. The user gets at least as much time as they took.
      display.asyncExec(
          () -> {
            long now = System.nanoTime();
            nextPicture =
                now
                    + Math.max(
                        now - start, TimeUnit.MILLISECONDS.toNanos(LEAST_MILLIS_BETWEEN_PICTURES));
          });
    }
  }

  private void changed() {
    if (!closed) {
      session.liveChanged();
    }
  }
}
