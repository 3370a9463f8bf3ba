package org.truebus.diagram.internal.paint;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;

/** Remembers, cell by cell, which parts of a region are taken by boxes and by wires. */
final class Occupancy {
  private static final int MOST_CELLS_ACROSS = 1000;

  private final Box region;
  private final double cell;
  private final Map<Long, List<Box>> boxes = new HashMap<>();
  private final Map<Long, List<List<Vec>>> segments = new HashMap<>();

  Occupancy(Box region, double cell) {
    this.cell = Math.max(cell, Math.max(region.width(), region.height()) / MOST_CELLS_ACROSS);
    this.region = region.grown(4 * this.cell);
  }

  void add(Box box) {
    cells(box).forEach(key -> boxes.computeIfAbsent(key, k -> new ArrayList<>()).add(box));
  }

  void addWire(List<Vec> points) {
    for (int i = 1; i < points.size(); i++) {
      List<Vec> inside = region.clip(points.get(i - 1), points.get(i));
      if (!inside.isEmpty()) {
        addSegment(inside);
      }
    }
  }

  private void addSegment(List<Vec> segment) {
    Vec start = segment.get(0);
    int steps = (int) (start.distance(segment.get(1)) / cell) + 1;
    Vec step = segment.get(1).minus(start).times(1.0 / steps);
    for (int i = 0; i < steps; i++) {
      for (Long key : cells(Box.spanning(start.plus(step, i), start.plus(step, i + 1)))) {
        segments.computeIfAbsent(key, k -> new ArrayList<>()).add(segment);
      }
    }
  }

  boolean isFree(Box box) {
    return isFreeBut(box, null);
  }

  boolean isFreeBut(Box box, Box own) {
    for (Long key : cells(box)) {
      for (Box other : boxes.getOrDefault(key, List.of())) {
        if (other.overlaps(box) && !other.equals(own)) {
          return false;
        }
      }
    }
    return true;
  }

  boolean crossesWire(Box box) {
    Box clear = box.grown(1.5);
    for (Long key : cells(clear)) {
      for (List<Vec> segment : segments.getOrDefault(key, List.of())) {
        if (!clear.clip(segment.get(0), segment.get(1)).isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }

  private List<Long> cells(Box box) {
    List<Long> keys = new ArrayList<>(4);
    long right = index(Math.min(box.right(), region.right()));
    long bottom = index(Math.min(box.bottom(), region.bottom()));
    for (long x = index(Math.max(box.left(), region.left())); x <= right; x++) {
      for (long y = index(Math.max(box.top(), region.top())); y <= bottom; y++) {
        keys.add(x * 1_000_003 + y);
      }
    }
    return keys;
  }

  private long index(double coordinate) {
    return (long) Math.floor(coordinate / cell);
  }
}
