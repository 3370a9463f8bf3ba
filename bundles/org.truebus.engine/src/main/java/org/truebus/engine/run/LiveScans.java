package org.truebus.engine.run;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.internal.live.Addresses;
import org.truebus.engine.internal.live.Exchange;
import org.truebus.engine.internal.live.Feed;
import org.truebus.engine.internal.live.Inbox;
import org.truebus.engine.internal.live.Link;
import org.truebus.engine.internal.live.Recording;
import org.truebus.engine.internal.live.Subscriber;
import org.truebus.engine.internal.live.Timetable;
import org.truebus.engine.internal.live.Timing;
import org.truebus.io.MeterTable;
import org.truebus.io.ReadOptions;
import org.truebus.io.ScanSource;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;

/**
 * The scans of live sources: one at each whole multiple of the interval, by the time stamps of
 * phasor frames while they come, and otherwise by this computer's clock. A caller that falls behind
 * gets the newest. {@link LiveOptions} add scans at switchings, or follow a recording's own times.
 *
 * <p>One thread takes the scans; any may ask how they are going, or end them by closing this.
 * {@code TrueBus.openLive} opens one on the installed sources.
 */
public final class LiveScans implements ScanSource {
  /** Beside phasors, three intervals would be too short a life for a SCADA reading. */
  private static final double AGE_BESIDE_PHASORS = 10;

  private static final double WAIT_FOR_FRAME = 0.1;
  private static final double WAIT_FOR_RECORDING = 10;
  private static final Option<Double> WAIT =
      Option.number(LiveOptions.WAIT.key(), 1, 0.001, 3600, "");

  private final Exchange exchange;
  private final List<Link> links = new ArrayList<>();

  /**
   * How a source is doing.
   *
   * @param problem why it is not connected; empty while it is, and before the first attempt ends
   */
  public record SourceState(String name, boolean connected, String problem) {}

  /**
   * What a source has delivered so far.
   *
   * @param lateFrames dropped, since their scan had been made or their clock is behind the others'
   * @param earlyFrames dropped, since their clock is ahead of the others'
   * @param failures connections that were lost, or could not be made
   * @param lastMessage when it came, by this computer's clock
   */
  public record SourceCounts(
      String name,
      long messages,
      long readings,
      long lateFrames,
      long earlyFrames,
      long failures,
      Optional<Instant> lastMessage) {}

  /**
   * How the scans are going.
   *
   * @param scans those that {@link #next} has returned
   * @param onChange those of them that a change of status brought about
   * @param arrivalNanos {@link System#nanoTime} when the last frame or message of the scan that was
   *     returned last came
   */
  public record Progress(long scans, long skipped, long onChange, long arrivalNanos) {}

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
    this(meters, uris, sources, Settings.DEFAULTS, shortestAge -> cadence, warnings);
  }

  /**
   * As the other constructor, with options.
   *
   * @param settings of {@link ReadOptions#INTERVAL}, {@link ReadOptions#MAX_AGE} and the {@link
   *     LiveOptions}
   */
  public LiveScans(
      MeterTable meters,
      Map<String, URI> uris,
      Function<String, Source> sources,
      Settings settings,
      Consumer<String> warnings) {
    this(meters, uris, sources, settings, age -> Cadence.of(settings, age), warnings);
  }

  private LiveScans(
      MeterTable meters,
      Map<String, URI> uris,
      Function<String, Source> sources,
      Settings settings,
      Function<Double, Cadence> cadenceForAge,
      Consumer<String> warnings) {
    Timing timing = timing(settings, cadenceForAge.apply(0.0));
    Addresses addresses = new Addresses(meters, uris.keySet(), warnings);
    Map<String, Source> found = new HashMap<>();
    uris.forEach((name, uri) -> found.put(name, Subscriber.find(name, uri, sources)));
    List<Feed> feeds =
        uris.keySet().stream()
            .map(name -> new Feed(name, found.get(name).isSynchronized(), addresses))
            .toList();
    if (feeds.stream().anyMatch(Feed::isSynchronized)) {
      timing = timing.forPhasors(cadenceForAge.apply(AGE_BESIDE_PHASORS));
    }
    Inbox inbox = new Inbox(meters, addresses, timing, warnings);
    exchange =
        new Exchange(
            timing.recorded()
                ? new Recording(feeds, inbox, timing, warnings)
                : new Timetable(feeds, inbox, timing, warnings));
    OptionalDouble maxAge =
        timing.recorded() ? OptionalDouble.empty() : OptionalDouble.of(timing.cadence().maxAge());
    for (Feed feed : feeds) {
      String name = feed.name();
      Subscription subscription =
          addresses
              .subscription(name, uris.get(name), maxAge)
              .withWarnings(text -> warnings.accept("source '" + name + "': " + text));
      links.add(
          new Link(new Subscriber(name, found.get(name), subscription), feed, exchange, warnings));
    }
    links.forEach(Link::start);
  }

  private static Timing timing(Settings settings, Cadence cadence) {
    boolean recorded = settings.get(LiveOptions.RECORDED);
    String wait = settings.get(LiveOptions.WAIT);
    double usual = recorded ? WAIT_FOR_RECORDING : WAIT_FOR_FRAME;
    return new Timing(
        cadence,
        ReadOptions.AUTO.equalsIgnoreCase(wait) ? usual : WAIT.parse(wait),
        settings.get(LiveOptions.ON_CHANGE),
        settings.get(LiveOptions.SETTLE),
        recorded);
  }

  /**
   * Waits for the next scan; empty once this is closed. The first also waits a little for every
   * point to report.
   *
   * @throws RefusalException if a source refuses its URI or its points before the first scan
   */
  @Override
  public Optional<Scan> next() throws IOException {
    return exchange.next(() -> links.forEach(Link::throwIfRefused));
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

  /** The counters of each source, in the same order. */
  public List<SourceCounts> counts() {
    List<SourceCounts> all = new ArrayList<>();
    for (Link link : links) {
      Feed.Counts its = link.counts();
      all.add(
          new SourceCounts(
              link.name(),
              its.messages(),
              its.readings(),
              its.late(),
              its.early(),
              its.failures(),
              its.lastMessage()));
    }
    return all;
  }

  public Progress progress() {
    Exchange.Tally tally = exchange.tally();
    return new Progress(tally.scans(), skipped(), tally.onChange(), tally.arrivalNanos());
  }

  /** How many scans fell due, and were passed over, while the caller was busy. */
  public long skipped() {
    return exchange.skipped();
  }

  @Override
  public void close() {
    exchange.close();
    links.forEach(Link::stop);
  }
}
