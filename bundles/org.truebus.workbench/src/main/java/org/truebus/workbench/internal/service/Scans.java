package org.truebus.workbench.internal.service;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.truebus.engine.result.ScanResult;

/** A bounded run of a service's results, by their ids. There may be gaps. Immutable. */
public final class Scans {
  private final NavigableMap<Long, ScanResult> byId;
  private final int capacity;

  /** A result with its id. */
  public record Stored(long id, ScanResult result) {}

  public Scans(int capacity) {
    this(new TreeMap<>(), capacity);
  }

  private Scans(NavigableMap<Long, ScanResult> byId, int capacity) {
    this.byId = byId;
    this.capacity = capacity;
  }

  /** These and one more. The end that is farther from it makes room. */
  public Scans with(Stored scan) {
    NavigableMap<Long, ScanResult> more = new TreeMap<>(byId);
    more.put(scan.id(), scan.result());
    if (more.size() > capacity) {
      more.remove(
          2 * more.headMap(scan.id()).size() < more.size() ? more.lastKey() : more.firstKey());
    }
    return new Scans(more, capacity);
  }

  /** That one alone. */
  public Scans only(Stored scan) {
    return new Scans(capacity).with(scan);
  }

  public List<ScanResult> results() {
    return List.copyOf(byId.values());
  }

  /** The scan at a place in {@link #results}. */
  public Stored at(int index) {
    return stored(byId.entrySet().stream().skip(index).findFirst().orElseThrow()).orElseThrow();
  }

  public int indexOf(long id) {
    return byId.headMap(id).size();
  }

  public Optional<Stored> get(long id) {
    return stored(byId.ceilingEntry(id)).filter(scan -> scan.id() == id);
  }

  public Optional<Stored> newest() {
    return stored(byId.lastEntry());
  }

  /** The nearest before or after an id. */
  public Optional<Stored> beside(long id, boolean later) {
    return stored(later ? byId.higherEntry(id) : byId.lowerEntry(id));
  }

  private static Optional<Stored> stored(Map.Entry<Long, ScanResult> entry) {
    return Optional.ofNullable(entry).map(it -> new Stored(it.getKey(), it.getValue()));
  }
}
