package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.model.Bus;

/** Finds a way with right angles for a branch that is being drawn. */
public final class Router {
  private static final double CLEARANCE = 18;
  private static final double LEAST_DROP = 60;
  private static final int MOST_TRIES = 12;

  private final Scene scene;

  public Router(Scene scene) {
    this.scene = scene;
  }

  /**
   * The whole way from a place on one busbar to a place on another, ends included.
   *
   * @param corners those that the user has set
   * @return empty if the branch is best left to find its own way, as between bars in one row
   */
  public List<Vec> between(Bus from, Vec start, List<Vec> corners, Bus to, Vec end) {
    Busbar near = new Busbar(from);
    Busbar far = new Busbar(to);
    if (!corners.isEmpty()) {
      List<Vec> way = new ArrayList<>(from(from, start, corners));
      Vec last = corners.get(corners.size() - 1);
      Vec tap =
          far.faces(last) ? foot(far, last) : taps(far, end, last).findFirst().orElse(far.centre);
      way.addAll(List.of(turn(tap, far.across, last), tap));
      return Route.through(way).points();
    }
    double drop = far.centre.minus(near.centre).dot(near.across);
    if (near.along == far.along && Math.abs(drop) < LEAST_DROP) {
      return List.of();
    }
    Optional<Vec> straight =
        taps(near, start, far.centre)
            .filter(tap -> near.along == far.along && far.faces(tap) && isFree(foot(far, tap), tap))
            .findFirst();
    if (straight.isPresent()) {
      return List.of(straight.get(), foot(far, straight.get()));
    }
    return taps(near, start, far.centre)
        .findFirst()
        .flatMap(
            a ->
                taps(far, end, near.centre)
                    .findFirst()
                    .map(
                        b ->
                            near.along == far.along
                                ? step(a, b, near.across)
                                : List.of(a, turn(a, near.across, b), b)))
        .orElse(List.of());
  }

  /** The way from a place on a busbar through some points. */
  public List<Vec> from(Bus bus, Vec start, List<Vec> points) {
    Busbar bar = new Busbar(bus);
    Vec first = points.get(0);
    List<Vec> way =
        new ArrayList<>(
            List.of(
                bar.faces(first)
                    ? foot(bar, first)
                    : taps(bar, start, first).findFirst().orElse(bar.centre)));
    for (Vec point : points) {
      way.addAll(List.of(turn(way.get(way.size() - 1), bar.across, point), point));
    }
    return Route.through(way).points();
  }

  /** What a branch stores of a way. A straight one has a point in the middle, which holds it. */
  public static List<Vec> bends(List<Vec> way) {
    return way.size() == 2
        ? List.of(way.get(0).plus(way.get(1)).times(0.5))
        : way.isEmpty() ? way : way.subList(1, way.size() - 1);
  }

  /** A way that steps sideways, on a track near the middle that no other branch has. */
  private List<Vec> step(Vec a, Vec b, Vec across) {
    double drop = b.minus(a).dot(across);
    double middle = Math.round(drop / 2 / Vec.GRID) * Vec.GRID;
    double depth =
        outwards(2 * Vec.GRID)
            .map(shift -> middle + shift)
            .filter(
                each ->
                    Math.abs(each - middle) < Math.abs(middle) - CLEARANCE
                        && isFreeTrack(a.plus(across, each), b.plus(across, each - drop)))
            .findFirst()
            .orElse(middle);
    return List.of(a, a.plus(across, depth), b.plus(across, depth - drop), b);
  }

  private boolean isFreeTrack(Vec a, Vec b) {
    Box track = Box.spanning(a, b).grown(Vec.GRID / 2);
    return scene.touching(track).stream()
        .noneMatch(
            figure ->
                !(figure instanceof Figure.Wire wire)
                    || wire.route().points().stream().anyMatch(track::contains));
  }

  /**
   * The free places on a bar, nearest to a wish first, and those towards a goal before the others.
   */
  private Stream<Vec> taps(Busbar bar, Vec wish, Vec goal) {
    double reach = Busbar.length(bar.bus) / 2 - Vec.GRID;
    double offset =
        Math.max(-reach, Math.min(reach, wish.minus(bar.centre).snapped().dot(bar.along)));
    double sense = goal.minus(bar.centre).dot(bar.along) < 0 ? -1 : 1;
    return outwards(sense * Scene.PITCH)
        .map(shift -> offset + shift)
        .filter(each -> Math.abs(each) <= reach)
        .mapToObj(each -> bar.centre.plus(bar.along, each))
        .filter(tap -> isFree(tap, turn(tap, bar.across, goal)));
  }

  /** Whether no branch leaves a place on a bar on the side of a point. */
  private boolean isFree(Vec tap, Vec side) {
    return scene
        .hit(tap.plus(tap.towards(side), CLEARANCE), CLEARANCE - 4, Figure.Wire.class::isInstance)
        .isEmpty();
  }

  /** 0, one step, minus one step, two steps, and so on. */
  private static DoubleStream outwards(double step) {
    return IntStream.range(0, MOST_TRIES)
        .mapToDouble(i -> Math.ceil(i / 2.0) * (i % 2 == 0 ? -step : step));
  }

  private static Vec foot(Busbar bar, Vec point) {
    return turn(bar.centre, bar.along, point);
  }

  /** Where a way that leaves a point along an axis turns, to reach a goal. */
  private static Vec turn(Vec point, Vec axis, Vec goal) {
    return point.plus(axis, goal.minus(point).dot(axis));
  }
}
