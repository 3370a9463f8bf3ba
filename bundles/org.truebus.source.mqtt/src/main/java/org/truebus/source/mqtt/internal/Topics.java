package org.truebus.source.mqtt.internal;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Subscription;
import org.truebus.source.mqtt.internal.wire.Address;
import org.truebus.source.mqtt.internal.wire.Broker;

/** Turns the messages of one session into the readings of a subscription's points. */
final class Topics implements Broker.Listener {
  private static final int MAX_WARNINGS = 10;

  private final Subscription subscription;
  private final Decoder decoder;
  private final Mailbox mailbox;
  private final Map<String, List<Target>> targets = new LinkedHashMap<>();
  private final Set<String> warned = new HashSet<>();

  private record Target(Point point, String field) {}

  Topics(Subscription subscription, Mailbox mailbox) {
    this.subscription = subscription;
    this.mailbox = mailbox;
    decoder = new Decoder(subscription.settings());
    for (Point point : subscription.points()) {
      Address address = Address.of(point.name());
      targets
          .computeIfAbsent(address.topic(), topic -> new ArrayList<>())
          .add(new Target(point, address.field()));
    }
  }

  List<String> names() {
    return List.copyOf(targets.keySet());
  }

  @Override
  public void message(String topic, byte[] bytes, boolean retained) throws InterruptedException {
    // An empty message only clears what the broker has retained.
    if (bytes.length == 0 || !targets.containsKey(topic)) {
      return;
    }
    List<Reading> readings = new ArrayList<>();
    try {
      Payload payload = new Payload(bytes);
      for (Target target : targets.get(topic)) {
        read(payload, target, topic).ifPresent(readings::add);
      }
    } catch (BadPayload e) {
      warn(topic, e.getMessage());
    }
    readings.removeIf(reading -> retained && isStale(reading));
    mailbox.put(readings);
  }

  /** One bad field does not spoil the others. */
  private Optional<Reading> read(Payload payload, Target target, String topic) {
    try {
      return decoder.read(payload, target.point(), target.field());
    } catch (BadPayload e) {
      warn(topic, e.getMessage());
      return Optional.empty();
    }
  }

  /**
   * A broker retains a message for as long as it likes. A status still holds, but a measurement
   * must show its age.
   */
  private boolean isStale(Reading reading) {
    if (Address.holds(reading.point())) {
      return false;
    }
    long age = Duration.between(reading.time(), Instant.now()).toSeconds();
    // One from the future would count from now, however long the broker has had it.
    return !reading.stamped()
        || age < 0
        || age > subscription.maxAge().orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public void oversized(String topic) {
    warn(topic, "it is larger than " + (Broker.MAX_MESSAGE_BYTES >> 10) + " KB");
  }

  @Override
  public void lost(IOException cause) {
    mailbox.end(cause);
  }

  /** Once for each topic, and only for the first few. */
  private synchronized void warn(String topic, String cause) {
    if (warned.size() < MAX_WARNINGS && warned.add(topic)) {
      subscription.warn(
          "a message of %s is not used: %s%s"
              .formatted(
                  ProblemLog.quote(topic),
                  cause,
                  warned.size() == MAX_WARNINGS ? " (no more of these are reported)" : ""));
    }
  }
}
