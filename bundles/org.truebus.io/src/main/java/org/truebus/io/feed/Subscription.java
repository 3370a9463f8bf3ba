package org.truebus.io.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.truebus.core.meter.Unit;
import org.truebus.core.plugin.Settings;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;

/** What is asked of a {@link Source}: where to connect, and which points to deliver. Immutable. */
public final class Subscription {
  private final URI uri;
  private final List<Point> points;
  private final Map<String, List<Point>> byName;
  private final Map<Point, Double> bases;
  private final OptionalDouble maxAge;
  private final Consumer<String> warnings;

  public Subscription(URI uri, Collection<Point> points) {
    this(uri, points, Map.of(), OptionalDouble.empty());
  }

  /** A subscription that also has the answers of {@link #base} and {@link #maxAge}. */
  public Subscription(
      URI uri, Collection<Point> points, Map<Point, Double> bases, OptionalDouble maxAge) {
    this(uri, points, bases, maxAge, warning -> {});
  }

  private Subscription(
      URI uri,
      Collection<Point> points,
      Map<Point, Double> bases,
      OptionalDouble maxAge,
      Consumer<String> warnings) {
    this.warnings = warnings;
    this.uri = uri;
    this.bases = new HashMap<>(bases);
    this.maxAge = maxAge;
    this.points = points.stream().distinct().toList();
    byName =
        this.points.stream()
            .collect(Collectors.groupingBy(Point::name, Collectors.toUnmodifiableList()));
  }

  /**
   * The {@linkplain #base bases} of some points.
   *
   * @param rows for each point, the index of a meter that it feeds; one beyond the meters has none
   */
  public static Map<Point, Double> bases(MeterTable table, Map<Point, Integer> rows) {
    Map<Point, Double> bases = new HashMap<>();
    rows.forEach(
        (point, index) -> {
          if (index < table.rows().size()) {
            MeterRow row = table.rows().get(index);
            Unit unit = row.type().isVoltage() ? Unit.VOLT : Unit.AMPERE;
            double baseKv = table.grid().bus(row.bus()).baseKv();
            if (unit.fits(row.type()) && baseKv > 0) {
              bases.put(point, unit.scale(table.grid().baseMva(), baseKv));
            }
          }
        });
    return bases;
  }

  /** A copy whose warnings go to a listener. Without one, they are dropped. */
  public Subscription withWarnings(Consumer<String> listener) {
    return new Subscription(uri, points, bases, maxAge, listener);
  }

  /** Tells the user, from any thread, of trouble that does not end the connection. Say it once. */
  public void warn(String message) {
    warnings.accept(message);
  }

  public URI uri() {
    return uri;
  }

  /** The values of the source's options, from the URI's query. A key alone means true. */
  public Settings settings() {
    Map<String, String> given = new HashMap<>();
    for (String pair : Objects.requireNonNullElse(uri.getRawQuery(), "").split("&")) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        given.put(decode(parts[0]), parts.length < 2 ? "true" : decode(parts[1]));
      }
    }
    return new Settings(given);
  }

  /** Only a web form writes a space as a plus sign. */
  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  public List<Point> points() {
    return points;
  }

  /**
   * The volts, line to line, or the amperes that make one per unit of a {@code v} or {@code i}
   * point. Empty for other points, and where the bus has no base voltage.
   */
  public OptionalDouble base(Point point) {
    Double base = bases.get(point);
    return base == null ? OptionalDouble.empty() : OptionalDouble.of(base);
  }

  /** The seconds within which a steady value must come again; empty if a recording is played. */
  public OptionalDouble maxAge() {
    return maxAge;
  }

  /** The points with a name; none if no meter has that address. */
  public List<Point> named(String name) {
    return byName.getOrDefault(name, List.of());
  }
}
