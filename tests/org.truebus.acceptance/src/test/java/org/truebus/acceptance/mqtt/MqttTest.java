package org.truebus.acceptance.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.live.Peers;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.Plugins;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Source.Connection;
import org.truebus.io.feed.Subscription;
import org.truebus.testkit.SourceContract;

@Timeout(120)
class MqttTest {
  private static final Point P = new Point("north/p", "p", "MW");
  private static final Point Q = new Point("north/q", "q", "Mvar");
  private static final Point BREAKER = new Point("north/cb", "status", "");

  @TempDir Path folder;
  private final Source source = Plugins.installed().source("mqtt").create();
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  private Connection connect(URI uri, Point... points) throws IOException {
    return source.connect(
        new Subscription(uri, List.of(points), Map.of(), OptionalDouble.of(600))
            .withWarnings(warnings::add));
  }

  /** The readings up to one of a value. */
  private static List<Reading> readUpTo(Connection connection, double last) throws IOException {
    List<Reading> all = new ArrayList<>();
    while (all.isEmpty() || all.get(all.size() - 1).value() != last) {
      all.addAll(connection.read());
    }
    return all;
  }

  private final class Peer implements SourceContract.Peer {
    private final Mosquitto broker = new Mosquitto(folder);

    Peer() throws IOException {}

    @Override
    public URI uri() {
      return broker.uri("");
    }

    @Override
    public List<Point> points() {
      return List.of(P, Q);
    }

    @Override
    public void send(Point point, double value, Quality quality) throws IOException {
      try (Gateway gateway = new Gateway(broker.port)) {
        gateway.publish(
            point.name(),
            "{\"value\":%s,\"time\":\"%s\",\"quality\":\"%s\"}"
                .formatted(value, Instant.now(), quality));
      }
    }

    @Override
    public void hangUp() throws IOException {
      broker.close();
      broker.start();
    }

    @Override
    public void close() {
      broker.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> itKeepsTheContract() {
    Peers.program("mosquitto");
    return SourceContract.checks(source, Peer::new).stream()
        .map(check -> dynamicTest(check.name(), check::run));
  }

  @Test
  void aRetainedMeasurementCountsOnlyIfItShowsThatItIsFresh() throws IOException {
    Instant recent = Instant.now().minusSeconds(5);
    Point old = new Point("old", "p", "MW");
    Point ahead = new Point("ahead", "p", "MW");
    try (Mosquitto broker = new Mosquitto(folder);
        Gateway gateway = new Gateway(broker.port)) {
      gateway.retain(P.name(), "11");
      gateway.retain(Q.name(), "{\"value\":12,\"time\":\"" + recent + "\"}");
      gateway.retain(old.name(), "{\"value\":13,\"time\":\"2020-01-01T00:00Z\"}");
      gateway.retain(ahead.name(), "{\"value\":14,\"time\":\"2999-01-01T00:00Z\"}");
      gateway.retain(BREAKER.name(), "OPEN");
      try (Connection connection = connect(broker.uri(""), P, Q, old, ahead, BREAKER)) {
        gateway.retain(P.name(), "15");
        List<Reading> readings = readUpTo(connection, 15);
        assertThat(readings).extracting(Reading::value).containsExactly(12.0, 0.0, 15.0);
        assertThat(readings.get(0).time()).isEqualTo(recent);
      }
    }
  }

  @Test
  void badAndHugePayloadsAreWarnedOfOnceAndStopNothing() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder);
        Gateway gateway = new Gateway(broker.port)) {
      gateway.retain(Q.name(), "9".repeat(3_000_000));
      try (Connection connection = connect(broker.uri(""), P, Q)) {
        for (String payload : List.of("12 MW", "{\"value\":", "{\"v\":1}", "7")) {
          gateway.publish(P.name(), payload);
        }
        assertThat(readUpTo(connection, 7)).hasSize(1);
      }
    }
    assertThat(warnings)
        .containsExactly(
            "a message of 'north/q' is not used: it is larger than 256 KB",
            "a message of 'north/p' is not used: '12 MW' is not a number");
  }

  @Test
  void thousandsOfRetainedTopicsAllArrive() throws IOException {
    Point[] points =
        IntStream.range(0, 2500)
            .mapToObj(i -> new Point("tap/" + i, "tap", ""))
            .toArray(Point[]::new);
    try (Mosquitto broker = new Mosquitto(folder, "set_tcp_nodelay true");
        Gateway gateway = new Gateway(broker.port)) {
      for (int i = 0; i < points.length; i++) {
        gateway.retain(points[i].name(), Integer.toString(i));
      }
      try (Connection connection = connect(broker.uri(""), points)) {
        assertThat(readUpTo(connection, points.length - 1)).hasSize(points.length);
      }
    }
  }

  @Test
  void thePasswordComesFromAFileAndIsNeverQuoted() throws IOException {
    Path users = folder.resolve("users");
    Mosquitto.run(Peers.program("mosquitto_passwd"), "-c", "-b", users, "ems", "test-only");
    Path secret = Files.writeString(folder.resolve("secret"), "test-only\r\n");
    try (Mosquitto broker = new Mosquitto(folder, "password_file " + users)) {
      URI uri = URI.create("mqtt://ems@127.0.0.1:" + broker.port + "?password-file=" + secret);
      connect(uri, P).close();
      assertThat(broker.log()).contains("u'ems'");
      Files.writeString(secret, "mistaken");
      assertThatThrownBy(() -> connect(uri, P))
          .isInstanceOf(IOException.class)
          .hasMessage("the broker does not accept this user and password");
      for (String key : List.of("password-file", "password-env")) {
        assertThatThrownBy(() -> connect(broker.uri("?user=ems&" + key + "=test-only"), P))
            .isInstanceOf(RefusalException.class)
            .hasMessageContaining(key)
            .hasMessageNotContaining("test-only");
      }
    }
  }

  @Test
  void tlsTrustsOnlyTheGivenCertificateAndItsName() throws IOException {
    Path key = folder.resolve("key.pem");
    Path certificate = folder.resolve("certificate.pem");
    List<Object> request = new ArrayList<>(List.of("-keyout", key, "-out", certificate));
    request.addAll(
        0, List.of("req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256".split(" ")));
    request.addAll(List.of("-subj", "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1"));
    Mosquitto.run(Peers.program("openssl"), request.toArray());
    try (Mosquitto broker = new Mosquitto(folder, "keyfile " + key, "certfile " + certificate)) {
      String trusting = ":" + broker.port + "?ca-file=" + certificate;
      connect(URI.create("mqtts://127.0.0.1" + trusting), P).close();
      for (String uri :
          List.of("mqtts://localhost" + trusting, "mqtts://127.0.0.1:" + broker.port)) {
        assertThatThrownBy(() -> connect(URI.create(uri), P)).hasMessageContaining("TLS failed");
      }
    }
  }

  @Test
  void aPeerThatBabblesOrFallsSilentIsGivenUpAndLeavesNoThread() throws Exception {
    Random random = new Random(1);
    for (int trial = 0; trial < 3; trial++) {
      byte[] noise = new byte[trial == 0 ? 0 : 2000];
      random.nextBytes(noise);
      try (ServerSocket door = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        CompletableFuture<Void> peer = CompletableFuture.runAsync(() -> answer(door, noise));
        URI uri = URI.create("mqtt://127.0.0.1:" + door.getLocalPort() + "?timeout=1");
        // With nothing to subscribe to, only the pings can find the silence.
        Point[] points = noise.length == 0 ? new Point[0] : new Point[] {P};
        assertThatThrownBy(
                () -> {
                  try (Connection connection = connect(uri, points)) {
                    connection.read();
                  }
                })
            .isInstanceOf(IOException.class)
            .hasMessageContaining(noise.length == 0 ? "the broker does not answer" : "");
        peer.get();
      }
    }
    while (Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().matches("(?i)mqtt.*"))) {
      Mosquitto.pause();
    }
  }

  /** Accepts the session, sends some bytes, and waits until the client has gone. */
  private static void answer(ServerSocket door, byte[] bytes) {
    try (Socket client = door.accept()) {
      client.getInputStream().readNBytes(2);
      client.getOutputStream().write(new byte[] {0x20, 2, 0, 0});
      client.getOutputStream().write(bytes);
      client.getInputStream().readAllBytes();
    } catch (IOException e) {
      // The client has hung up.
    }
  }

  @Test
  void wildcardsAndTopicsInTheUriAreRefused() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder)) {
      for (String name : List.of("north/+/p", "north/#")) {
        assertThatThrownBy(() -> connect(broker.uri(""), new Point(name, "p", "MW")))
            .isInstanceOf(RefusalException.class)
            .hasMessageContaining("wildcard");
      }
      assertThatThrownBy(() -> connect(broker.uri("/north"), P))
          .hasMessageContaining("the topics go in the meter file");
    }
  }
}
