package org.truebus.source.iec104.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Subscription;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Element;
import org.truebus.source.iec104.internal.wire.Parameters;
import org.truebus.source.iec104.internal.wire.Session;

/** From bytes to readings, and when stations are interrogated. */
class StationsTest {
  private static final long SECOND = 1_000_000_000;
  private static final Instant ARRIVAL = Instant.parse("2026-10-25T01:00:10Z");
  private static final Parameters USUAL = Parameters.of(Settings.DEFAULTS);

  /** The float 1.5 at 1/1, up to its quality. */
  private static final String FLOAT = "0001000100000000c03f00";

  private static Stations stations(String query, OptionalDouble maxAge, String... points) {
    List<Point> all =
        Stream.of(points).map(it -> new Point(it.split(" ")[0], it.split(" ")[1], "")).toList();
    return new Stations(
        new Subscription(URI.create("iec104://127.0.0.1?" + query), all, Map.of(), maxAge));
  }

  private static List<Reading> give(Stations stations, String asdu, double second)
      throws IOException {
    List<Reading> readings = new ArrayList<>();
    byte[] frame =
        HexFormat.of().parseHex("68%02x00000000%s".formatted(4 + asdu.length() / 2, asdu));
    new Session(Session.Role.CONTROLLING, USUAL, 0)
        .receive(
            ByteBuffer.wrap(frame),
            0,
            it -> stations.take(it, (long) (second * SECOND), ARRIVAL, readings::add));
    return readings;
  }

  private static String time(String query, String header, String tag) throws IOException {
    Reading reading =
        give(stations(query, OptionalDouble.empty(), "1/1 p"), header + FLOAT + tag, 0).get(0);
    assertThat(reading.value()).isEqualTo(1.5);
    return reading.stamped() ? reading.time().toString() : "arrival";
  }

  private static List<Integer> asked(Stations stations, double second) {
    List<Integer> asked = new ArrayList<>();
    while (stations.nextLook() <= second * SECOND) {
      stations.look((long) (second * SECOND)).ifPresent(asked::add);
    }
    return asked;
  }

  @Test
  void theSummerTimeBitTellsApartTheHourThatComesTwice() throws IOException {
    assertThat(time("zone=Europe/Berlin", "240103", "e8031e82190a1a"))
        .isEqualTo("2026-10-25T00:30:01Z");
    assertThat(time("zone=Europe/Berlin", "240103", "e8031e02190a1a"))
        .isEqualTo("2026-10-25T01:30:01Z");
    assertThat(time("zone=-05:00", "240103", "e8031e02190a7e")).isEqualTo("2026-10-25T07:30:01Z");
  }

  @Test
  void aShortTagTakesTheHourNearestToItsArrival() throws IOException {
    assertThat(time("", "0e0103", "5fea3b")).isEqualTo("2026-10-25T00:59:59.999Z");
    assertThat(time("", "0e0103", "000001")).isEqualTo("2026-10-25T01:01:00Z");
    assertThat(time("zone=Asia/Kolkata", "0e0103", "00001e")).isEqualTo("2026-10-25T01:00:00Z");
  }

  @Test
  void aValueCountsFromItsArrivalUnlessItsTagCanBeTrusted() throws IOException {
    for (String tag :
        List.of("e8039e02190a1a", "60ea1e02190a1a", "e8031e021e021a", "00000000000000")) {
      assertThat(time("", "240103", tag)).isEqualTo("arrival");
    }
    assertThat(time("time-tags=false", "240103", "e8031e02190a1a")).isEqualTo("arrival");
    assertThat(time("", "240114", "e8031e02190a1a")).as("interrogated").isEqualTo("arrival");
  }

  @Test
  void inALiveRunTheLastStatusToComeHoldsWhateverTheStationsClock() throws IOException {
    Stations live = stations("", OptionalDouble.of(6), "1/1 status");
    assertThat(give(live, "1f010300010001000001e8031e02190a10", 0))
        .extracting(Reading::value, Reading::stamped)
        .containsExactly(tuple(0.0, false));
  }

  @Test
  void skipsTestDataUnknownTypesAndOtherStations() throws IOException {
    Stations stations = stations("", OptionalDouble.empty(), "1/1 p");
    for (String asdu :
        List.of(
            "0d0183" + FLOAT,
            "0f0103" + FLOAT,
            "c87f03" + FLOAT,
            "0d01030002000100000000c03f00",
            "0d8003000100")) {
      assertThat(give(stations, asdu, 0)).isEmpty();
    }
    assertThatThrownBy(() -> give(stations, "0d0203" + FLOAT, 0))
        .hasMessage("an ASDU of type 13 has 8 bytes for 2 objects");
  }

  @Test
  void aFloatComesBackAsTheDecimalThatItWasMadeFrom() {
    Random random = new Random(1);
    ByteBuffer bytes = ByteBuffer.allocate(5);
    for (int k = 0; k < 20_000; k++) {
      double decimal =
          Double.parseDouble((random.nextInt(1_999_999) - 999_999) + "e-" + random.nextInt(12));
      Element.FLOAT.write(bytes.clear(), decimal, Quality.GOOD);
      assertThat(Element.FLOAT.read(bytes.flip()).number()).isEqualTo(decimal);
      float any = Float.intBitsToFloat(random.nextInt() & ~(1 << 23));
      assertThat(
              (float) Element.FLOAT.read(bytes.clear().putFloat(any).put((byte) 0).flip()).number())
          .isEqualTo(any);
    }
  }

  @Test
  void asksOnlyTheStationsWhoseMeasurementsGrowOld() throws IOException {
    Stations stations = stations("", OptionalDouble.of(6), "1/1 p", "2/1 p", "3/1 status");
    assertThat(asked(stations, 0)).containsExactly(1, 2, 3);
    give(stations, "0d0114" + FLOAT, 0);
    give(stations, "0d01140002000100000000c03f00", 0);
    give(stations, "01011400030001000001", 0);
    give(stations, "0d0103" + FLOAT, 2);
    assertThat(asked(stations, 2.9)).isEmpty();
    assertThat(asked(stations, 3)).containsExactly(2);
    assertThat(asked(stations, 5)).containsExactly(1);
    assertThat(asked(stations, 17.9)).as("those are still unanswered").isEmpty();
    assertThat(asked(stations, 18)).containsExactly(2);
    assertThat(asked(stations, 300)).containsExactly(1, 2, 3);
  }

  @Test
  void asksAgainAtOnceAfterARestartAndInTurnAfterARefusal() throws IOException {
    Stations stations = stations("interrogation=5", OptionalDouble.empty(), "1/1 p", "2/1 p");
    asked(stations, 0);
    give(stations, "0d0114" + FLOAT, 0);
    give(stations, "64016e00020000000014", 0);
    give(stations, "46010400010000000000", 1);
    give(stations, "64010a00010000000014", 1);
    assertThat(asked(stations, 1)).containsExactly(1);
    assertThat(asked(stations, 5)).containsExactly(2);
  }

  /** Whole, damaged and random frames, cut anywhere. Only an IOException may come of them. */
  @Test
  void survivesFuzzing() throws IOException {
    String[] points =
        IntStream.range(0, 16)
            .mapToObj(k -> k / 8 + "/" + k % 8 + (k % 3 == 0 ? " status" : " p"))
            .toArray(String[]::new);
    AtomicInteger readings = new AtomicInteger();
    int refused = 0;
    for (int seed = 0; seed < 3000; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Stations stations =
          stations(seed % 2 == 0 ? "zone=Europe/Berlin" : "", OptionalDouble.of(6), points);
      Session session = new Session(Session.Role.CONTROLLING, USUAL, 0);
      byte[] stream = fuzzed(random);
      ByteBuffer input = ByteBuffer.allocate(512);
      try {
        for (int at = 0, count; at < stream.length; at += count) {
          count = Math.min(stream.length - at, random.nextInt(1, 256));
          input.put(stream, at, count).flip();
          session.receive(
              input, at, asdu -> stations.take(asdu, 0, ARRIVAL, it -> readings.incrementAndGet()));
          assertThat(input.compact().position())
              .as("bytes held, with seed %s", seed)
              .isLessThan(255);
          asked(stations, 0);
        }
      } catch (IOException e) {
        assertThat(e).as("seed %s", seed).message().isNotBlank();
        refused++;
      }
    }
    assertThat(readings.get()).isGreaterThan(10_000);
    assertThat(refused).isBetween(500, 2500);
  }

  private static byte[] fuzzed(SplittableRandom random) {
    ByteBuffer stream = ByteBuffer.allocate(20 * 255).order(ByteOrder.LITTLE_ENDIAN);
    for (int frame = 0; frame < 20; frame++) {
      int type = random.nextInt(4) > 0 ? random.nextInt(37) : random.nextInt(256);
      int count = random.nextInt(8);
      boolean sequence = random.nextBoolean();
      byte[] element =
          new byte[Element.Layout.of(type).map(Element.Layout::bytes).orElse(random.nextInt(20))];
      int start = stream.position();
      stream
          .putShort((short) 0x68)
          .putInt(frame << 1)
          .put((byte) type)
          .put((byte) (count | (sequence ? 0x80 : 0)));
      stream.putShort((short) random.nextInt(0x90)).putShort((short) random.nextInt(3));
      for (int k = 0; k < count; k++) {
        if (k == 0 || !sequence) {
          Asdu.putAddress(stream, random.nextInt(10));
        }
        random.nextBytes(element);
        stream.put(element);
      }
      stream.put(start + 1, (byte) (stream.position() - start - 2));
    }
    byte[] bytes = Arrays.copyOf(stream.array(), stream.position());
    for (int damage = random.nextInt(8) == 0 ? bytes.length : random.nextInt(6);
        damage > 0;
        damage--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return bytes;
  }
}
