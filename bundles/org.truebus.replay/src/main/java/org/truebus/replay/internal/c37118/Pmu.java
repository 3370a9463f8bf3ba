package org.truebus.replay.internal.c37118;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;
import org.truebus.source.c37118.internal.wire.Address;
import org.truebus.source.c37118.internal.wire.Quantity;

/** One PMU's block of the frames: polar phasors and analogs as floats, and statuses as bits. */
final class Pmu {
  private static final int FORMAT = 0b0111;
  private static final int NAME = 16;
  private static final int LONGEST_NAME = 255;
  private static final int NONE = -1;

  /** The last bit of a word is spare and always valid, since a mask of 0 is read as all valid. */
  private static final int STATUSES_A_WORD = 15;

  private final int id;
  private final Map<Address, Channel> byAddress = new HashMap<>();
  private final List<Channel> phasors = new ArrayList<>();
  private final List<Channel> analogs = new ArrayList<>();
  private final List<Channel> digitals = new ArrayList<>();

  private enum Kind {
    VOLTAGE,
    CURRENT,
    ANALOG,
    DIGITAL
  }

  /** Its indices are those of points. Only a phasor has an angle. */
  private static final class Channel {
    private final String name;
    private final Kind kind;
    private int value = NONE;
    private int angle = NONE;
    private double valueFactor = 1;
    private double angleFactor = 1;

    Channel(String name, Kind kind) {
      this.name = name;
      this.kind = kind;
    }
  }

  Pmu(int id) {
    this.id = id;
  }

  /** Takes on the subscription's point with an index. */
  void add(int index, Address address, Subscription subscription) {
    Point point = subscription.points().get(index);
    Optional<Quantity> quantity = Quantity.of(point);
    Kind kind =
        quantity
            .map(it -> it.isCurrent() ? Kind.CURRENT : Kind.VOLTAGE)
            .orElse("status".equals(point.type()) ? Kind.DIGITAL : Kind.ANALOG);
    Channel channel = byAddress.computeIfAbsent(address.key(), key -> open(address, kind));
    if (channel.kind != kind) {
      throw new RefusalException(
          "meters of unlike types have the address " + ProblemLog.quote(point.name()));
    }
    double factor = quantity.map(it -> it.factor(point, subscription)).orElse(1.0);
    if (quantity.filter(Quantity::isAngle).isPresent()) {
      channel.angle = index;
      channel.angleFactor = factor;
    } else {
      channel.value = index;
      channel.valueFactor = factor;
    }
  }

  private Channel open(Address address, Kind kind) {
    if (address.channel().getBytes(UTF_8).length > LONGEST_NAME) {
      throw new RefusalException(
          "a channel's name has at most 255 bytes: " + ProblemLog.quote(address.toString()));
    }
    Channel channel = new Channel(address.channel(), kind);
    (kind == Kind.DIGITAL ? digitals : kind == Kind.ANALOG ? analogs : phasors).add(channel);
    return channel;
  }

  int id() {
    return id;
  }

  /** Whether its names fit a CFG-2. */
  boolean hasShortNames() {
    return byAddress.values().stream().allMatch(it -> it.name.getBytes(UTF_8).length <= NAME);
  }

  private int words() {
    return (digitals.size() + STATUSES_A_WORD - 1) / STATUSES_A_WORD;
  }

  /** In a data frame. */
  int size() {
    return 6 + 8 * phasors.size() + 4 * analogs.size() + 2 * words();
  }

  /** Puts its block of a data frame. NaN marks what is missing, and the frequency is nominal. */
  void write(ByteBuffer out, double[] values) {
    out.putShort((short) 0);
    for (Channel phasor : phasors) {
      out.putFloat(
          phasor.value == NONE ? Float.NaN : (float) (values[phasor.value] / phasor.valueFactor));
      out.putFloat(
          phasor.angle == NONE ? Float.NaN : (float) (values[phasor.angle] / phasor.angleFactor));
    }
    out.putInt(0);
    for (Channel analog : analogs) {
      out.putFloat((float) values[analog.value]);
    }
    for (int word = 0; word < words(); word++) {
      out.putChar((char) bits(word, point -> values[point] > 0));
    }
  }

  private int bits(int word, IntPredicate isSet) {
    int bits = 0;
    int first = word * STATUSES_A_WORD;
    for (int k = first; k < Math.min(digitals.size(), first + STATUSES_A_WORD); k++) {
      bits |= isSet.test(digitals.get(k).value) ? 1 << k - first : 0;
    }
    return bits;
  }

  /**
   * Writes its block of a configuration frame.
   *
   * @param isKnown whether a status has a value, without which its bit is marked as not valid
   * @param changes the count of configuration changes
   */
  void describe(DataOutputStream out, boolean third, IntPredicate isKnown, int changes)
      throws IOException {
    name(out, "PMU " + id, third);
    out.writeShort(id);
    // The global id.
    out.write(new byte[third ? 16 : 0]);
    for (int word : new int[] {FORMAT, phasors.size(), analogs.size(), words()}) {
      out.writeShort(word);
    }
    names(out, third);
    scales(out, third);
    for (int word = 0; word < words(); word++) {
      out.writeInt(1 << STATUSES_A_WORD | bits(word, isKnown));
    }
    if (third) {
      // No latitude, longitude or elevation; the measurement class, with no window or delay.
      for (int k = 0; k < 3; k++) {
        out.writeFloat(Float.POSITIVE_INFINITY);
      }
      out.writeByte('M');
      out.writeLong(0);
    }
    // 60 Hz, since a network model does not say.
    out.writeShort(0);
    out.writeShort(changes);
  }

  private void names(DataOutputStream out, boolean third) throws IOException {
    for (List<Channel> channels : List.of(phasors, analogs)) {
      for (Channel channel : channels) {
        name(out, channel.name, third);
      }
    }
    for (int word = 0; word < words(); word++) {
      for (int bit = 0; bit <= STATUSES_A_WORD; bit++) {
        int k = word * STATUSES_A_WORD + bit;
        name(out, bit < STATUSES_A_WORD && k < digitals.size() ? digitals.get(k).name : "", third);
      }
    }
  }

  private void scales(DataOutputStream out, boolean third) throws IOException {
    for (Channel phasor : phasors) {
      int current = phasor.kind == Kind.CURRENT ? 1 : 0;
      if (third) {
        // Of the positive sequence, and unmodified.
        out.writeInt((current << 3 | 1) << 8);
        out.writeFloat(1);
        out.writeFloat(0);
      } else {
        out.writeInt(current << 24 | 100_000);
      }
    }
    for (int k = 0; k < analogs.size(); k++) {
      if (third) {
        out.writeFloat(1);
        out.writeFloat(0);
      } else {
        // An RMS value, with a factor of 1.
        out.writeInt(1 << 24 | 1);
      }
    }
  }

  private static void name(DataOutputStream out, String name, boolean third) throws IOException {
    byte[] bytes = name.getBytes(UTF_8);
    if (third) {
      out.writeByte(bytes.length);
    } else {
      int length = bytes.length;
      bytes = Arrays.copyOf(bytes, NAME);
      Arrays.fill(bytes, length, NAME, (byte) ' ');
    }
    out.write(bytes);
  }
}
