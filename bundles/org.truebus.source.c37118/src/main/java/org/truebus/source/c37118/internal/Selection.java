package org.truebus.source.c37118.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Frame;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;
import org.truebus.source.c37118.internal.Channel.Kind;
import org.truebus.source.c37118.internal.Configuration.Pmu;
import org.truebus.source.c37118.internal.wire.Address;
import org.truebus.source.c37118.internal.wire.Packet;
import org.truebus.source.c37118.internal.wire.Quantity;

/** The channels of one stream that a subscription asks for. It turns data frames into readings. */
final class Selection {
  private final int timeBase;
  private final int size;

  /** The offset of each PMU's STAT word. */
  private final int[] stats;

  private final List<Point> points;
  private final Pick[] picks;

  /** How a point is read, and where the STAT word of its PMU lies. */
  private record Pick(Channel channel, int stat, boolean angle, double factor) {}

  /**
   * Finds the channels, by name or by number.
   *
   * @param wanted by the keys of their addresses
   * @throws RefusalException if a channel is ambiguous, or cannot be what its meter measures
   */
  Selection(Configuration stream, Map<Address, List<Point>> wanted, Subscription subscription) {
    timeBase = stream.timeBase();
    size = stream.size();
    stats = stream.pmus().stream().mapToInt(Pmu::at).toArray();
    Map<Point, Pick> found = new HashMap<>();
    List<Point> inOrder = new ArrayList<>();
    for (Pmu pmu : stream.pmus()) {
      int number = 0;
      for (Channel channel : pmu.channels()) {
        for (String name : List.of(channel.name(), "#" + ++number)) {
          for (Point point : wanted.getOrDefault(new Address(pmu.id(), name).key(), List.of())) {
            Pick earlier = found.put(point, pick(point, channel, pmu, subscription));
            if (earlier == null) {
              inOrder.add(point);
            } else if (!earlier.channel().equals(channel)) {
              throw new RefusalException(
                  "the stream has several channels %s; name one by its number, as in %d/#%d"
                      .formatted(ProblemLog.quote(point.name()), pmu.id(), number));
            }
          }
        }
      }
    }
    points = List.copyOf(inOrder);
    picks = points.stream().map(found::get).toArray(Pick[]::new);
  }

  private static Pick pick(Point point, Channel channel, Pmu pmu, Subscription subscription) {
    Optional<Quantity> quantity = Quantity.of(point);
    boolean angle = quantity.filter(Quantity::isAngle).isPresent();
    Kind expected =
        quantity.map(it -> it.isCurrent() ? Kind.CURRENT : Kind.VOLTAGE).orElse(Kind.DIGITAL);
    if (channel.kind() == Kind.ANALOG) {
      return new Pick(channel, pmu.at(), false, 1);
    }
    // Many devices leave every phasor marked as a voltage.
    boolean unmarked = expected == Kind.CURRENT && channel.kind() == Kind.VOLTAGE;
    if (channel.kind() != expected && !unmarked
        || expected == Kind.DIGITAL && !point.unit().isEmpty()) {
      throw new RefusalException(
          "channel %s is %s, which a meter of type %s cannot read"
              .formatted(ProblemLog.quote(point.name()), channel.kind().words(), point.type()));
    }
    double factor = quantity.map(it -> it.factor(point, subscription)).orElse(1.0);
    return new Pick(channel, pmu.at(), angle, factor);
  }

  /** Those of the subscription that it has. */
  List<Point> points() {
    return points;
  }

  boolean fits(Packet data) {
    return data.body().limit() == size;
  }

  /** The PMUs that flag a change of configuration in a frame that fits. */
  BitSet changing(Packet data) {
    BitSet changing = new BitSet(0);
    for (int pmu = 0; pmu < stats.length; pmu++) {
      if (Stat.announcesChange(data.body().getChar(stats[pmu]))) {
        changing.set(pmu);
      }
    }
    return changing;
  }

  /** The readings of a frame that fits. */
  Frame read(Packet data, long arrivalNanos) {
    ByteBuffer body = data.body();
    double[] values = new double[picks.length];
    Quality[] qualities = new Quality[picks.length];
    for (int k = 0; k < picks.length; k++) {
      Pick pick = picks[k];
      int stat = body.getChar(pick.stat());
      if (pick.angle()) {
        values[k] = pick.factor() * pick.channel().angle(body);
        qualities[k] = Stat.ofAngles(stat, data.timeQuality());
      } else {
        values[k] = pick.factor() * pick.channel().value(body);
        qualities[k] = Stat.ofValues(stat);
      }
    }
    return new Frame(data.id(), data.time(timeBase), points, values, qualities, arrivalNanos);
  }
}
