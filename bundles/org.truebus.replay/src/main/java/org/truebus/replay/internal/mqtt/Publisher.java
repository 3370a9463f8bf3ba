package org.truebus.replay.internal.mqtt;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.source.mqtt.internal.wire.Address;
import org.truebus.source.mqtt.internal.wire.Broker;

/** Publishes each frame as one JSON message for each topic. */
final class Publisher implements Outlet {
  private static final JsonFactory JSON = new JsonFactory();

  /** The fields of each topic, with their places in a frame. */
  private final Map<String, Map<String, Integer>> topics = new LinkedHashMap<>();

  /** Those with a status, a tap or sections, which a client that comes late needs at once. */
  private final Set<String> retained = new LinkedHashSet<>();

  private final int port;
  private final Broker broker;

  Publisher(InetSocketAddress address, Subscription subscription) throws IOException {
    List<Point> points = subscription.points();
    for (int i = 0; i < points.size(); i++) {
      Address name = Address.of(points.get(i).name());
      Map<String, Integer> fields =
          topics.computeIfAbsent(name.topic(), any -> new LinkedHashMap<>());
      if (fields.put(name.field(), i) != null) {
        throw new RefusalException(
            "two kinds of meter have the point "
                + ProblemLog.quote(points.get(i).name())
                + "; give each a field, as in TOPIC#FIELD");
      }
      if (Address.holds(points.get(i))) {
        retained.add(name.topic());
      }
    }
    port = address.getPort();
    broker = Broker.connect(address, subscription, new Broker.Listener() {});
  }

  @Override
  public int port() {
    return port;
  }

  /** A broker does not tell a publisher who listens. */
  @Override
  public boolean hasClient() {
    return true;
  }

  @Override
  public boolean isBehind() {
    return false;
  }

  @Override
  public void send(Frame frame) throws IOException {
    List<Broker.Message> messages = new ArrayList<>();
    for (var topic : topics.entrySet()) {
      messages.add(
          new Broker.Message(
              topic.getKey(), payload(frame, topic.getValue()), retained.contains(topic.getKey())));
    }
    broker.publish(messages);
  }

  private static byte[] payload(Frame frame, Map<String, Integer> fields) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("time", frame.time().toString());
      for (var field : fields.entrySet()) {
        if (field.getKey().isEmpty()) {
          write(frame, field.getValue(), json);
        } else {
          json.writeObjectFieldStart(field.getKey());
          write(frame, field.getValue(), json);
          json.writeEndObject();
        }
      }
      json.writeEndObject();
    }
    return bytes.toByteArray();
  }

  private static void write(Frame frame, int point, JsonGenerator json) throws IOException {
    if (Double.isFinite(frame.values()[point])) {
      json.writeNumberField("value", frame.values()[point]);
    } else {
      json.writeNullField("value");
    }
    json.writeStringField("quality", frame.qualities()[point].code());
  }

  /** An empty message takes a retained one off the broker, where it would mislead the next run. */
  @Override
  public void close() throws IOException {
    try (broker) {
      broker.publish(
          retained.stream().map(topic -> new Broker.Message(topic, new byte[0], true)).toList());
    }
  }
}
