package org.truebus.engine.internal.live;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.feed.Point;

/** One source as the scans see it: the rows that its points feed, and what it has delivered. */
public final class Feed {
  private static final int[] NONE = {};

  private final String name;
  private final boolean synchronous;
  private final Map<Point, int[]> tags = new HashMap<>();
  private long messages;
  private long readings;
  private long late;
  private long early;
  private long failures;
  private double lastMessage;

  /** What it has delivered so far. The late and the early are frames that were dropped. */
  public record Counts(
      long messages,
      long readings,
      long late,
      long early,
      long failures,
      Optional<Instant> lastMessage) {}

  public Feed(String name, boolean synchronous, Addresses addresses) {
    this.name = name;
    this.synchronous = synchronous;
    for (Map.Entry<Point, List<Integer>> point : addresses.of(name).entrySet()) {
      tags.put(point.getKey(), point.getValue().stream().mapToInt(Integer::intValue).toArray());
    }
  }

  public String name() {
    return name;
  }

  public boolean isSynchronized() {
    return synchronous;
  }

  /** How many points are asked of it. */
  int size() {
    return tags.size();
  }

  /** The rows that a point feeds; none if it was not asked for. */
  int[] tags(Point point) {
    return tags.getOrDefault(point, NONE);
  }

  void countMessage(int size, double now) {
    messages++;
    readings += size;
    lastMessage = now;
  }

  void countLate() {
    late++;
  }

  void countEarly() {
    early++;
  }

  void countFailure() {
    failures++;
  }

  public Counts counts() {
    Optional<Instant> last =
        messages == 0 ? Optional.empty() : Optional.of(Timing.instant(lastMessage));
    return new Counts(messages, readings, late, early, failures, last);
  }
}
