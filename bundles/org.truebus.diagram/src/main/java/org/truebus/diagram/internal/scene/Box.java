package org.truebus.diagram.internal.scene;

import java.util.List;
import java.util.stream.Stream;

/** An upright rectangle. */
public record Box(double left, double top, double right, double bottom) {
  public static Box around(Vec centre, double width, double height) {
    return new Box(
        centre.x() - width / 2,
        centre.y() - height / 2,
        centre.x() + width / 2,
        centre.y() + height / 2);
  }

  public static Box spanning(Vec a, Vec b) {
    return new Box(
        Math.min(a.x(), b.x()),
        Math.min(a.y(), b.y()),
        Math.max(a.x(), b.x()),
        Math.max(a.y(), b.y()));
  }

  public double width() {
    return right - left;
  }

  public double height() {
    return bottom - top;
  }

  public Vec centre() {
    return new Vec((left + right) / 2, (top + bottom) / 2);
  }

  public List<Vec> corners() {
    return List.of(
        new Vec(left, top), new Vec(right, top), new Vec(right, bottom), new Vec(left, bottom));
  }

  public Box grown(double margin) {
    return new Box(left - margin, top - margin, right + margin, bottom + margin);
  }

  public Box union(Box other) {
    return new Box(
        Math.min(left, other.left),
        Math.min(top, other.top),
        Math.max(right, other.right),
        Math.max(bottom, other.bottom));
  }

  /** The parts of this box that lie outside another. */
  public List<Box> without(Box hole) {
    if (!overlaps(hole)) {
      return List.of(this);
    }
    double from = Math.max(left, hole.left);
    double to = Math.min(right, hole.right);
    return Stream.of(
            new Box(left, top, from, bottom),
            new Box(to, top, right, bottom),
            new Box(from, top, to, hole.top),
            new Box(from, hole.bottom, to, bottom))
        .filter(part -> part.width() > 0 && part.height() > 0)
        .toList();
  }

  public boolean contains(Vec point) {
    return point.x() >= left && point.x() <= right && point.y() >= top && point.y() <= bottom;
  }

  public boolean contains(Box other) {
    return other.left >= left && other.right <= right && other.top >= top && other.bottom <= bottom;
  }

  public boolean overlaps(Box other) {
    return other.left < right && other.right > left && other.top < bottom && other.bottom > top;
  }

  /** The part of the segment from a to b that lies inside: its two ends, or nothing. */
  public List<Vec> clip(Vec a, Vec b) {
    Vec step = b.minus(a);
    double[] rates = {-step.x(), step.x(), -step.y(), step.y()};
    double[] room = {a.x() - left, right - a.x(), a.y() - top, bottom - a.y()};
    double enter = 0;
    double leave = 1;
    for (int side = 0; side < rates.length; side++) {
      if (rates[side] < 0) {
        enter = Math.max(enter, room[side] / rates[side]);
      } else if (rates[side] > 0) {
        leave = Math.min(leave, room[side] / rates[side]);
      } else if (room[side] < 0) {
        return List.of();
      }
    }
    return enter > leave ? List.of() : List.of(a.plus(step, enter), a.plus(step, leave));
  }
}
