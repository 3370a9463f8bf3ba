package org.truebus.engine.internal.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.io.feed.Cadence;
import org.truebus.io.feed.Reading;

/**
 * The schedule of sources that play a recording, at any speed. Their time tags make the scans, as
 * those of a historian's export do. A source that has reached a later scan is held back until the
 * open one is complete and has been taken, so none is skipped and nothing is queued.
 */
public final class Recording implements Schedule {
  private final Inbox inbox;
  private final Cadence cadence;
  private final double maxWait;
  private final Consumer<String> warnings;
  private final Map<Feed, Player> players = new HashMap<>();

  /** The time of the scan that is being filled or, if none is, of the last one. */
  private double scan = Timing.LONG_AGO;

  private boolean open;
  private double phasorInstant = Timing.LONG_AGO;
  private long arrivalNanos;

  /** Where a source is in the recording. */
  private static final class Player {
    /** The scan for which it holds a reading back. */
    private double waitsFor = Timing.NEVER;

    /** Until when it is waited for, by this computer's clock; NaN until any source has spoken. */
    private double patience = Double.NaN;

    private int lateInARow;
    private boolean rewound;
    private boolean warned;

    boolean waits() {
      return waitsFor != Timing.NEVER;
    }
  }

  public Recording(List<Feed> feeds, Inbox inbox, Timing timing, Consumer<String> warnings) {
    this.inbox = inbox;
    this.cadence = timing.cadence();
    this.maxWait = timing.maxWait();
    this.warnings = warnings;
    feeds.forEach(feed -> players.put(feed, new Player()));
  }

  @Override
  public int offer(Feed feed, List<Reading> message, int from, double now) {
    for (Player other : players.values()) {
      other.patience = Double.isNaN(other.patience) ? now + maxWait : other.patience;
    }
    Player player = players.get(feed);
    if (player.waits()) {
      return from;
    }
    for (int index = from; index < message.size(); index++) {
      Reading reading = message.get(index);
      if (!reading.stamped()) {
        take(feed, reading, Timing.LONG_AGO, false);
      } else if (take(feed, player, reading)) {
        player.patience = now + maxWait;
        arrivalNanos = System.nanoTime();
      } else {
        return index;
      }
    }
    return message.size();
  }

  /** False if the reading must wait for a later scan. */
  private boolean take(Feed feed, Player player, Reading reading) {
    double time = Timing.seconds(reading.time());
    if (feed.isSynchronized()) {
      time = instant(time);
    }
    double due = cadence.due(time);
    player.lateInARow = due < scan ? player.lateInARow + 1 : 0;
    player.rewound = player.lateInARow > feed.size();
    if (due > scan || player.rewound) {
      player.waitsFor = due;
      return false;
    }
    if (due < scan && !player.warned) {
      player.warned = true;
      warnings.accept(
          "source '%s': time %s comes too late for its scan; a recording must be in order of time"
              .formatted(feed.name(), reading.time()));
    }
    if (feed.isSynchronized() && time > phasorInstant) {
      phasorInstant = time;
      inbox.forgetPhasors();
    }
    take(
        feed,
        reading,
        time,
        !feed.isSynchronized() || open && due == scan && time == phasorInstant);
    return true;
  }

  private void take(Feed feed, Reading reading, double time, boolean measures) {
    for (int tag : feed.tags(reading.point())) {
      if (inbox.isMeter(tag) && !measures) {
        continue;
      }
      if (inbox.isMeter(tag) && feed.isSynchronized()) {
        inbox.takePhasor(tag, time, reading.value(), reading.quality());
      } else {
        inbox.take(tag, time, reading.value(), reading.quality());
      }
    }
  }

  /** A frame's stamp, made equal to those that other time bases give for its instant. */
  private double instant(double stamp) {
    double regular = cadence.due(stamp - Timing.SAME_INSTANT);
    return cadence.isRegular() && regular <= stamp + Timing.SAME_INSTANT
        ? regular
        : Math.rint(stamp / Timing.SAME_INSTANT) / Math.rint(1 / Timing.SAME_INSTANT);
  }

  /** One that has never played may yet connect, so it keeps its time. */
  @Override
  public void lost(Feed feed) {
    if (feed.counts().readings() > 0) {
      players.get(feed).patience = Timing.LONG_AGO;
    }
  }

  @Override
  public Optional<Made> poll(double now) {
    if (now < nextPoll()) {
      return Optional.empty();
    }
    Optional<Made> made =
        open
            ? Optional.of(new Made(inbox.scan(scan, scan), arrivalNanos, false))
            : Optional.empty();
    advance(now);
    return made;
  }

  /** Opens the next scan, if a source has reached one, and lets in those that wait for it. */
  private void advance(double now) {
    boolean rewinds = players.values().stream().allMatch(it -> it.rewound || !it.waits());
    double next =
        players.values().stream()
            .filter(it -> it.rewound == rewinds)
            .mapToDouble(it -> it.waitsFor)
            .min()
            .orElse(Timing.NEVER);
    open = next != Timing.NEVER;
    if (!open) {
      return;
    }
    if (rewinds) {
      warnings.accept("the recording's time went back to " + Timing.instant(next));
      inbox.forgetTimes();
      phasorInstant = Timing.LONG_AGO;
      players.values().forEach(it -> it.rewound = false);
    }
    // Regular scans go on between two values for as long as some reading holds.
    double regular = cadence.after(scan);
    boolean bridges = regular > scan && regular < next && inbox.hasFreshReading(regular);
    scan = bridges ? regular : next;
    for (Player player : players.values()) {
      if (player.waitsFor == scan && !player.rewound) {
        player.waitsFor = Timing.NEVER;
        player.patience = now + maxWait;
      }
    }
  }

  @Override
  public double nextPoll() {
    boolean hasWork = open;
    double complete = Timing.LONG_AGO;
    for (Player player : players.values()) {
      hasWork |= player.waits();
      complete = player.waits() ? complete : Math.max(complete, player.patience);
    }
    return hasWork ? complete : Timing.NEVER;
  }
}
