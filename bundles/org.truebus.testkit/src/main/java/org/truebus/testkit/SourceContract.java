package org.truebus.testkit;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Source.Connection;
import org.truebus.io.feed.Subscription;
import org.truebus.testkit.internal.Expect;

/** The rules that every {@link Source} must keep, tried against a server of its protocol. */
public final class SourceContract {
  private static final int PATIENCE_SECONDS = 10;

  private final Source source;
  private final Callable<? extends Peer> peers;

  /** A small server on this computer, written for the test. Closing it drops its clients too. */
  public interface Peer extends Closeable {
    URI uri();

    /** Two or more analog points that it can send. */
    List<Point> points();

    /** Sends a value, measured now, to the client that connected last. */
    void send(Point point, double value, Quality quality) throws IOException;

    /** Drops that client, and goes on listening. */
    void hangUp() throws IOException;
  }

  @FunctionalInterface
  private interface Rule {
    void check(Peer peer) throws Exception;
  }

  private SourceContract(Source source, Callable<? extends Peer> peers) {
    this.source = source;
    this.peers = peers;
  }

  /**
   * The checks for a source.
   *
   * @param peers starts a new server for each check
   */
  public static List<Check> checks(Source source, Callable<? extends Peer> peers) {
    SourceContract contract = new SourceContract(source, peers);
    return List.of(
        new Check("its options have distinct keys and valid defaults", contract::options),
        contract.check("it delivers each value, in order and with its time", contract::delivers),
        contract.check("a value flagged bad is not delivered as usable", contract::flags),
        contract.check("it delivers only the points that were asked for", contract::filters),
        contract.check("it reports a lost peer, and can connect again", contract::reconnects),
        contract.check("it reports a peer that is not there", contract::unreachable),
        contract.check("closing ends a read that is waiting", contract::closes));
  }

  private Check check(String name, Rule rule) {
    return new Check(
        name,
        () -> {
          try (Peer peer = peers.call()) {
            FutureTask<?> task =
                start(
                    () -> {
                      rule.check(peer);
                      return name;
                    });
            task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
          } catch (TimeoutException e) {
            throw new AssertionError("it was still waiting after " + PATIENCE_SECONDS + " s", e);
          } catch (ExecutionException e) {
            throw new AssertionError(e.getCause().toString(), e.getCause());
          } catch (Exception e) {
            throw new AssertionError("the peer failed: " + e, e);
          }
        });
  }

  private static <T> FutureTask<T> start(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task, "source contract");
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private void options() {
    List<Option<?>> options = source.options();
    options.forEach(Settings.DEFAULTS::get);
    Expect.that(
        options.stream().map(Option::key).distinct().count() == options.size(),
        "two options have one key");
  }

  private Connection connect(Peer peer) throws IOException {
    return source.connect(new Subscription(peer.uri(), peer.points()));
  }

  /** A protocol may begin with the present values, so others can come first. */
  private Reading await(Connection connection, Point point, double value) throws IOException {
    while (true) {
      List<Reading> message = connection.read();
      Expect.that(
          !source.isSynchronized() || message.stream().map(Reading::time).distinct().count() < 2,
          "it is synchronized, but one message has several times");
      for (Reading reading : message) {
        if (reading.point().equals(point) && Math.abs(reading.value() - value) < 1e-3) {
          return reading;
        }
      }
    }
  }

  private void delivers(Peer peer) throws IOException {
    try (Connection connection = connect(peer)) {
      Instant before = Instant.MIN;
      for (int k = 0; k < 6; k++) {
        Point point = peer.points().get(k % 2);
        peer.send(point, 10.5 + k, Quality.GOOD);
        Reading reading = await(connection, point, 10.5 + k);
        Expect.that(reading.quality() == Quality.GOOD, "a good value came as " + reading);
        Expect.that(!reading.time().isBefore(before), "time ran backwards at " + reading);
        Duration age = Duration.between(reading.time(), Instant.now()).abs();
        Expect.atMost(PATIENCE_SECONDS, age.toSeconds(), "the error of its time in seconds");
        before = reading.time();
      }
    }
  }

  private void flags(Peer peer) throws IOException {
    try (Connection connection = connect(peer)) {
      Point point = peer.points().get(0);
      peer.send(point, 99.5, Quality.BAD);
      while (true) {
        for (Reading reading : connection.read()) {
          if (reading.point().equals(point)) {
            if (reading.quality() == Quality.BAD || Double.isNaN(reading.value())) {
              return;
            }
            Expect.that(reading.value() != 99.5, "a bad value came as " + reading);
          }
        }
      }
    }
  }

  private void filters(Peer peer) throws IOException {
    Point wanted = peer.points().get(0);
    try (Connection connection = source.connect(new Subscription(peer.uri(), List.of(wanted)))) {
      peer.send(peer.points().get(1), 1.5, Quality.GOOD);
      peer.send(wanted, 2.5, Quality.GOOD);
      boolean arrived = false;
      while (!arrived) {
        for (Reading reading : connection.read()) {
          Expect.that(reading.point().equals(wanted), "it delivered " + reading);
          arrived |= Math.abs(reading.value() - 2.5) < 1e-3;
        }
      }
    }
  }

  private void reconnects(Peer peer) throws IOException {
    Point point = peer.points().get(0);
    for (int round = 0; round < 2; round++) {
      try (Connection connection = connect(peer)) {
        peer.send(point, 20.5 + round, Quality.GOOD);
        await(connection, point, 20.5 + round);
        peer.hangUp();
        readUntilFailure(connection);
      }
    }
  }

  /** Over UDP, only the silence shows that nobody is there. */
  private void unreachable(Peer peer) throws IOException {
    Subscription subscription = new Subscription(peer.uri(), peer.points());
    peer.close();
    try (Connection connection = source.connect(subscription)) {
      readUntilFailure(connection);
    } catch (IOException e) {
      Expect.that(e.getMessage() != null, "the failure has no message: " + e);
    }
  }

  private void closes(Peer peer) throws Exception {
    try (Connection connection = connect(peer)) {
      Point point = peer.points().get(0);
      peer.send(point, 30.5, Quality.GOOD);
      await(connection, point, 30.5);
      FutureTask<IOException> reading = start(() -> readUntilFailure(connection));
      Thread.sleep(100);
      connection.close();
      reading.get();
    }
  }

  private static IOException readUntilFailure(Connection connection) {
    try {
      while (true) {
        connection.read();
      }
    } catch (IOException e) {
      return e;
    }
  }
}
