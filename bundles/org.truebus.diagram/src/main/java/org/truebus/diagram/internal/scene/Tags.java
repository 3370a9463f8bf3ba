package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.truebus.model.Element;
import org.truebus.model.Indication;

/** Places the points that report statuses, taps and sections. */
final class Tags {
  private Tags() {}

  /** A tag for each point whose branch or equipment has one of the figures. */
  static List<Figure> beside(List<Figure> figures, List<Indication> points) {
    if (points.isEmpty()) {
      return List.of();
    }
    Map<Element, Figure> hosts = new IdentityHashMap<>();
    figures.forEach(figure -> hosts.put(figure.element(), figure));
    Map<Vec, Integer> neighbours = new HashMap<>();
    List<Figure> tags = new ArrayList<>();
    for (Indication point : points) {
      Figure host = hosts.get(point.getBranch() == null ? point.getEquipment() : point.getBranch());
      if (host != null) {
        Route.Station place = place(point, host);
        double distance =
            3 + neighbours.merge(place.at(), 1, Integer::sum) * (2 * Figure.Tag.RADIUS + 1);
        Vec centre =
            place
                .at()
                .plus(
                    point.getOffset() == null
                        ? place.direction().perpendicular().times(distance)
                        : Vec.of(point.getOffset()));
        tags.add(
            new Figure.Tag(
                point,
                place.at(),
                centre,
                Box.spanning(place.at(), centre).grown(Figure.Tag.RADIUS)));
      }
    }
    return tags;
  }

  private static Route.Station place(Indication point, Figure host) {
    if (host instanceof Figure.Wire wire) {
      boolean atFrom = point.getBus() == wire.element().getFrom();
      return wire.breakers().stream()
          .filter(breaker -> point.getBus() != null && (atFrom ? breaker.from() : breaker.to()))
          .map(Figure.Breaker::station)
          .findFirst()
          .orElseGet(() -> wire.route().at(wire.middle()));
    }
    Vec anchor = ((Figure.Symbol) host).anchor();
    Vec outwards = anchor.towards(host.centre());
    return new Route.Station(anchor.plus(outwards, 13), outwards);
  }
}
