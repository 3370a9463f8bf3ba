package org.truebus.replay.internal;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.truebus.core.meter.Quality;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;
import org.truebus.replay.internal.outlet.Frame;
import org.truebus.replay.internal.outlet.Outlet;
import org.truebus.replay.internal.outlet.Protocol;
import org.truebus.replay.internal.programme.Programme;

/** The points of one source, and the outlet that serves them. */
final class Feed implements Closeable {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  private final String name;
  private final URI uri;
  private final Protocol protocol;
  private final Outlet outlet;
  private final int[] tags;

  /**
   * Starts to serve.
   *
   * @param points with the tag of the first row that has each
   * @param period the seconds between the time stamps of two frames
   */
  Feed(
      String name,
      URI uri,
      MeterTable table,
      Map<Point, Integer> points,
      double period,
      boolean historic,
      Consumer<String> notes)
      throws IOException {
    this.name = name;
    this.uri = uri;
    protocol = Protocols.named(uri.getScheme());
    tags = points.values().stream().mapToInt(Integer::intValue).toArray();
    Subscription subscription =
        new Subscription(
            uri, points.keySet(), Subscription.bases(table, points), OptionalDouble.empty());
    requireKnown(subscription.settings());
    InetSocketAddress address = address();
    try {
      outlet =
          protocol.open(
              new Protocol.Setup(
                  address,
                  subscription,
                  period,
                  historic,
                  note -> notes.accept(name + ": " + note)));
    } catch (BindException e) {
      throw new RefusalException(
          "source '%s': port %s cannot be used: %s; choose another with --port"
              .formatted(name, address.getPort(), e.getMessage()),
          e);
    } catch (RefusalException e) {
      throw new RefusalException("source '" + name + "': " + e.getMessage(), e);
    }
  }

  /** The points of each source that the table names. Tags number its meters, then its points. */
  static Map<String, Map<Point, Integer>> pointsBySource(MeterTable table) {
    Map<String, Map<Point, Integer>> sources = new LinkedHashMap<>();
    List<String> addresses = AddressedMeters.addresses(table);
    for (int tag = 0; tag < addresses.size(); tag++) {
      String[] parts = addresses.get(tag).split(":", 2);
      if (parts.length == 2 && !parts[0].isBlank() && !parts[1].isBlank()) {
        sources
            .computeIfAbsent(parts[0].strip(), it -> new LinkedHashMap<>())
            .putIfAbsent(point(table, tag, parts[1].strip()), tag);
      } else if (!addresses.get(tag).isEmpty()) {
        throw new RefusalException(
            "an address is SOURCE:POINT, not " + ProblemLog.quote(addresses.get(tag)));
      }
    }
    return sources;
  }

  private static Point point(MeterTable table, int tag, String name) {
    if (tag < table.rows().size()) {
      MeterRow row = table.rows().get(tag);
      return new Point(name, row.type().code(), row.unit().symbol());
    }
    PointRow row = table.points().get(tag - table.rows().size());
    return new Point(name, row.type(), AddressedMeters.unit(row));
  }

  private void requireKnown(Settings settings) {
    List<String> keys = protocol.options().stream().map(Option::key).toList();
    for (String key : settings.given().keySet()) {
      if (!keys.contains(key)) {
        throw new RefusalException(
            "source '%s': a replay over %s has no option '%s'; it has %s"
                .formatted(
                    name,
                    protocol.scheme(),
                    key,
                    keys.isEmpty() ? "none" : String.join(", ", keys)));
      }
    }
  }

  /** Made-up readings must never reach a real control centre. */
  private InetSocketAddress address() throws IOException {
    if (uri.getHost() == null
        || !LOOPBACK.matcher(uri.getHost()).matches()
        || uri.getPort() > 0xffff) {
      throw new RefusalException(
          "source '%s': a replay stays on this computer, at a URI such as %s://127.0.0.1:%s"
              .formatted(name, protocol.scheme(), protocol.defaultPort()));
    }
    return new InetSocketAddress(
        InetAddress.getByName(uri.getHost()),
        uri.getPort() < 0 ? protocol.defaultPort() : uri.getPort());
  }

  /** What to give a receiver's {@code --source}. */
  String source() {
    String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
    return name + "=" + protocol.scheme() + "://" + uri.getHost() + ":" + outlet.port() + query;
  }

  int size() {
    return tags.length;
  }

  boolean isSynchronous() {
    return protocol.isSynchronous();
  }

  Outlet outlet() {
    return outlet;
  }

  void send(Instant time, Programme.Take take) throws IOException {
    double[] values = new double[tags.length];
    Quality[] qualities = new Quality[tags.length];
    for (int k = 0; k < tags.length; k++) {
      values[k] = take.values()[tags[k]];
      qualities[k] = take.qualities()[tags[k]];
    }
    outlet.send(new Frame(time, values, qualities));
  }

  @Override
  public void close() throws IOException {
    outlet.close();
  }
}
