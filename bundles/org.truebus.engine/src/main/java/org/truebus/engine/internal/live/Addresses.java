package org.truebus.engine.internal.live;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;
import org.truebus.io.ProblemLog;
import org.truebus.io.feed.Point;
import org.truebus.io.feed.Subscription;

/** Which point of which source feeds each row of a table. Tags number meters first, then points. */
public final class Addresses {
  private final MeterTable table;
  private final Map<String, Map<Point, List<Integer>>> bySource = new LinkedHashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final List<String> malformed = new ArrayList<>();

  /**
   * Reads the table's addresses.
   *
   * @throws RefusalException if one is malformed, or none names one of the sources
   */
  public Addresses(MeterTable table, Set<String> sources, Consumer<String> warnings) {
    this.table = table;
    List<String> unfed = new ArrayList<>();
    for (MeterRow row : table.rows()) {
      add(row.id(), row.channel().address(), row.type().code(), row.unit().symbol());
      if (row.channel().address().isEmpty() && row.accuracy().sigma() != 0) {
        unfed.add(row.id());
      }
    }
    for (PointRow row : table.points()) {
      add(row.id(), row.channel().address(), row.type(), unit(row));
    }
    require(sources);
    if (!unfed.isEmpty()) {
      warnings.accept("these meters have no address, and count as lost: " + ProblemLog.some(unfed));
    }
    List<String> absent = bySource.keySet().stream().filter(it -> !sources.contains(it)).toList();
    if (!absent.isEmpty()) {
      warnings.accept(
          "no --source is given for these, so their meters are lost: " + ProblemLog.some(absent));
    }
    bySource.keySet().retainAll(sources);
  }

  private static String unit(PointRow row) {
    return switch (row.kind()) {
      case TAP_RATIO -> "pu";
      case TAP_SHIFT -> "deg";
      case STATUS, TAP_POSITION, SECTIONS -> "";
    };
  }

  private void add(String id, String address, String type, String unit) {
    String[] parts = address.split(":", 2);
    if (parts.length == 2 && !parts[0].isBlank() && !parts[1].isBlank()) {
      bySource
          .computeIfAbsent(parts[0].strip(), source -> new LinkedHashMap<>())
          .computeIfAbsent(new Point(parts[1].strip(), type, unit), point -> new ArrayList<>())
          .add(ids.size());
    } else if (!address.isEmpty()) {
      malformed.add(id + " has " + ProblemLog.quote(address));
    }
    ids.add(id);
  }

  private void require(Set<String> sources) {
    if (!malformed.isEmpty()) {
      throw new RefusalException(
          "an address is SOURCE:POINT, but meter " + ProblemLog.some(malformed));
    }
    for (String source : sources) {
      if (!bySource.containsKey(source)) {
        throw new RefusalException(
            "no meter has an address '%s:POINT'; %s"
                .formatted(
                    source,
                    bySource.isEmpty()
                        ? "the meter file needs the column 'address'"
                        : "the addresses name " + ProblemLog.some(bySource.keySet())));
      }
    }
  }

  /** The points that are asked of a source, each with the rows that it feeds. */
  Map<Point, List<Integer>> of(String source) {
    return bySource.get(source);
  }

  /** What to ask of a source. */
  public Subscription subscription(String source, URI uri, OptionalDouble maxAge) {
    Map<Point, Integer> rows = new HashMap<>();
    of(source).forEach((point, tags) -> rows.put(point, tags.get(0)));
    return new Subscription(uri, of(source).keySet(), Subscription.bases(table, rows), maxAge);
  }

  /** Every row that a source feeds. */
  List<Integer> tags() {
    return bySource.values().stream()
        .flatMap(points -> points.values().stream())
        .flatMap(List::stream)
        .toList();
  }

  String id(int tag) {
    return ids.get(tag);
  }
}
