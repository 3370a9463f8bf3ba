package org.truebus.acceptance.live.c37118;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.live.Capture;
import org.truebus.core.meter.Quality;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source.Connection;
import org.truebus.io.feed.Subscription;
import org.truebus.replay.internal.c37118.C37118Protocol;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol.Setup;
import org.truebus.source.c37118.internal.wire.Command;

/** What a replay sends, as our own client and tshark read it. */
@Timeout(120)
class C37118OutletTest {
  private static final InetAddress HOME = InetAddress.getLoopbackAddress();
  private static final Instant TIME = Device.NOON.plusNanos(16_666_667);
  private static final List<Point> POINTS =
      List.of(
          new Point("4/V", "v", "kV"),
          new Point("4/V", "va", "deg"),
          new Point("4/Line 1", "i", "kA"),
          new Point("9/P", "p", "MW"),
          new Point("9/CB", "status", ""));

  private final List<String> notes = new CopyOnWriteArrayList<>();

  @TempDir Path folder;

  private static Subscription at(int port, String transport, List<Point> points) {
    return new Subscription(
        URI.create("c37118://" + HOME.getHostAddress() + ":" + port + "?transport=" + transport),
        points);
  }

  private Outlet open(int port, String transport, List<Point> points) throws IOException {
    InetSocketAddress address = new InetSocketAddress(HOME, port);
    return new C37118Protocol()
        .open(new Setup(address, at(port, transport, points), 1 / 60.0, false, notes::add));
  }

  private static Connection connect(Outlet outlet, String transport, List<Point> points)
      throws IOException, InterruptedException {
    Connection connection = C37118SourceTest.SOURCE.connect(at(outlet.port(), transport, points));
    awaitClient(outlet);
    return connection;
  }

  private static void awaitClient(Outlet outlet) throws InterruptedException {
    while (!outlet.hasClient()) {
      Thread.sleep(1);
    }
  }

  private static Frame frame(double... values) {
    Quality[] qualities = new Quality[values.length];
    Arrays.fill(qualities, Quality.GOOD);
    return new Frame(TIME, values, qualities);
  }

  /** Each PMU has a voltage and two currents. */
  private static List<Point> phasors(int pmus) {
    List<Point> points = new ArrayList<>();
    for (int id = 1; id <= pmus; id++) {
      points.add(new Point(id + "/V", "v", "kV"));
      points.add(new Point(id + "/I1", "i", "A"));
      points.add(new Point(id + "/I2", "i", "A"));
    }
    return points;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "udp", "udp-listen"})
  void valuesArriveAndAStatusIsLostOnlyUntilItHasOne(String transport) throws Exception {
    int port = 0;
    if ("udp-listen".equals(transport)) {
      try (DatagramSocket free = new DatagramSocket(0, HOME)) {
        port = free.getLocalPort();
      }
    }
    try (Outlet outlet = open(port, transport, POINTS);
        Connection connection = connect(outlet, transport, POINTS)) {
      List<Double> statuses = new ArrayList<>();
      for (double status : new double[] {Double.NaN, 1, Double.NaN, 0}) {
        Frame frame = frame(231, -170, 0.5, 12.5, status);
        frame.qualities()[3] = Quality.BAD;
        outlet.send(frame);
        List<Reading> readings = connection.read();

        assertThat(readings.get(0).time()).isEqualTo(Device.NOON.plusNanos(16_667_000));
        assertThat(readings.stream().limit(3).mapToDouble(Reading::value).toArray())
            .containsExactly(new double[] {231, -170, 0.5}, within(2e-5));
        assertThat(readings.get(3).value()).isNaN();
        statuses.add(readings.get(4).value());
      }
      assertThat(statuses).containsExactly(Double.NaN, 1.0, 1.0, 0.0);
    }
  }

  @Test
  void whatExceedsAFrameGoesInASecondStream() throws Exception {
    List<Point> points = phasors(3000);
    try (Outlet outlet = open(0, "tcp", points);
        Connection connection = connect(outlet, "tcp", points)) {
      outlet.send(frame(DoubleStream.iterate(1, it -> it + 1).limit(9000).toArray()));
      Map<Point, Double> received = new HashMap<>();
      for (int stream = 0; stream < 2; stream++) {
        connection.read().forEach(it -> received.put(it.point(), it.value()));
      }

      for (int k = 0; k < 9000; k++) {
        assertThat(received.get(points.get(k))).isCloseTo(k + 1, within(1e-3));
      }
      assertThat(notes).singleElement().asString().contains("2 streams");
    }
  }

  @Test
  void aClientThatStopsReadingIsDropped() throws Exception {
    try (Outlet outlet = open(0, "tcp", phasors(2000));
        Socket client = new Socket(HOME, outlet.port())) {
      client.getOutputStream().write(Command.START.to(1));
      awaitClient(outlet);
      Frame frame = frame(new double[6000]);
      while (outlet.hasClient()) {
        outlet.send(frame);
      }

      assertThat(notes).singleElement().asString().contains("is dropped");
    }
  }

  @Test
  void oneAddressCannotBeTwoKindsOfChannel() {
    List<Point> points = List.of(new Point("1/X", "v", "kV"), new Point("1/x", "p", "MW"));

    assertThatThrownBy(() -> open(0, "tcp", points)).hasMessageContaining("unlike types");
  }

  private static void record(Socket client, Capture capture) throws IOException {
    DataInputStream in = new DataInputStream(client.getInputStream());
    int start = in.readInt();
    byte[] frame = ByteBuffer.allocate(start & 0xffff).putInt(start).array();
    in.readFully(frame, 4, frame.length - 4);
    capture.fromServer(frame);
  }

  private static void ask(Socket client, Command command, Capture capture) throws IOException {
    byte[] frame = command.to(4);
    client.getOutputStream().write(frame);
    capture.fromClient(frame);
  }

  @Test
  void wiresharkReadsEveryKindOfFrame() throws Exception {
    Capture capture = Capture.tcp(4712, "synphasor");
    try (Outlet outlet = open(0, "tcp", POINTS);
        Socket client = new Socket(HOME, outlet.port())) {
      ask(client, Command.START, capture);
      awaitClient(outlet);
      for (Command command :
          List.of(Command.SEND_CFG2, Command.SEND_HEADER, Command.SEND_CFG1, Command.SEND_CFG3)) {
        ask(client, command, capture);
        record(client, capture);
        outlet.send(frame(230, -170, 0.5, 12.5, 1));
        record(client, capture);
      }
      ask(client, Command.STOP, capture);
    }

    assertThat(capture.decode(folder))
        .contains("Header Frame [correct]", "Configuration Frame 3 [correct]", "60 frame(s)")
        .contains("132790.562V", "-170.000", "500.000A", "12.500", "status word #1: 0x0001");
  }

  /** It checks each fragment, but does not join them. */
  @Test
  void wiresharkAcceptsAConfigurationInFragments() throws Exception {
    Capture capture = Capture.tcp(4712, "synphasor");
    try (Outlet outlet = open(0, "tcp", phasors(1500));
        Socket client = new Socket(HOME, outlet.port())) {
      ask(client, Command.SEND_CFG3, capture);
      for (int fragment = 0; fragment < 3; fragment++) {
        record(client, capture);
      }
    }

    assertThat(capture.decode(folder).lines().filter(line -> line.startsWith("IEEE C37.118")))
        .filteredOn(line -> line.endsWith("Configuration Frame 3 [correct]"))
        .hasSize(3);
  }
}
