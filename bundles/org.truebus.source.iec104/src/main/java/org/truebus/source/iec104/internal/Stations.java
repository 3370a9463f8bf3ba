package org.truebus.source.iec104.internal;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;
import org.truebus.io.feed.Subscription;
import org.truebus.source.iec104.internal.wire.Address;
import org.truebus.source.iec104.internal.wire.Asdu;
import org.truebus.source.iec104.internal.wire.Element;
import org.truebus.source.iec104.internal.wire.Element.Layout;
import org.truebus.source.iec104.internal.wire.Parameters;
import org.truebus.source.iec104.internal.wire.Session;
import org.truebus.source.iec104.internal.wire.TimeTag;

/** The stations behind one connection: turns their ASDUs into readings, and says whom to ask. */
final class Stations {
  private static final Option<Double> INTERROGATION =
      Option.number(
              "interrogation",
              0,
              0,
              1e7,
              "Interrogate a station when one of its measurements is this old. 0 is half of --max-age")
          .withValueName("SECONDS");
  private static final Option<Boolean> TIME_TAGS =
      Option.flag(
          "time-tags",
          true,
          "Use the station's time tags. If false, a value counts from its arrival");

  static final List<Option<?>> OPTIONS = List.of(INTERROGATION, TimeTag.ZONE, TIME_TAGS);

  /** In seconds, where the scans have no such limit. */
  private static final double USUAL_MAX_AGE = 10;

  private final Map<Integer, Station> byAddress = new HashMap<>();
  private final NavigableSet<Station> byTurn =
      new TreeSet<>(Comparator.comparingLong(Station::nextLook).thenComparingInt(Station::address));
  private final ZoneId zone;
  private final boolean usesTags;

  Stations(Subscription subscription) {
    Settings settings = subscription.settings();
    zone = settings.get(TimeTag.ZONE);
    usesTags = settings.get(TIME_TAGS);
    double given = settings.get(INTERROGATION);
    long period =
        Parameters.nanos(given > 0 ? given : subscription.maxAge().orElse(USUAL_MAX_AGE) / 2);
    long patience = Parameters.of(settings).t1();
    for (Point point : subscription.points()) {
      Address address = Address.of(point.name());
      byAddress
          .computeIfAbsent(
              address.station(),
              it -> new Station(it, period, patience, subscription.maxAge().isPresent()))
          .add(address.object(), point);
    }
    byTurn.addAll(byAddress.values());
  }

  /** When a station may next need an interrogation. */
  long nextLook() {
    return byTurn.isEmpty() ? Session.NEVER : byTurn.first().nextLook();
  }

  /** Looks at that station, and gives its common address if it is to be interrogated now. */
  OptionalInt look(long now) {
    Station station = byTurn.first();
    byTurn.remove(station);
    boolean due = station.look(now);
    byTurn.add(station);
    return due ? OptionalInt.of(station.address()) : OptionalInt.empty();
  }

  /** Passes on the readings of an ASDU, and says whether it held data of any kind. */
  boolean take(Asdu asdu, long now, Instant arrival, Consumer<Reading> readings)
      throws IOException {
    Station station = byAddress.get(asdu.station());
    if (station != null && !asdu.test()) {
      byTurn.remove(station);
      station.follow(asdu, now);
      byTurn.add(station);
      Optional<Layout> layout = Layout.of(asdu.type());
      if (layout.isPresent()) {
        read(asdu, layout.get(), station, now, arrival, readings);
      } else if (station.isUnknown() && byAddress.values().stream().allMatch(Station::isUnknown)) {
        throw new IOException(
            "the peer has no common address "
                + ProblemLog.some(
                    byAddress.keySet().stream().sorted().map(String::valueOf).toList()));
      }
    }
    return asdu.type() != Asdu.INTERROGATION;
  }

  private void read(
      Asdu asdu,
      Layout layout,
      Station station,
      long now,
      Instant arrival,
      Consumer<Reading> readings)
      throws ProtocolException {
    ByteBuffer in = asdu.objects();
    int addresses = asdu.sequence() ? Math.min(1, asdu.count()) : asdu.count();
    if (in.remaining() != addresses * Asdu.ADDRESS_BYTES + asdu.count() * layout.bytes()) {
      throw new ProtocolException(
          "an ASDU of type %s has %s bytes for %s objects"
              .formatted(asdu.type(), in.remaining(), asdu.count()));
    }
    // In the answer to an interrogation, a tag is the time of the last change. The value is fresh.
    boolean tagged = usesTags && !asdu.isInterrogated();
    int object = 0;
    for (int k = 0; k < asdu.count(); k++) {
      object = k < addresses ? Asdu.getAddress(in) : object + 1;
      Element.Value value = layout.element().read(in);
      Optional<Instant> tag = layout.tag().read(in, zone, arrival);
      station.deliver(object, value, tagged ? tag : Optional.empty(), now, arrival, readings);
    }
  }
}
