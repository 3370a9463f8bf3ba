package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.List;

/** The way that a branch takes, as straight segments from its from end. */
public record Route(List<Vec> points) {
  /** A place on a route, and the direction in which the route runs there. */
  public record Station(Vec at, Vec direction) {}

  public Vec start() {
    return points.get(0);
  }

  public Vec end() {
    return points.get(points.size() - 1);
  }

  public double length() {
    double length = 0;
    for (int i = 1; i < points.size(); i++) {
      length += points.get(i - 1).distance(points.get(i));
    }
    return length;
  }

  public Station at(double distance) {
    double rest = distance;
    for (int i = 1; ; i++) {
      Vec a = points.get(i - 1);
      Vec b = points.get(i);
      if (rest < a.distance(b) || i == points.size() - 1) {
        return new Station(a.plus(a.towards(b), rest), a.towards(b));
      }
      rest -= a.distance(b);
    }
  }

  /** The distance from the start to the place on the route that is nearest to a point. */
  public double progress(Vec point) {
    double nearest = Double.POSITIVE_INFINITY;
    double progress = 0;
    double covered = 0;
    for (int i = 1; i < points.size(); i++) {
      Vec a = points.get(i - 1);
      Vec foot = point.nearestOn(a, points.get(i));
      if (foot.distance(point) < nearest) {
        nearest = foot.distance(point);
        progress = covered + a.distance(foot);
      }
      covered += a.distance(points.get(i));
    }
    return progress;
  }

  public double distance(Vec point) {
    return at(progress(point)).at().distance(point);
  }

  /** The points of the part between two distances from the start. */
  public List<Vec> between(double from, double to) {
    List<Vec> part = new ArrayList<>(List.of(at(from).at()));
    double covered = 0;
    for (int i = 1; i < points.size(); i++) {
      covered += points.get(i - 1).distance(points.get(i));
      if (covered > from && covered < to) {
        part.add(points.get(i));
      }
    }
    part.add(at(to).at());
    return part;
  }

  /** The middle of the longest straight piece between two distances from the start. */
  double roomiest(double from, double to) {
    double best = (from + to) / 2;
    double longest = 0;
    double covered = 0;
    for (int i = 1; i < points.size(); i++) {
      double low = Math.max(from, covered);
      covered += points.get(i - 1).distance(points.get(i));
      double high = Math.min(to, covered);
      if (high - low > longest) {
        longest = high - low;
        best = (low + high) / 2;
      }
    }
    return best;
  }

  Box bounds() {
    Box bounds = Box.spanning(start(), end());
    for (Vec point : points) {
      bounds = bounds.union(Box.spanning(point, point));
    }
    return bounds;
  }

  /** A route through the points, without those at which it does not turn. */
  public static Route through(List<Vec> points) {
    List<Vec> corners = new ArrayList<>(List.of(points.get(0)));
    for (int i = 1; i < points.size() - 1; i++) {
      Vec point = points.get(i);
      if (point.nearestOn(corners.get(corners.size() - 1), points.get(i + 1)).distance(point)
          > 0.01) {
        corners.add(point);
      }
    }
    corners.add(points.get(points.size() - 1));
    return new Route(corners);
  }
}
