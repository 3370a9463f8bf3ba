package org.truebus.format.cgmes.internal.read;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.model.Bus;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Point;
import org.truebus.model.Switch;

/** The places of buses on one diagram, in its own units and with y downwards. */
final class Sheet {
  /**
   * How long the median branch is drawn, and the median switch where most branches are switches.
   */
  private static final double BRANCH_LENGTH = 200;

  private static final double SWITCH_LENGTH = 80;

  /** How far apart buses are put that the diagram has at one place. */
  static final double STACKING = 60;

  private final Map<Bus, List<Spot>> spots = new LinkedHashMap<>();

  /** A point of a diagram. */
  record Spot(double x, double y) {
    static Spot mean(List<Spot> spots) {
      return new Spot(
          spots.stream().mapToDouble(Spot::x).average().orElse(0),
          spots.stream().mapToDouble(Spot::y).average().orElse(0));
    }

    Point toPoint() {
      Point point = NetworkFactory.eINSTANCE.createPoint();
      point.setX(Math.rint(x));
      point.setY(Math.rint(y));
      return point;
    }

    double distance(Spot other) {
      return Math.hypot(x - other.x, y - other.y);
    }
  }

  /** Places a bus, unless it has a place. Two points or more draw its bar. */
  void put(Bus bus, List<Spot> points) {
    if (!points.isEmpty()) {
      spots.putIfAbsent(bus, points);
    }
  }

  int size() {
    return spots.size();
  }

  /**
   * Draws those of its buses that have no position yet.
   *
   * @param corner where its top left corner goes
   * @return its bottom right corner
   */
  Spot draw(Network network, Spot corner) {
    spots.keySet().removeIf(bus -> bus.getPosition() != null);
    Map<Bus, Spot> centres = new LinkedHashMap<>();
    spots.forEach((bus, points) -> centres.put(bus, Spot.mean(points)));
    double scale = scale(network, centres);
    double left = centres.values().stream().mapToDouble(Spot::x).min().orElse(0);
    double top = centres.values().stream().mapToDouble(Spot::y).min().orElse(0);
    Map<Spot, Integer> stacked = new HashMap<>();
    Spot far = corner;
    for (Map.Entry<Bus, Spot> entry : centres.entrySet()) {
      Spot centre = entry.getValue();
      double below = STACKING * (stacked.merge(centre, 1, Integer::sum) - 1);
      Point at =
          new Spot(
                  corner.x() + (centre.x() - left) * scale,
                  corner.y() + (centre.y() - top) * scale + below)
              .toPoint();
      entry.getKey().setPosition(at);
      setBar(entry.getKey(), scale);
      far = new Spot(Math.max(far.x(), at.getX()), Math.max(far.y(), at.getY()));
    }
    return far;
  }

  private void setBar(Bus bus, double scale) {
    List<Spot> points = spots.get(bus);
    Spot first = points.get(0);
    Spot last = points.get(points.size() - 1);
    if (bus.isBusbar() && first.distance(last) > 0) {
      bus.setVertical(Math.abs(last.y() - first.y()) > Math.abs(last.x() - first.x()));
      bus.setBarLength(Math.rint(first.distance(last) * scale));
    }
  }

  private static double scale(Network network, Map<Bus, Spot> centres) {
    double[] lengths =
        network.getBranches().stream()
            .filter(it -> centres.containsKey(it.getFrom()) && centres.containsKey(it.getTo()))
            .mapToDouble(it -> centres.get(it.getFrom()).distance(centres.get(it.getTo())))
            .filter(length -> length > 1e-9)
            .sorted()
            .toArray();
    long switches = network.getBranches().stream().filter(Switch.class::isInstance).count();
    double wanted = 2 * switches > network.getBranches().size() ? SWITCH_LENGTH : BRANCH_LENGTH;
    return lengths.length == 0 ? 1 : wanted / lengths[lengths.length / 2];
  }
}
