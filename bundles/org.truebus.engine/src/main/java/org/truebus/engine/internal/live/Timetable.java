package org.truebus.engine.internal.live;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.truebus.engine.internal.live.Aligner.Snapshot;
import org.truebus.engine.internal.live.FrameStream.Part;
import org.truebus.engine.internal.live.FrameStream.Rows;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Frame;
import org.truebus.io.feed.Reading;

/**
 * The schedule of sources that are live. A scan falls due at each multiple of the interval, and
 * after a switching. While phasor frames come, it is made of the next instant that they bring;
 * otherwise it is made at once. Other readings age by this computer's clock.
 */
public final class Timetable implements Schedule {
  /** Sources have at least this many seconds to connect and to report before the first scan. */
  private static final double START_UP = 5;

  /** Scans go on without phasors once these are overdue by this many seconds. */
  private static final double HICCUP = 1;

  /** In seconds. A clock that is further behind than this is not a backlog that will catch up. */
  private static final double LONGEST_BACKLOG = 60;

  /** Labels show milliseconds, and no two may be equal. */
  private static final double LEAST_GAP = 0.002;

  private final List<Feed> feeds;
  private final Inbox inbox;
  private final Timing timing;
  private final Cadence cadence;
  private final Consumer<String> warnings;
  private final Switchings switchings;
  private final Set<Feed> stale = new HashSet<>();
  private CommonClock clock;
  private Aligner aligner;

  // By this computer's clock.
  private double lastSeen = Timing.LONG_AGO;
  private double startBy = Timing.NEVER;
  private double behindSince = Timing.NEVER;

  // By the common clock.
  private double due = Timing.NEVER;
  private double lastScan = Timing.LONG_AGO;
  private double phasorsUntil = Timing.LONG_AGO;

  private Optional<Made> ready = Optional.empty();
  private long arrivalNanos = System.nanoTime();
  private boolean started;
  private boolean taken;
  private long skipped;

  public Timetable(List<Feed> feeds, Inbox inbox, Timing timing, Consumer<String> warnings) {
    this.feeds = feeds;
    this.inbox = inbox;
    this.timing = timing;
    this.cadence = timing.cadence();
    this.warnings = warnings;
    switchings = new Switchings(timing.settle(), this::warnOfChatter);
    forgetStreams();
  }

  private void forgetStreams() {
    clock = new CommonClock(feeds.stream().allMatch(Feed::isSynchronized));
    aligner = new Aligner(feeds, timing.maxWait(), inbox, clock, warnings);
  }

  private void warnOfChatter(int tag) {
    warnings.accept(
        "status %s chatters, so its changes wait for the regular scans until it rests"
            .formatted(ProblemLog.quote(inbox.id(tag))));
  }

  @Override
  public int offer(Feed feed, List<Reading> message, int from, double now) {
    watchComputer(now);
    if (feed.isSynchronized()) {
      aligner.observe(feed, Frame.of(message), now).ifPresent(part -> take(part, now));
    } else {
      message.forEach(reading -> take(feed, reading, now));
      arrivalNanos = System.nanoTime();
    }
    if (!started && inbox.hasHeardAll()) {
      start(now);
    }
    if (feed.isSynchronized()) {
      closeInstants(now);
    }
    return message.size();
  }

  private void take(Feed feed, Reading reading, double now) {
    // A time in the future would never age, and would shut out the readings that follow it.
    double time = Math.min(Timing.seconds(reading.time()), now);
    for (int tag : feed.tags(reading.point())) {
      inbox.hear(tag);
      if (inbox.isMeter(tag) && !cadence.isFresh(time, now) && stale.add(feed)) {
        warnings.accept(
            "source '%s': a reading of %s is older than --max-age on arrival, and unused; check"
                    .formatted(feed.name(), reading.time())
                + " its clock");
      }
      if (inbox.take(tag, time, reading.value(), reading.quality())) {
        switched(tag, now);
      }
    }
  }

  private void take(Part part, double now) {
    watchCommonClock(now);
    // A breaker's position is worth having even from a stream whose phasors are not.
    if (!aligner.admit(part, now)
        && !part.stream().hasPassed(Timing.seconds(part.frame().time()) + LEAST_GAP)) {
      takeIndications(part, now);
    }
  }

  private void takeIndications(Part part, double now) {
    Rows rows = part.indications();
    for (int k = 0; k < rows.tags().length; k++) {
      int index = rows.indices()[k];
      if (inbox.take(rows.tags()[k], now, part.frame().value(index), part.frame().quality(index))) {
        switched(rows.tags()[k], now);
      }
    }
  }

  private void switched(int tag, double now) {
    if (started && timing.onChange()) {
      switchings.changed(tag, now);
    }
  }

  private void start(double now) {
    started = true;
    due = cadence.due(clock.at(now) - Timing.SAME_INSTANT);
    boolean hasPhasors = feeds.stream().anyMatch(Feed::isSynchronized);
    phasorsUntil = hasPhasors ? clock.at(now) + timing.maxWait() + HICCUP : Timing.LONG_AGO;
  }

  private void watchComputer(double now) {
    if (now < lastSeen - cadence.interval()) {
      warnings.accept("the clock was set back, so the readings so far are dropped");
      inbox.forgetTimes();
      switchings.clear();
      forgetStreams();
      rewind(now);
    }
    lastSeen = now;
  }

  private void watchCommonClock(double now) {
    double behind = Math.max(lastScan, aligner.closed()) - clock.at(now);
    behindSince = behind > timing.maxWait() ? Math.min(behindSince, now) : Timing.NEVER;
    if (behind > LONGEST_BACKLOG || now - behindSince > HICCUP) {
      if (taken) {
        warnings.accept("the phasors' time went back to " + Timing.instant(clock.at(now)));
      }
      rewind(now);
    }
  }

  private void rewind(double now) {
    aligner.rewind();
    ready = Optional.empty();
    lastScan = Timing.LONG_AGO;
    behindSince = Timing.NEVER;
    startBy = Timing.NEVER;
    if (started) {
      start(now);
    }
  }

  private void closeInstants(double now) {
    for (Optional<Snapshot> it = aligner.close(now); it.isPresent(); it = aligner.close(now)) {
      Snapshot snapshot = it.get();
      snapshot.parts().forEach(part -> takeIndications(part, now));
      if (snapshot.quorate()) {
        consider(snapshot, now);
      }
    }
  }

  private void consider(Snapshot snapshot, double now) {
    double instant = snapshot.instant();
    double period = snapshot.parts().get(0).stream().period();
    phasorsUntil = instant + period + timing.maxWait() + HICCUP;
    boolean regular = instant >= due - Timing.SAME_INSTANT;
    boolean switched = now >= switchings.due() && instant >= lastScan + LEAST_GAP;
    if (!regular && !switched) {
      return;
    }
    for (Part part : snapshot.parts()) {
      Rows rows = part.meters();
      Frame frame = part.frame();
      for (int k = 0; k < rows.tags().length; k++) {
        int index = rows.indices()[k];
        inbox.takePhasor(rows.tags()[k], now, frame.value(index), frame.quality(index));
      }
    }
    skipped += ready.isPresent() && taken ? 1 : 0;
    long arrival = snapshot.parts().get(snapshot.parts().size() - 1).frame().arrivalNanos();
    ready = Optional.of(make(instant, now, arrival, switched));
  }

  private Made make(double instant, double time, long arrival, boolean switched) {
    lastScan = instant;
    due = Math.max(due, cadence.due(instant + 2 * Timing.SAME_INSTANT));
    if (switched) {
      switchings.clear();
    }
    return new Made(inbox.scan(instant, time), arrival, switched);
  }

  @Override
  public Optional<Made> poll(double now) {
    watchComputer(now);
    if (!started) {
      startBy = Math.min(startBy, now + Math.max(START_UP, cadence.interval()));
      if (now >= startBy) {
        inbox.warnOfSilence();
        start(now);
      }
    }
    closeInstants(now);
    Optional<Made> made = ready.isPresent() || now < withoutPhasors() ? ready : tick(now);
    ready = Optional.empty();
    taken |= made.isPresent();
    return made;
  }

  /** When, by this computer's clock, a scan is to be made without waiting for a frame. */
  private double withoutPhasors() {
    double switching = Math.max(switchings.due(), clock.when(lastScan + LEAST_GAP));
    return Math.max(clock.when(phasorsUntil), Math.min(clock.when(due), switching));
  }

  private Optional<Made> tick(double now) {
    double time = clock.at(now);
    double newest = cadence.due(time + Timing.SAME_INSTANT) - cadence.interval();
    long missed = Math.round((newest - Math.max(due, phasorsUntil)) / cadence.interval());
    skipped += taken ? Math.max(0, missed) : 0;
    boolean switched = now >= switchings.due();
    double instant = switched ? Math.max(newest, Math.floor(time * 1e3) / 1e3) : newest;
    return Optional.of(make(instant, clock.when(instant), arrivalNanos, switched));
  }

  @Override
  public double nextPoll() {
    return ready.isPresent()
        ? Timing.LONG_AGO
        : Math.min(clock.when(aligner.deadline()), started ? withoutPhasors() : startBy);
  }

  @Override
  public long skipped() {
    return skipped;
  }
}
