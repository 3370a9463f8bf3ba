package org.truebus.diagram.internal.scene;

import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Line;
import org.truebus.model.Meter;

/** The place and shape of one element on the diagram. */
public sealed interface Figure {
  Element element();

  Box bounds();

  /** The point that stands for the whole figure. */
  Vec centre();

  /** How far a point is from the ink; zero or less on it. */
  double distance(Vec point);

  /** A busbar. */
  record Bar(Bus element, Vec start, Vec end, Box bounds) implements Figure {
    public static final double THICKNESS = 6;

    @Override
    public Vec centre() {
      return bounds.centre();
    }

    @Override
    public double distance(Vec point) {
      return point.nearestOn(start, end).distance(point) - THICKNESS / 2;
    }
  }

  /**
   * A line, transformer or switch.
   *
   * @param middle the distance along the route of its symbol, clear of corners and meters
   */
  record Wire(Branch element, Route route, double middle, Box bounds) implements Figure {
    @Override
    public Vec centre() {
      return route.at(middle).at();
    }

    @Override
    public double distance(Vec point) {
      double symbol = element instanceof Line ? 0 : Symbol.RADIUS;
      return Math.min(route.distance(point), centre().distance(point) - symbol);
    }

    /** The bus of the end that is nearer to a point, measured along the route. */
    public Bus nearerBus(Vec point) {
      return 2 * route.progress(point) <= route.length() ? element.getFrom() : element.getTo();
    }
  }

  /** A generator, load or shunt, which hangs from a point of its busbar. */
  record Symbol(Equipment element, Vec anchor, Vec centre, Box bounds) implements Figure {
    public static final double RADIUS = 11;

    @Override
    public double distance(Vec point) {
      return Math.min(
          centre.distance(point) - RADIUS, point.nearestOn(anchor, centre).distance(point));
    }
  }

  /** A meter. Its anchor is its centre, unless it is tied to a busbar or was dragged away. */
  record Dial(Meter element, Vec anchor, Vec centre, Box bounds) implements Figure {
    public static final double RADIUS = 7.5;

    /** Whether it is only a suggestion, and not in the network. */
    public boolean isSuggested() {
      return element.eContainer() == null;
    }

    @Override
    public double distance(Vec point) {
      return centre.distance(point) - RADIUS;
    }
  }
}
