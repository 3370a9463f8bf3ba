package org.truebus.acceptance.live.c37118;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.TrueBus;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Source.Connection;
import org.truebus.io.feed.Subscription;
import org.truebus.testkit.SourceContract;

@Timeout(60)
class C37118SourceTest {
  static final Source SOURCE = new TrueBus().plugins().source("c37118").create();

  private static final Point VOLTAGE = new Point("7/V", "v", "kV");
  private static final Point ANGLE = new Point("7/V", "va", "rad");
  private static final Point CURRENT = new Point("7/I", "i", "A");
  private static final Point POWER = new Point("7/MW", "p", "MW");
  private static final double KV = 133 * Math.sqrt(3);

  private static Connection connect(Station station, String options, Point... points)
      throws IOException {
    return SOURCE.connect(new Subscription(station.uri(options), List.of(points)));
  }

  /** What one data frame of a device gives. */
  private static List<Reading> read(Device device, String options, Point... points)
      throws IOException {
    try (Station station = Station.of("tcp", device);
        Connection connection = connect(station, options, points)) {
      station.send(device.data());
      return connection.read();
    }
  }

  private static double[] values(List<Reading> readings) {
    return readings.stream().mapToDouble(Reading::value).toArray();
  }

  private record Peer(Station station, Device device, String options)
      implements SourceContract.Peer {
    static Peer over(String transport) throws IOException {
      Device device = new Device(Device.FLOATS);
      return new Peer(
          Station.of(transport, device), device, "tcp".equals(transport) ? "" : "&timeout=2");
    }

    @Override
    public URI uri() {
      return station.uri(options);
    }

    @Override
    public List<Point> points() {
      return List.of(CURRENT, POWER);
    }

    @Override
    public void send(Point point, double value, Quality quality) throws IOException {
      device.amperes = point.equals(CURRENT) ? value : device.amperes;
      device.analog = point.equals(POWER) ? value : device.analog;
      device.stat = quality == Quality.BAD ? 0xc000 : 0;
      station.send(device.configuration(2));
      station.send(device.data());
    }

    @Override
    public void hangUp() throws IOException {
      station.hangUp();
    }

    @Override
    public void close() throws IOException {
      station.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return Stream.of("tcp", "udp")
        .flatMap(
            transport ->
                SourceContract.checks(SOURCE, () -> Peer.over(transport)).stream()
                    .map(it -> DynamicTest.dynamicTest(transport + ": " + it.name(), it::run)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyFormatGivesTheSameValues(int configuration) throws IOException {
    Point[] points =
        IntStream.range(7, 23)
            .boxed()
            .flatMap(
                id ->
                    Stream.of(
                        new Point(id + "/V", "v", "kV"),
                        new Point(id + "/V", "va", "rad"),
                        new Point(id + "/I", "i", "kA"),
                        new Point(id + "/I", "ia", "deg"),
                        new Point(id + "/mw", "p", "MW"),
                        new Point(id + "/CB0", "status", ""),
                        new Point(id + " / #5", "status", "")))
            .toArray(Point[]::new);
    Device device = new Device(IntStream.range(0, 16).toArray());
    List<Reading> readings = read(device, "&config=" + configuration, points);

    assertThat(readings).extracting(Reading::point).containsExactly(points);
    double[] expected = {KV, -2.5, 0.45, Math.toDegrees(0.7), -321, 0, 1};
    for (int k = 0; k < points.length; k++) {
      // Half a count of a 16-bit number.
      double rounding = 5e-5 * Math.abs(expected[k % 7]);
      assertThat(readings.get(k).value()).isCloseTo(expected[k % 7], within(rounding));
    }
  }

  @Test
  void perUnitNeedsABaseOrIsTakenAsItStands() throws IOException {
    Device device = new Device(Device.FLOATS, Device.FLOATS);
    Point based = new Point("7/V", "v", "pu");
    Point current = new Point("7/I", "i", "pu");
    List<Point> points = List.of(based, current, new Point("8/V", "v", "pu"));
    Map<Point, Double> bases = Map.of(based, 230e3, current, 250.0);
    try (Station station = Station.of("tcp", device);
        Connection connection =
            SOURCE.connect(
                new Subscription(station.uri(""), points, bases, OptionalDouble.empty()))) {
      station.send(device.data());

      assertThat(values(connection.read()))
          .containsExactly(new double[] {KV / 230, 1.8, 133_000}, within(1e-9));
    }
  }

  @Test
  void theThirdConfigurationScalesShiftsAndHasLongNames() throws IOException {
    Device device = new Device(Device.POLAR);
    device.voltsPerCount = 2.5;
    device.angleOffset = 1;
    device.analogScale = 0.5f;
    device.analogOffset = 10;
    device.currentName = "Strom über die Leitung Nord";
    Point current = new Point("7/" + device.currentName, "i", "A");

    assertThat(values(read(device, "&config=3", VOLTAGE, ANGLE, current, POWER)))
        .containsExactly(new double[] {KV, 2 * Math.PI - 3.5, 450, -150.5}, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 6, 7})
  void missingDataAreLost(int format) throws IOException {
    Device device = new Device(format);
    device.volts = Double.NaN;
    device.voltageAngle = Double.NaN;
    device.analog = Double.NaN;
    device.amperes = 0;
    Point noAngle = new Point("7/I", "ia", "deg");
    Point notValid = new Point("7/CB15", "status", "");

    assertThat(read(device, "", VOLTAGE, ANGLE, noAngle, POWER, notValid))
        .hasSize(5)
        .allMatch(it -> Double.isNaN(it.value()));
  }

  @ParameterizedTest
  @CsvSource({
    "0x0000, 0, GOOD, GOOD",
    "0x080f, 5, GOOD, GOOD",
    "0x4000, 0, BAD, BAD",
    "0x8000, 0, BAD, BAD",
    "0x2000, 0, GOOD, BAD",
    "0x1000, 0, GOOD, BAD",
    "0x0200, 0, SUSPECT, SUSPECT",
    "0x0010, 0, GOOD, SUSPECT",
    "0x00c0, 15, GOOD, GOOD",
    "0x0100, 0, GOOD, SUSPECT",
    "0x0140, 0, GOOD, BAD",
    "0x0000, 6, GOOD, SUSPECT",
    "0x0000, 15, GOOD, BAD",
    "0x0000, 0x70, GOOD, GOOD"
  })
  void statusAndTimeQualityBecomeQualities(int stat, int time, Quality magnitude, Quality angle)
      throws IOException {
    Device device = new Device(Device.FLOATS);
    device.stat = stat;
    device.timeQuality = time;

    assertThat(read(device, "", VOLTAGE, ANGLE))
        .extracting(Reading::quality)
        .containsExactly(magnitude, angle);
  }

  @ParameterizedTest
  @CsvSource({"0, 0x400", "0x400, 0"})
  void aFlaggedChangeOfScaleIsFetchedBeforeAnyFrameIsRead(int before, int after)
      throws IOException {
    Device device = new Device(Device.POLAR);
    device.stat = before;
    try (Station station =
            new Station(
                "tcp",
                code -> code == 5 ? List.of(device.configuration(2), device.data()) : List.of());
        Connection connection = connect(station, "", VOLTAGE)) {
      assertThat(connection.read().get(0).value()).isCloseTo(KV, within(1e-6));
      device.voltsPerCount = 10;
      device.stat = after;
      station.send(device.data());

      assertThat(connection.read().get(0).value()).isCloseTo(KV, within(1e-6));
      assertThat(station.commands).containsSubsequence(5, 2, 5);
    }
  }

  @Test
  void aListenerWaitsForTheConfigurationAndFollowsItsChanges() throws IOException {
    Device first = new Device(0);
    Device second = new Device(Device.FLOATS, 0);
    second.analog = 2.5;
    try (Station station = Station.of("udp-listen", first);
        Connection connection = connect(station, "", POWER)) {
      for (byte[] frame :
          List.of(
              second.data(),
              first.configuration(2),
              second.configuration(1),
              first.data(),
              second.data(),
              second.configuration(2),
              second.data())) {
        station.send(frame);
      }

      assertThat(values(connection.read())).containsExactly(-321);
      assertThat(values(connection.read())).containsExactly(2.5);
      assertThat(station.commands).isEmpty();
    }
  }

  @Test
  void theLargestFrameIsReadByAConfigurationInFragments() throws IOException {
    // 2,519 blocks of 26 bytes leave no room for another.
    int[] formats = new int[2519];
    Arrays.fill(formats, Device.FLOAT_PHASORS);
    Device device = new Device(formats);
    try (Station station =
            new Station("tcp", code -> code == 6 ? device.fragments(65_517) : List.of());
        Connection connection = connect(station, "&id=7", new Point("2525/MW", "p", "MW"))) {
      station.send(device.data());

      assertThat(values(connection.read())).containsExactly(-321);
      assertThat(station.commands).containsSubsequence(5, 6);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "V, v, IDCODE/CHANNEL-NAME",
    "70000/V, v, IDCODE/CHANNEL-NAME",
    "7/VA, v, 'which has ''7/V'', ''7/I'''",
    "7/I, v, is a current phasor",
    "7/V, status, is a voltage phasor",
    "7/CB1, p, is a digital bit"
  })
  void anAddressThatCannotWorkIsRefused(String name, String type, String cause) {
    Point point = new Point(name, type, "status".equals(type) ? "" : "pu");

    assertThatThrownBy(() -> read(new Device(0), "", point))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aChannelThatAPmuLacksIsWarnedOf() throws IOException {
    List<String> warnings = new ArrayList<>();
    List<Point> points =
        List.of(POWER, new Point("7/Mvar", "q", "Mvar"), new Point("9/V", "v", "kV"));
    try (Station station = Station.of("tcp", new Device(0))) {
      SOURCE.connect(new Subscription(station.uri(""), points).withWarnings(warnings::add)).close();
    }

    assertThat(warnings).containsExactly("the stream has no channel '7/Mvar'");
  }

  @Test
  void aNameThatComesTwiceIsRefused() {
    Device device = new Device(0);
    device.currentName = "MW";

    assertThatThrownBy(() -> read(device, "", new Point("7/MW", "i", "A")))
        .hasMessageContaining("several channels");
  }

  @Test
  void silenceSuggestsTheStreamsId() throws IOException {
    try (Station station = new Station("tcp", code -> List.of())) {
      assertThatThrownBy(() -> connect(station, "&timeout=0.1", POWER))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("is not 7, add ?id=");
    }
  }
}
