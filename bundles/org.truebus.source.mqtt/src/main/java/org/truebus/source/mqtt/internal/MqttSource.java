package org.truebus.source.mqtt.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;
import org.truebus.source.mqtt.internal.wire.Broker;

/** Subscribes to the topics of the meters at an MQTT broker. It publishes nothing. */
public final class MqttSource implements Source {
  private static final int LAST_PORT = 65_535;

  @Override
  public List<Option<?>> options() {
    return Stream.concat(Decoder.OPTIONS.stream(), Broker.OPTIONS.stream()).toList();
  }

  @Override
  public Connection connect(Subscription subscription) throws IOException {
    Mailbox mailbox = new Mailbox(subscription.points().size());
    Topics topics = new Topics(subscription, mailbox);
    Broker broker = Broker.connect(address(subscription.uri()), subscription, topics);
    boolean subscribed = false;
    try {
      List<String> refused = broker.subscribe(topics.names());
      if (!refused.isEmpty()) {
        subscription.warn("the broker does not let this user read " + ProblemLog.some(refused));
      }
      subscribed = true;
      return new Session(broker, mailbox);
    } finally {
      if (!subscribed) {
        broker.close();
      }
    }
  }

  private static InetSocketAddress address(URI uri) {
    if (uri.getHost() == null || uri.getPort() > LAST_PORT || uri.getPath().length() > 1) {
      throw new RefusalException(
          "the URI must be " + uri.getScheme() + "://HOST:PORT; the topics go in the meter file");
    }
    int usual = "mqtts".equalsIgnoreCase(uri.getScheme()) ? Broker.TLS_PORT : Broker.PORT;
    return new InetSocketAddress(uri.getHost(), uri.getPort() < 0 ? usual : uri.getPort());
  }

  private record Session(Broker broker, Mailbox mailbox) implements Connection {
    @Override
    public List<Reading> read() throws IOException {
      return mailbox.take();
    }

    @Override
    public void close() throws IOException {
      mailbox.end(new IOException("it was closed"));
      broker.close();
    }
  }
}
