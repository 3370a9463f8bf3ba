package org.truebus.source.c37118.internal;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Optional;
import org.truebus.io.feed.Frame;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.text.Decimals;
import org.truebus.source.c37118.internal.wire.Command;
import org.truebus.source.c37118.internal.wire.Framer;
import org.truebus.source.c37118.internal.wire.Packet;

/** A conversation with a PMU: it asks for the configuration when it must, and reads the frames. */
final class Client implements Source.Connection {
  /** How long a request may go unanswered before the next is tried. */
  private static final long RETRY_NANOS = 1_000_000_000;

  private static final int LONGEST_RECEIVE_MS = 250;

  private final Transport transport;
  private final Decoder decoder;
  private final Plan plan;
  private final Framer framer = new Framer();
  private long arrivalNanos;
  private long askAgain = System.nanoTime();

  /** The index of the request that was sent last. One that worked is used again. */
  private int request;

  private boolean unanswered;

  /**
   * How to talk to a peer.
   *
   * @param id the stream's IDCODE
   * @param requests for the configuration, to be tried in turn; none if the peer takes no commands
   * @param timeout in seconds
   */
  record Plan(int id, List<Command> requests, double timeout) {}

  Client(Transport transport, Decoder decoder, Plan plan) {
    this.transport = transport;
    this.decoder = decoder;
    this.plan = plan;
  }

  private boolean commands() {
    return !plan.requests().isEmpty();
  }

  /** Gets the configuration and starts the stream, if the peer takes commands. */
  void start() throws IOException {
    long since = System.nanoTime();
    while (commands() && decoder.needsConfiguration()) {
      next(since).ifPresent(packet -> decoder.take(packet, arrivalNanos));
    }
    unanswered = false;
    transport.send(Command.START.to(plan.id()));
  }

  @Override
  public List<Reading> read() throws IOException {
    long since = System.nanoTime();
    while (true) {
      Optional<Packet> packet = next(since);
      Optional<Frame> frame = packet.flatMap(it -> decoder.take(it, arrivalNanos));
      if (frame.isPresent()) {
        return frame.get();
      }
      // A device that takes no commands may send its configuration only once a minute.
      if (packet.isPresent() && !commands() && decoder.problem().isEmpty()) {
        since = System.nanoTime();
      }
    }
  }

  private Optional<Packet> next(long since) throws IOException {
    long now = System.nanoTime();
    if ((now - since) / 1e9 > plan.timeout() + decoder.period()) {
      throw new SocketTimeoutException(silence());
    }
    if (!decoder.needsConfiguration()) {
      unanswered = false;
    } else if (commands() && (!unanswered || now - askAgain >= 0)) {
      request = unanswered ? (request + 1) % plan.requests().size() : request;
      unanswered = true;
      askAgain = now + RETRY_NANOS;
      transport.send(plan.requests().get(request).to(plan.id()));
    }
    return framer.next(this::receive);
  }

  private int receive(byte[] into, int offset, int room) throws IOException {
    try {
      int count = transport.receive(into, offset, room, LONGEST_RECEIVE_MS);
      arrivalNanos = System.nanoTime();
      return count;
    } catch (SocketTimeoutException e) {
      return 0;
    }
  }

  private String silence() {
    String time = " came for " + Decimals.format(plan.timeout()) + " s";
    if (!decoder.problem().isEmpty()) {
      return "no usable frame" + time + ": " + decoder.problem();
    }
    return commands() && decoder.needsConfiguration()
        ? "no configuration%s; if the stream's IDCODE is not %s, add ?id=IDCODE to the URI"
            .formatted(time, plan.id())
        : "no data frame" + time;
  }

  @Override
  public void close() throws IOException {
    transport.close();
  }
}
