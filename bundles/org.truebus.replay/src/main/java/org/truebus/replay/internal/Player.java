package org.truebus.replay.internal;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.truebus.io.MeterTable;
import org.truebus.io.feed.Point;
import org.truebus.replay.internal.programme.Programme;
import org.truebus.replay.internal.programme.Programme.Take;

/** Sends each take of a programme to the feeds when it is due. */
final class Player implements Closeable {
  /** Once one feed has a client, the others have this long to get theirs. */
  private static final Duration GATHERING = Duration.ofSeconds(5);

  private final Programme programme;
  private final Pace pace;
  private final Consumer<String> notes;
  private final List<Feed> feeds = new ArrayList<>();
  private final CountDownLatch stopped = new CountDownLatch(1);

  /**
   * How fast a programme is played.
   *
   * @param speed infinite to go as fast as the clients take it
   * @param rate frames a second, whatever the programme's own times; or empty
   * @param historic whether frames carry the programme's times, and not this computer's
   */
  record Pace(double speed, Optional<Double> rate, boolean historic) {
    /** The seconds from the first frame to a later one. */
    double delay(long frame, double elapsed) {
      return (rate.isPresent() ? frame / rate.get() : elapsed) / speed;
    }

    boolean isFlatOut() {
      return Double.isInfinite(speed);
    }
  }

  Player(Programme programme, Pace pace, Consumer<String> notes) {
    this.programme = programme;
    this.pace = pace;
    this.notes = notes;
  }

  /** Starts to serve a source. */
  void open(String name, URI uri, MeterTable table, Map<Point, Integer> points) throws IOException {
    feeds.add(new Feed(name, uri, table, points, period(), pace.historic(), notes));
  }

  List<Feed> feeds() {
    return List.copyOf(feeds);
  }

  /** The seconds between the time stamps of two frames. */
  double period() {
    return pace.historic() || pace.isFlatOut() ? programme.step() : pace.delay(1, programme.step());
  }

  boolean isHistoric() {
    return pace.historic();
  }

  /** Waits for a client, and plays up to so many frames. Gives the number played. */
  long play(long limit) throws IOException {
    long frames = 0;
    try {
      Optional<Take> take = programme.next();
      awaitClients();
      Instant start = start();
      while (take.isPresent() && frames < limit) {
        Duration delay = seconds(pace.delay(frames, take.get().elapsed()));
        // After a pause it goes on where it was. Whole seconds keep the frames in step with the
        // clock.
        start =
            start.plusSeconds(
                Math.max(0, Duration.between(start.plus(delay), Instant.now()).toSeconds()));
        if (!(pace.isFlatOut() ? await(this::isWanted) : awaitTime(start.plus(delay)))) {
          break;
        }
        send(take.get(), pace.isFlatOut() ? Instant.now() : start.plus(delay));
        take = ++frames < limit ? programme.next() : Optional.empty();
      }
      await(() -> !pace.isFlatOut() || !isBehind());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return frames;
  }

  private void send(Take take, Instant due) throws IOException {
    Instant time =
        pace.historic()
            ? programme.start().plusNanos(1000 * Math.round(take.elapsed() * 1e6))
            : due;
    for (Feed feed : feeds) {
      feed.send(time, take);
    }
    take.events().forEach(notes);
  }

  private static Duration seconds(double seconds) {
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }

  private void awaitClients() throws InterruptedException {
    await(this::hasClient);
    Instant end = Instant.now().plus(GATHERING);
    await(
        () ->
            feeds.stream().allMatch(feed -> feed.outlet().hasClient())
                || Instant.now().isAfter(end));
  }

  /**
   * Phasors fall on the second. Other frames come a little after it, so that they are not half sent
   * when a receiver makes its scan.
   */
  private Instant start() {
    Instant second = Instant.ofEpochSecond(Instant.now().getEpochSecond() + 1);
    double lag = Math.min(1, pace.delay(1, programme.step())) / 4;
    return feeds.stream().anyMatch(Feed::isSynchronous)
        ? second
        : second.plusMillis((long) (1000 * lag));
  }

  private boolean hasClient() {
    return feeds.stream().anyMatch(feed -> feed.outlet().hasClient());
  }

  private boolean isBehind() {
    return feeds.stream().anyMatch(feed -> feed.outlet().isBehind());
  }

  private boolean isWanted() {
    return hasClient() && !isBehind();
  }

  /** False if it was stopped. */
  private boolean await(BooleanSupplier condition) throws InterruptedException {
    long pause = 0;
    while (!stopped.await(pause, TimeUnit.MILLISECONDS)) {
      if (condition.getAsBoolean()) {
        return true;
      }
      pause = Math.min(pause + 1, 20);
    }
    return false;
  }

  private boolean awaitTime(Instant time) throws InterruptedException {
    return !stopped.await(Duration.between(Instant.now(), time).toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Ends the play, from any thread. */
  void stop() {
    stopped.countDown();
  }

  @Override
  public void close() throws IOException {
    try (programme) {
      while (!feeds.isEmpty()) {
        feeds.remove(0).close();
      }
    }
  }
}
