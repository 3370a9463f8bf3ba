package org.truebus.engine.internal.live;

import java.io.IOException;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.feed.Source.Connection;

/** The thread that reads one source, and connects again whenever the connection fails. */
public final class Link {
  private static final long FIRST_PAUSE_MS = 250;
  private static final long LONGEST_PAUSE_MS = 30_000;

  private final Subscriber subscriber;
  private final Feed feed;
  private final Exchange exchange;
  private final Consumer<String> warnings;
  private final Thread thread;
  private volatile State state = new State(false, "");
  private volatile Optional<Connection> open = Optional.empty();
  private volatile Optional<RefusalException> refusal = Optional.empty();
  private volatile boolean stopped;

  /** Whether the user was last told that it is down. A peer that only accepts does not end that. */
  private boolean reportedDown;

  private long pause = FIRST_PAUSE_MS;

  /** Whether it is connected and, if not, why. */
  public record State(boolean connected, String problem) {}

  public Link(Subscriber subscriber, Feed feed, Exchange exchange, Consumer<String> warnings) {
    this.subscriber = subscriber;
    this.feed = feed;
    this.exchange = exchange;
    this.warnings = warnings;
    thread = new Thread(this::run, "source " + subscriber.name());
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  private void run() {
    try {
      while (!stopped) {
        listen();
        Thread.sleep(pause);
        pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A garbled message may well make a parser throw, and that must not end the run. */
  private void listen() {
    try (Connection connection = subscriber.connect()) {
      open = Optional.of(connection);
      state = new State(true, "");
      while (!stopped) {
        exchange.deliver(feed, connection.read());
        up();
      }
    } catch (UnknownHostException e) {
      down("there is no host " + e.getMessage());
    } catch (IOException e) {
      down(Objects.requireNonNullElse(e.getMessage(), e.toString()));
    } catch (RefusalException e) {
      state = new State(false, e.getMessage());
      refusal = Optional.of(e);
      if (exchange.tally().scans() > 0) {
        down(e.getMessage());
      }
    } catch (RuntimeException | Error e) {
      String scheme = subscriber.subscription().uri().getScheme();
      down(new PluginException(scheme, "failed", e).getMessage());
    } finally {
      open = Optional.empty();
    }
  }

  private void up() {
    pause = FIRST_PAUSE_MS;
    if (reportedDown) {
      reportedDown = false;
      warnings.accept("source '" + name() + "' is back");
    }
  }

  private void down(String problem) {
    state = new State(false, problem);
    exchange.lost(feed);
    if (!reportedDown && !stopped) {
      reportedDown = true;
      warnings.accept("source '" + name() + "' is down, and will be tried again: " + problem);
    }
  }

  public String name() {
    return subscriber.name();
  }

  public Feed.Counts counts() {
    return exchange.counts(feed);
  }

  public State state() {
    return stopped ? new State(false, "it was closed") : state;
  }

  /** Passes a source's refusal on to the thread that asks. */
  public void throwIfRefused() {
    if (refusal.isPresent()) {
      RefusalException cause = refusal.get();
      throw new RefusalException("source '" + name() + "': " + cause.getMessage(), cause);
    }
  }

  /** Does not wait for the thread, which closes a connection that it is still making. */
  public void stop() {
    stopped = true;
    open.ifPresent(this::close);
    thread.interrupt();
  }

  private void close(Connection connection) {
    try {
      connection.close();
    } catch (IOException | RuntimeException e) {
      warnings.accept("source '" + name() + "' did not close: " + e);
    }
  }
}
