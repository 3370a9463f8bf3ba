package org.truebus.source.c37118.internal;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Frame;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;
import org.truebus.source.c37118.internal.Configuration.Pmu;
import org.truebus.source.c37118.internal.wire.Address;
import org.truebus.source.c37118.internal.wire.Packet;

/** Keeps the configuration of each stream of a connection, and reads its data frames by it. */
public final class Decoder {
  /** The streams may weigh this much more than twice the subscription. Then the oldest go. */
  private static final int SPARE_WEIGHT = 200_000;

  private final Subscription subscription;
  private final boolean canAsk;
  private final Map<Address, List<Point>> wanted;
  private final Fragments fragments = new Fragments();
  private final Map<Integer, Stream> streams = new LinkedHashMap<>();
  private double period;
  private boolean doubts;
  private boolean warned;
  private String problem = "";

  private static final class Stream {
    private final Selection selection;
    private final ByteBuffer description;

    /** Whether it is a CFG-1, which says what a device can send and not what it does. */
    private final boolean provisional;

    private Optional<BitSet> changing = Optional.empty();
    private boolean outdated;

    Stream(Selection selection, ByteBuffer description, boolean provisional) {
      this.description = description;
      this.selection = selection;
      this.provisional = provisional;
    }

    /** Roughly, in points. */
    int weight() {
      return selection.points().size() + description.limit() / 32;
    }
  }

  /**
   * One that knows no stream yet.
   *
   * @param canAsk whether the peer takes commands. If not, any device may be sending to us
   * @throws RefusalException if a point's name is malformed
   */
  public Decoder(Subscription subscription, boolean canAsk) {
    this.subscription = subscription;
    this.canAsk = canAsk;
    wanted =
        subscription.points().stream().collect(Collectors.groupingBy(it -> Address.of(it).key()));
  }

  Subscription subscription() {
    return subscription;
  }

  /**
   * Takes any frame, and gives the readings if it is a data frame that can be read.
   *
   * @throws RefusalException if a configuration does not suit the subscription
   */
  public Optional<Frame> take(Packet packet, long arrivalNanos) {
    try {
      switch (packet.type()) {
        case DATA -> {
          return data(packet, arrivalNanos);
        }
        case CFG1, CFG2 -> configure(packet, packet.body());
        case CFG3 -> {
          Optional<ByteBuffer> whole = fragments.add(packet);
          if (whole.isPresent()) {
            configure(packet, whole.get());
          }
        }
        default -> {
          // Headers are for people to read, and commands are not for a client.
        }
      }
    } catch (ProtocolException e) {
      problem = e.getMessage();
    }
    return Optional.empty();
  }

  private Optional<Frame> data(Packet packet, long arrivalNanos) {
    Stream stream = streams.get(packet.id());
    if (stream == null) {
      return Optional.empty();
    }
    if (stream.selection.fits(packet)) {
      // The editions differ on whether a change comes when its flag is set, or when it is cleared.
      BitSet changing = stream.selection.changing(packet);
      stream.outdated |= canAsk && !stream.changing.orElse(changing).equals(changing);
      stream.changing = Optional.of(changing);
    } else {
      stream.outdated = true;
      problem = "the data frames do not fit their configuration";
    }
    doubts |= stream.outdated;
    return stream.outdated
        ? Optional.empty()
        : Optional.of(stream.selection.read(packet, arrivalNanos));
  }

  private void configure(Packet packet, ByteBuffer body) throws ProtocolException {
    boolean provisional = packet.type() == Packet.Type.CFG1;
    Stream known = streams.get(packet.id());
    if (provisional && known != null && !known.provisional && !known.outdated) {
      return;
    }
    streams.remove(packet.id());
    // It is mostly the same again, and reading a large one would hold a data frame up.
    ByteBuffer copy = ByteBuffer.allocate(body.limit()).put(body.duplicate()).flip();
    Selection selection =
        known != null && known.description.equals(body) ? known.selection : select(packet, body);
    if (!selection.points().isEmpty()) {
      streams.put(packet.id(), new Stream(selection, copy, provisional));
      doubts = false;
      problem = "";
      forgetOldest();
    }
  }

  private Selection select(Packet packet, ByteBuffer body) throws ProtocolException {
    Configuration configuration = ConfigurationReader.read(body, packet.type() == Packet.Type.CFG3);
    Selection selection = new Selection(configuration, wanted, subscription);
    if (!selection.points().isEmpty()) {
      period = Math.max(period, configuration.period());
      warnOfMissing(configuration, selection);
    } else {
      problem = "no meter's address is a channel of the stream, which has " + names(configuration);
      if (canAsk && streams.isEmpty()) {
        throw new RefusalException(problem);
      }
    }
    return selection;
  }

  /** Once, and only of the PMUs that are in this stream, since others may be in the next. */
  private void warnOfMissing(Configuration configuration, Selection selection) {
    Set<Integer> pmus = configuration.pmus().stream().map(Pmu::id).collect(Collectors.toSet());
    Set<Point> found = Set.copyOf(selection.points());
    List<String> missing =
        subscription.points().stream()
            .filter(point -> !found.contains(point) && pmus.contains(Address.of(point).pmu()))
            .map(point -> ProblemLog.quote(point.name()))
            .distinct()
            .toList();
    if (!missing.isEmpty() && !warned) {
      warned = true;
      subscription.warn("the stream has no channel " + ProblemLog.some(missing));
    }
  }

  private static String names(Configuration configuration) {
    List<String> names =
        configuration.pmus().stream()
            .flatMap(pmu -> pmu.channels().stream().map(it -> pmu.id() + "/" + it.name()))
            .map(ProblemLog::quote)
            .toList();
    return names.isEmpty() ? "none" : ProblemLog.some(names);
  }

  private void forgetOldest() {
    long excess =
        streams.values().stream().mapToLong(Stream::weight).sum()
            - 2L * subscription.points().size()
            - SPARE_WEIGHT;
    for (Iterator<Stream> oldest = streams.values().iterator(); excess > 0; oldest.remove()) {
      excess -= oldest.next().weight();
    }
  }

  boolean needsConfiguration() {
    return streams.isEmpty() || doubts;
  }

  /** The longest time between the frames of a stream, in seconds. */
  double period() {
    return period;
  }

  /** What was last wrong with a sound frame; empty if a good configuration has come since. */
  String problem() {
    return problem;
  }
}
