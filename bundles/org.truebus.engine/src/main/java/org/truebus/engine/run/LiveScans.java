package org.truebus.engine.run;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.internal.live.Addresses;
import org.truebus.engine.internal.live.Inbox;
import org.truebus.engine.internal.live.Link;
import org.truebus.engine.internal.live.Subscriber;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Source;

/**
 * The scans of live sources: one at each whole multiple of the interval, by this computer's clock.
 * A caller that falls behind gets the newest. They end when this is closed, which any thread may
 * do. {@code TrueBus.openLive} opens one on the installed sources.
 */
public final class LiveScans implements ScanSource {
  /** Sources have at least this many seconds to connect and to report before the first scan. */
  private static final double START_UP = 5;

  private static final double SHORTEST_INTERVAL = 0.001;

  private final Cadence cadence;
  private final Consumer<String> warnings;
  private final Inbox inbox;
  private final DateTimeFormatter labels;
  private final List<Link> links = new ArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private double previous = Double.NaN;
  private volatile long skipped;

  /**
   * How a source is doing.
   *
   * @param problem why it is not connected; empty while it is, and before the first attempt ends
   */
  public record SourceState(String name, boolean connected, String problem) {}

  /**
   * Starts to connect, and does not wait for it.
   *
   * @param uris by the names that the meters' addresses use
   * @param sources gives a new source for a URI scheme
   * @param warnings is also called from the sources' threads
   * @throws RefusalException if the URIs, the addresses or the cadence cannot work
   */
  public LiveScans(
      MeterTable meters,
      Map<String, URI> uris,
      Function<String, Source> sources,
      Cadence cadence,
      Consumer<String> warnings) {
    if (cadence.interval() < SHORTEST_INTERVAL) {
      throw new RefusalException("live sources need --interval SECONDS, of 0.001 or more");
    }
    if (cadence.maxAge() <= 0) {
      throw new RefusalException("with a --max-age of 0, no live reading would ever count");
    }
    this.cadence = cadence;
    this.warnings = warnings;
    // Of one width, so that they sort as text.
    int digits = cadence.interval() % 1 == 0 ? 0 : 3;
    labels = new DateTimeFormatterBuilder().appendInstant(digits).toFormatter(Locale.ROOT);
    Addresses addresses = new Addresses(meters, uris.keySet(), warnings);
    inbox = new Inbox(meters, addresses, cadence, warnings);
    uris.forEach(
        (name, uri) ->
            links.add(
                new Link(
                    Subscriber.of(name, uri, addresses.points(name), sources), inbox, warnings)));
    links.forEach(Link::start);
  }

  /**
   * Waits for the next scan; empty once this is closed. The first also waits a little for every
   * point to report.
   *
   * @throws RefusalException if a source refuses its URI or its points before the first scan
   */
  @Override
  public Optional<Scan> next() throws IOException {
    try {
      if (Double.isNaN(previous)) {
        awaitFirstReadings();
        previous = cadence.due(Inbox.now()) - cadence.interval();
      }
      return awaitTick() ? Optional.of(newest()) : Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private void awaitFirstReadings() throws InterruptedException {
    long patience = (long) (1e9 * Math.max(START_UP, cadence.interval()));
    long start = System.nanoTime();
    while (!closed.await(10, TimeUnit.MILLISECONDS)) {
      links.forEach(Link::throwIfRefused);
      if (inbox.hasHeardAll()) {
        return;
      }
      if (System.nanoTime() - start > patience) {
        inbox.warnOfSilence();
        return;
      }
    }
  }

  /** False if this was closed meanwhile. */
  private boolean awaitTick() throws InterruptedException {
    while (closed.getCount() > 0) {
      double now = Inbox.now();
      if (now < previous - cadence.interval()) {
        warnings.accept("the clock was set back, so the readings so far are dropped");
        inbox.forgetTimes();
        previous = cadence.due(now);
      }
      double wait = cadence.after(previous) - now;
      if (wait <= 0) {
        return true;
      }
      closed.await((long) Math.ceil(1e6 * wait), TimeUnit.MICROSECONDS);
    }
    return false;
  }

  private Scan newest() {
    double due = cadence.after(previous);
    long missed = Math.max(0, (long) ((Inbox.now() - due) / cadence.interval()));
    skipped += missed;
    previous = due + missed * cadence.interval();
    Instant time = Instant.EPOCH.plus(Math.round(previous * 1e3), ChronoUnit.MILLIS);
    return inbox.scan(labels.format(time), previous);
  }

  /** The state of each source now, in the order in which they were given. */
  public List<SourceState> sources() {
    List<SourceState> states = new ArrayList<>();
    for (Link link : links) {
      Link.State state = link.state();
      states.add(new SourceState(link.name(), state.connected(), state.problem()));
    }
    return states;
  }

  /** How many scans fell due, and were passed over, while the caller was busy. */
  public long skipped() {
    return skipped;
  }

  @Override
  public void close() {
    closed.countDown();
    links.forEach(Link::stop);
  }
}
