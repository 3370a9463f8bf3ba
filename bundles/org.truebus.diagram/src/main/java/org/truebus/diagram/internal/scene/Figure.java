package org.truebus.diagram.internal.scene;

import java.util.List;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Indication;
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

    /** The reach of a three-winding transformer's symbol. */
    public static final double HUB_RADIUS = 16;

    /** Whether it has no length, and stands for the three-winding transformer around it. */
    public boolean isHub() {
      return start.equals(end);
    }

    @Override
    public Vec centre() {
      return bounds.centre();
    }

    @Override
    public double distance(Vec point) {
      return point.nearestOn(start, end).distance(point) - (isHub() ? HUB_RADIUS : THICKNESS / 2);
    }
  }

  /**
   * A line, transformer or switch.
   *
   * @param middle the distance along the route of its symbol, clear of corners and meters
   */
  record Wire(Branch element, Route route, double middle, Box bounds, List<Breaker> breakers)
      implements Figure {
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

  /** The square on a wire that opens and closes one end of it, or both ends of a switch. */
  record Breaker(Route.Station station, boolean from, boolean to) {}

  /** A point that reports a status, a tap or the sections of a bank, beside what it is on. */
  record Tag(Indication element, Vec anchor, Vec centre, Box bounds) implements Figure {
    public static final double RADIUS = 6.5;

    @Override
    public double distance(Vec point) {
      return centre.distance(point) - RADIUS;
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
