package org.truebus.diagram.internal.scene;

import org.truebus.model.Point;
import org.truebus.model.edit.internal.NewElements;

/** A point or a direction on the diagram; y grows downwards. */
public record Vec(double x, double y) {
  public static final Vec ZERO = new Vec(0, 0);
  public static final Vec RIGHT = new Vec(1, 0);
  public static final Vec DOWN = new Vec(0, 1);

  /** The spacing of the grid to which things snap. */
  public static final double GRID = 10;

  /** A stored point. Whatever a file says, the result is on a sheet of sane size. */
  public static Vec of(Point point) {
    return point == null ? ZERO : new Vec(onSheet(point.getX()), onSheet(point.getY()));
  }

  private static double onSheet(double coordinate) {
    return Double.isNaN(coordinate) ? 0 : Math.max(-1e6, Math.min(1e6, coordinate));
  }

  public Point toPoint() {
    return NewElements.point(x, y);
  }

  public Vec plus(Vec other) {
    return new Vec(x + other.x, y + other.y);
  }

  public Vec plus(Vec direction, double distance) {
    return new Vec(x + direction.x * distance, y + direction.y * distance);
  }

  public Vec minus(Vec other) {
    return new Vec(x - other.x, y - other.y);
  }

  public Vec times(double factor) {
    return new Vec(x * factor, y * factor);
  }

  public double dot(Vec other) {
    return x * other.x + y * other.y;
  }

  public double distance(Vec other) {
    Vec gap = minus(other);
    return Math.sqrt(gap.dot(gap));
  }

  /** The direction of length 1 towards another point; downwards if they coincide. */
  public Vec towards(Vec other) {
    double distance = distance(other);
    return distance == 0 ? DOWN : other.minus(this).times(1 / distance);
  }

  public Vec perpendicular() {
    return new Vec(-y, x);
  }

  public Vec snapped() {
    return new Vec(Math.round(x / GRID) * GRID, Math.round(y / GRID) * GRID);
  }

  /** The point nearest to this one on the segment from a to b. */
  public Vec nearestOn(Vec a, Vec b) {
    Vec direction = a.towards(b);
    return a.plus(direction, Math.max(0, Math.min(a.distance(b), minus(a).dot(direction))));
  }
}
