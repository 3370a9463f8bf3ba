package org.truebus.replay.internal.c37118;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Point;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Protocol.Setup;
import org.truebus.source.c37118.internal.wire.Address;
import org.truebus.source.c37118.internal.wire.Command;
import org.truebus.source.c37118.internal.wire.Packet;
import org.truebus.source.c37118.internal.wire.Packet.Type;

/**
 * Makes the frames that a replay sends. PMUs that do not fit one data frame go into further
 * streams, with the next IDCODEs.
 */
final class Concentrator {
  /** The body of the largest frame that fits a datagram. */
  private static final int ROOM = 65_507 - Packet.OVERHEAD;

  private static final byte[] HEADER = "A replay by TrueBus. Not real data.".getBytes(US_ASCII);

  private final List<Stream> streams = new ArrayList<>();
  private final int rate;
  private final double[] values;
  private final BitSet statuses = new BitSet();

  /** The statuses that have had a value, and those that the configuration marks as not valid. */
  private final BitSet heard = new BitSet();

  private BitSet unknown = new BitSet();
  private int changes;

  /** Its size is that of a data frame's body. */
  private record Stream(int id, List<Pmu> pmus, int size) {}

  Concentrator(Setup setup) {
    List<Point> points = setup.subscription().points();
    values = new double[points.size()];
    TreeMap<Integer, Pmu> pmus = new TreeMap<>();
    for (int index = 0; index < points.size(); index++) {
      Address address = Address.of(points.get(index));
      pmus.computeIfAbsent(address.pmu(), Pmu::new).add(index, address, setup.subscription());
      statuses.set(index, "status".equals(points.get(index).type()));
    }
    Settings settings = setup.subscription().settings();
    pack(pmus, settings.has(C37118Protocol.ID) ? settings.get(C37118Protocol.ID) : pmus.firstKey());
    if (streams.size() > 1) {
      setup
          .notes()
          .accept("the points exceed a frame of 64 kB, and go in " + streams.size() + " streams");
    }
    double period = setup.period() > 0 ? setup.period() : 1;
    long count = Math.min(Short.MAX_VALUE, Math.round(period > 1 ? period : 1 / period));
    rate = (int) (period > 1 ? -count : count);
  }

  private void pack(Map<Integer, Pmu> pmus, int firstId) {
    List<Pmu> batch = new ArrayList<>();
    int size = 0;
    for (Pmu pmu : pmus.values()) {
      if (pmu.size() > ROOM) {
        throw new RefusalException(
            "the channels of IDCODE " + pmu.id() + " exceed a frame of 64 kB; use more IDCODEs");
      }
      if (size + pmu.size() > ROOM) {
        streams.add(new Stream(firstId + streams.size(), batch, size));
        batch = new ArrayList<>();
        size = 0;
      }
      batch.add(pmu);
      size += pmu.size();
    }
    streams.add(new Stream(firstId + streams.size(), batch, size));
  }

  /** The data frames of an instant, after a new configuration if that has changed. */
  synchronized List<byte[]> data(Frame frame) throws IOException {
    for (int k = 0; k < values.length; k++) {
      double value = frame.qualities()[k] == Quality.BAD ? Double.NaN : frame.values()[k];
      if (!statuses.get(k)) {
        values[k] = value;
      } else if (!Double.isNaN(value)) {
        // A bit cannot be marked as missing, so it holds.
        values[k] = value;
        heard.set(k);
      }
    }
    List<byte[]> frames = new ArrayList<>();
    BitSet unheard = (BitSet) statuses.clone();
    unheard.andNot(heard);
    if (!unheard.equals(unknown)) {
      unknown = unheard;
      changes++;
      frames.addAll(answer(Command.SEND_CFG2));
    }
    for (Stream stream : streams) {
      ByteBuffer out = Packet.start(Type.DATA, stream.id(), frame.time(), stream.size());
      stream.pmus().forEach(pmu -> pmu.write(out, values));
      frames.add(Packet.seal(out));
    }
    return frames;
  }

  /** A CFG-3 stands in for a configuration whose names or size do not fit the older frames. */
  synchronized List<byte[]> answer(Command command) throws IOException {
    List<byte[]> frames = new ArrayList<>();
    for (Stream stream : streams) {
      frames.addAll(
          switch (command) {
            case STOP -> List.of();
            // The client may have asked before the last change.
            case START -> changes == 0 ? List.of() : older(Type.CFG2, stream);
            case SEND_HEADER -> List.of(whole(Type.HEADER, stream, HEADER));
            case SEND_CFG1 -> older(Type.CFG1, stream);
            case SEND_CFG2 -> older(Type.CFG2, stream);
            case SEND_CFG3 -> third(stream);
          });
    }
    return frames;
  }

  private List<byte[]> older(Type type, Stream stream) throws IOException {
    if (stream.pmus().stream().allMatch(Pmu::hasShortNames)) {
      byte[] body = describe(stream, false);
      if (body.length <= ROOM) {
        return List.of(whole(type, stream, body));
      }
    }
    return third(stream);
  }

  private List<byte[]> third(Stream stream) throws IOException {
    byte[] body = describe(stream, true);
    List<byte[]> frames = new ArrayList<>();
    for (int at = 0; at < body.length; at += ROOM - 2) {
      int length = Math.min(ROOM - 2, body.length - at);
      boolean last = at + length == body.length;
      int index = last ? at == 0 ? 0 : Packet.LAST_FRAGMENT : frames.size() + 1;
      ByteBuffer out = Packet.start(Type.CFG3, stream.id(), Instant.now(), 2 + length);
      frames.add(Packet.seal(out.putChar((char) index).put(body, at, length)));
    }
    return frames;
  }

  private byte[] describe(Stream stream, boolean third) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(Packet.TIME_BASE);
      out.writeShort(stream.pmus().size());
      for (Pmu pmu : stream.pmus()) {
        pmu.describe(out, third, point -> !unknown.get(point), changes);
      }
      out.writeShort(rate);
    }
    return bytes.toByteArray();
  }

  private static byte[] whole(Type type, Stream stream, byte[] body) {
    return Packet.seal(Packet.start(type, stream.id(), Instant.now(), body.length).put(body));
  }
}
