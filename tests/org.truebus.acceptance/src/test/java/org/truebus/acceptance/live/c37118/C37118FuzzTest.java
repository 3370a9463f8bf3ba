package org.truebus.acceptance.live.c37118;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.feed.Frame;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Source.Connection;
import org.truebus.io.feed.Subscription;
import org.truebus.source.c37118.internal.Decoder;
import org.truebus.source.c37118.internal.wire.Framer;
import org.truebus.source.c37118.internal.wire.Packet;

@Timeout(120)
class C37118FuzzTest {
  private static final List<Point> POINTS =
      List.of(
          new Point("7/MW", "p", "MW"),
          new Point("8/V", "va", "deg"),
          new Point("8/CB3", "status", ""));

  private final Decoder decoder =
      new Decoder(new Subscription(URI.create("c37118://127.0.0.1"), POINTS), true);
  private final Framer framer = new Framer();
  private final List<Frame> frames = new ArrayList<>();

  /** Hands the bytes over in pieces of random size. */
  private void feed(byte[] bytes, Random random) throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(bytes);
    Optional<Packet> packet;
    do {
      packet =
          framer.next(
              (into, offset, room) -> {
                int count = Math.min(rest.remaining(), 1 + random.nextInt(200));
                rest.get(into, offset, count);
                return count;
              });
      try {
        packet.flatMap(it -> decoder.take(it, 0)).ifPresent(frames::add);
      } catch (RefusalException e) {
        assertThat(e).hasMessageContaining("channel");
      }
    } while (packet.isPresent() || rest.hasRemaining());
  }

  private static byte[] rubbish(byte[] frame, Random random) {
    byte[] noise = new byte[random.nextInt(300)];
    random.nextBytes(noise);
    return switch (random.nextInt(4)) {
      case 0 -> Arrays.copyOf(frame, random.nextInt(frame.length - 2));
      case 1 -> {
        frame[random.nextInt(frame.length)] ^= (byte) (1 << random.nextInt(8));
        yield frame;
      }
      case 2 -> ByteBuffer.allocate(6).putInt(0xaa01_fff0).putShort((short) Device.ID).array();
      default -> noise;
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void rubbishCostsNoSoundFrameAndDelaysNone(int seed) throws IOException {
    Random random = new Random(seed);
    Device device = new Device(random.nextInt(16), random.nextInt(16));
    feed(device.configuration(2), random);
    for (int k = 0; k < 1000; k++) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      device.analog = -1;
      bytes.writeBytes(rubbish(device.data(Device.NOON), random));
      device.analog = k;
      bytes.writeBytes(device.data(Device.NOON));
      feed(bytes.toByteArray(), random);

      assertThat(frames).hasSize(k + 1);
      assertThat(frames.get(k).value(0)).isEqualTo(k);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void nonsenseWithASoundChecksumDoesNoLastingHarm(int seed) throws IOException {
    Random random = new Random(seed);
    for (int round = 0; round < 1500; round++) {
      Device device = new Device(random.nextInt(16), random.nextInt(16));
      List<byte[]> sound =
          new ArrayList<>(
              random.nextBoolean()
                  ? List.of(device.configuration(2))
                  : device.fragments(50 + random.nextInt(400)));
      sound.add(device.data(Device.NOON));
      for (byte[] frame : sound) {
        feed(random.nextBoolean() ? frame : mutated(frame, random), random);
      }
      frames.clear();
      for (byte[] frame : sound) {
        feed(frame, random);
      }

      assertThat(frames).singleElement().matches(it -> it.value(0) == -321 && it.size() == 3);
    }
  }

  private static byte[] mutated(byte[] frame, Random random) {
    int size = random.nextInt(4) == 0 ? 16 + random.nextInt(frame.length) : frame.length;
    byte[] other = Arrays.copyOf(frame, size);
    for (int count = random.nextInt(4); count > 0; count--) {
      int at = 4 + random.nextInt(random.nextBoolean() ? size - 4 : Math.min(size - 4, 60));
      other[at] = (byte) new int[] {0, 0xff, 0x80, random.nextInt()}[random.nextInt(4)];
    }
    other[1] = random.nextInt(8) == 0 ? (byte) (random.nextInt(6) << 4 | 1) : other[1];
    return Device.sealed(ByteBuffer.wrap(other).putShort(2, (short) size).array());
  }

  @Test
  void aFloodOfFalseHeadersEndsInATimeout() throws IOException {
    Device device = new Device(0, 0);
    ByteBuffer flood = ByteBuffer.allocate(1 << 20);
    while (flood.hasRemaining()) {
      flood.putInt(0xaa01_ffff);
    }
    try (Station station =
            new Station(
                "tcp", code -> List.of(code == 5 ? device.configuration(2) : flood.array()));
        Connection connection =
            C37118SourceTest.SOURCE.connect(new Subscription(station.uri("&timeout=1"), POINTS))) {
      assertThatThrownBy(connection::read).hasMessage("no data frame came for 1 s");
    }
  }
}
