package org.truebus.source.mqtt.internal.wire;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.ScheduledExecutorPingSender;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Subscription;

/** One session with a broker, in MQTT 3.1.1. It is clean, and all its messages have QoS 0. */
public final class Broker implements Closeable {
  public static final int PORT = 1883;
  public static final int TLS_PORT = 8883;

  /** A larger message is left out. */
  public static final int MAX_MESSAGE_BYTES = 1 << 18;

  private static final Option<Integer> TIMEOUT =
      Option.integer(
          "timeout",
          10,
          1,
          3600,
          "Seconds to wait for the broker, and between pings when all is quiet");
  private static final Option<String> CLIENT_ID =
      Option.text(
          "client-id", "", "The name of this client. By default, truebus and random digits");

  /** What a URI may say of the session. */
  public static final List<Option<?>> OPTIONS =
      List.of(
          Login.USER, Login.PASSWORD_FILE, Login.PASSWORD_ENV, Login.CA_FILE, CLIENT_ID, TIMEOUT);

  /** Brokers drop what they cannot send at once, Mosquitto beyond 1,000 messages. */
  private static final int BATCH = 100;

  private static final int REFUSED = 0x80;
  private static final int FAREWELL_MS = 500;

  /** Paho sends, receives and calls back on a thread each. The others connect and ping. */
  private static final int THREADS = 5;

  /** Paho would print what we report in our own words. A logger that nobody holds is forgotten. */
  private static final Logger PAHO = Logger.getLogger("org.eclipse.paho.client.mqttv3");

  static {
    PAHO.setLevel(Level.OFF);
  }

  private final Socket socket = new Socket();
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(THREADS, Broker::daemon);
  private final AtomicBoolean closed = new AtomicBoolean();
  private final int timeoutMs;
  private MqttAsyncClient client;

  /** Is told what comes from the broker, on other threads. */
  public interface Listener {
    /** May wait, which holds the broker back. */
    default void message(String topic, byte[] payload, boolean retained)
        throws InterruptedException {}

    default void oversized(String topic) {}

    default void lost(IOException cause) {}
  }

  /** A message to publish. */
  public record Message(String topic, byte[] payload, boolean retained) {}

  private Broker(int timeoutMs) {
    this.timeoutMs = timeoutMs;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "mqtt");
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Connects, as the URI of a subscription says.
   *
   * @throws org.truebus.core.plugin.RefusalException if its options can never work
   */
  public static Broker connect(
      InetSocketAddress address, Subscription subscription, Listener listener) throws IOException {
    Settings settings = subscription.settings();
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setKeepAliveInterval(settings.get(TIMEOUT));
    options.setMaxInflight(2 * BATCH);
    Login.sign(subscription, options);
    Optional<SSLSocketFactory> tls = Login.tls(subscription);
    String id =
        settings.get(CLIENT_ID).isEmpty()
            ? "truebus" + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())
            : settings.get(CLIENT_ID);
    Broker broker = new Broker(1000 * settings.get(TIMEOUT));
    boolean connected = false;
    try {
      Socket line = broker.dial(address, tls);
      options.setSocketFactory(
          new Lent(line, new SmallPackets(line.getInputStream(), listener::oversized)));
      broker.greet(id, options, listener);
      connected = true;
      return broker;
    } catch (MqttException e) {
      throw failure(e);
    } catch (SSLException e) {
      throw new IOException("TLS failed; check the port and ca-file: " + e.getMessage(), e);
    } finally {
      if (!connected) {
        broker.close();
      }
    }
  }

  private Socket dial(InetSocketAddress address, Optional<SSLSocketFactory> tls)
      throws IOException {
    socket.connect(address, timeoutMs);
    socket.setTcpNoDelay(true);
    if (tls.isEmpty()) {
      return socket;
    }
    SSLSocket secure =
        (SSLSocket)
            tls.get().createSocket(socket, address.getHostString(), address.getPort(), true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    secure.setSoTimeout(timeoutMs);
    secure.startHandshake();
    secure.setSoTimeout(0);
    return secure;
  }

  private void greet(String id, MqttConnectOptions options, Listener listener)
      throws MqttException {
    // Paho wants an address, but it is lent our socket and never goes there.
    client =
        new MqttAsyncClient(
            "tcp://127.0.0.1",
            id,
            new MemoryPersistence(),
            new ScheduledExecutorPingSender(threads),
            threads);
    client.setCallback(
        new MqttCallback() {
          @Override
          public void messageArrived(String topic, MqttMessage message)
              throws InterruptedException {
            listener.message(topic, message.getPayload(), message.isRetained());
          }

          @Override
          public void connectionLost(Throwable cause) {
            listener.lost(failure(cause));
          }

          @Override
          public void deliveryComplete(IMqttDeliveryToken token) {
            // Whoever publishes waits for its token.
          }
        });
    client.connect(options).waitForCompletion(timeoutMs);
  }

  /** Subscribes, and gives the topics that the broker has refused. */
  public List<String> subscribe(List<String> topics) throws IOException {
    List<String> refused = new ArrayList<>();
    try {
      for (int start = 0; start < topics.size(); start += BATCH) {
        List<String> batch = topics.subList(start, Math.min(topics.size(), start + BATCH));
        IMqttToken token = client.subscribe(batch.toArray(String[]::new), new int[batch.size()]);
        token.waitForCompletion(timeoutMs);
        int[] granted = token.getGrantedQos();
        for (int i = 0; i < Math.min(granted.length, batch.size()); i++) {
          if (granted[i] == REFUSED) {
            refused.add(batch.get(i));
          }
        }
      }
    } catch (MqttException e) {
      throw failure(e);
    }
    return refused;
  }

  /** Returns once the messages are sent. */
  public void publish(List<Message> messages) throws IOException {
    try {
      for (int i = 1; i <= messages.size(); i++) {
        Message message = messages.get(i - 1);
        IMqttToken token =
            client.publish(message.topic(), message.payload(), 0, message.retained());
        if (i % BATCH == 0 || i == messages.size()) {
          token.waitForCompletion(timeoutMs);
        }
      }
    } catch (MqttException e) {
      throw failure(e);
    }
  }

  private static IOException failure(Throwable failure) {
    Throwable root = failure.getCause() == null ? failure : failure.getCause();
    String cause =
        switch (failure instanceof MqttException paho ? paho.getReasonCode() : 0) {
          case MqttException.REASON_CODE_FAILED_AUTHENTICATION,
              MqttException.REASON_CODE_NOT_AUTHORIZED ->
              "the broker does not accept this user and password";
          case MqttException.REASON_CODE_CLIENT_TIMEOUT, MqttException.REASON_CODE_WRITE_TIMEOUT ->
              "the broker does not answer";
          default ->
              root instanceof EOFException
                  ? "the broker has closed the connection"
                  : Objects.requireNonNullElse(root.getMessage(), root.toString());
        };
    return new IOException(cause, failure);
  }

  /** Any thread may call it, and more than once. */
  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    try (socket) {
      if (client != null && client.isConnected()) {
        client.disconnect(0).waitForCompletion(FAREWELL_MS);
      }
    } catch (MqttException e) {
      // The broker sees the socket close instead.
    } finally {
      threads.shutdownNow();
    }
  }
}
