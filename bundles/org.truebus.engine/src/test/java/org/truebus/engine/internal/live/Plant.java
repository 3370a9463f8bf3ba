package org.truebus.engine.internal.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Unit;
import org.truebus.io.Accuracy;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Reading;

/**
 * Sources that each feed one angle meter, in the order of their names. Those named {@code pmu...}
 * are synchronized. The last also feeds two breakers, if it is not.
 */
final class Plant {
  /** A whole minute. */
  static final double START = 1_800_000_000;

  static final Point ANGLE = new Point("angle", "va", "rad");
  static final Point BREAKER = new Point("0", "status", "");
  static final Point OTHER_BREAKER = new Point("1", "status", "");

  final List<String> warnings = new ArrayList<>();
  final Map<String, Feed> feeds = new LinkedHashMap<>();
  final Schedule schedule;

  Plant(Timing timing, String... sources) {
    List<MeterRow> rows = new ArrayList<>();
    for (String source : sources) {
      rows.add(
          new MeterRow(
                  source,
                  MeterType.VA,
                  rows.size(),
                  Meter.AT_BUS,
                  Unit.RADIAN,
                  Double.NaN,
                  Accuracy.of(1),
                  0,
                  -1e9,
                  1e9)
              .withChannel(new Channel(1, 0, "", source + ":angle")));
    }
    String last = sources[sources.length - 1];
    List<PointRow> points =
        last.startsWith("pmu") ? List.of() : List.of(breaker(last, 0), breaker(last, 1));
    MeterTable table = new MeterTable(Networks.feeder(6, 1), rows, points);
    Addresses addresses = new Addresses(table, Set.of(sources), warnings::add);
    for (String source : sources) {
      feeds.put(source, new Feed(source, source.startsWith("pmu"), addresses));
    }
    Inbox inbox = new Inbox(table, addresses, timing, warnings::add);
    List<Feed> all = List.copyOf(feeds.values());
    schedule =
        timing.recorded()
            ? new Recording(all, inbox, timing, warnings::add)
            : new Timetable(all, inbox, timing, warnings::add);
  }

  private static PointRow breaker(String source, int branch) {
    Channel channel = new Channel(1, 0, "", source + ":" + branch);
    return new PointRow(
        "CB" + branch,
        Indication.Kind.STATUS,
        branch,
        Indication.NONE,
        Optional.empty(),
        1,
        Quality.GOOD,
        channel);
  }

  /** A reading at so many seconds after the start. */
  static Reading reading(Point point, double value, double time) {
    Instant stamp = Instant.ofEpochSecond((long) START).plusNanos(Math.round(time * 1e9));
    return new Reading(point, value, stamp, Quality.GOOD);
  }

  /** A scan's label, in seconds after the start. */
  static double time(Schedule.Made made) {
    return (Instant.parse(made.scan().time()).toEpochMilli() - 1000 * (long) START) / 1e3;
  }
}
