package org.truebus.format.cgmes.internal.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Resource;
import org.truebus.format.cgmes.internal.read.Sheet.Spot;
import org.truebus.io.text.Decimals;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Point;
import org.truebus.model.VoltageLevel;

/**
 * Places the buses by DL, or else by GL. Several diagrams are put side by side, and what none of
 * them shows is left to the editor.
 */
final class Diagrams {
  private static final double GAP = 400;
  private static final double MAX_COORDINATE = 1e9;

  private final Conversion conversion;
  private final Model model;
  private final Nodes nodes;

  Diagrams(Conversion conversion) {
    this.conversion = conversion;
    model = conversion.model();
    nodes = conversion.nodes();
  }

  void read() {
    List<Sheet> sheets =
        model.all("Diagram").stream()
            .map(this::sheet)
            .filter(sheet -> sheet.size() > 1)
            .sorted(Comparator.comparingInt(Sheet::size).reversed())
            .toList();
    int columns = (int) Math.ceil(Math.sqrt(sheets.size()));
    Spot corner = new Spot(GAP / 2, GAP / 2);
    double bottom = 0;
    for (int k = 0; k < sheets.size(); k++) {
      Spot far = sheets.get(k).draw(conversion.network(), corner);
      bottom = Math.max(bottom, far.y());
      corner =
          (k + 1) % columns == 0
              ? new Spot(GAP / 2, bottom + GAP)
              : new Spot(far.x() + GAP, corner.y());
    }
    if (sheets.isEmpty()) {
      map().draw(conversion.network(), corner);
    }
    placeBetweenNeighbours();
  }

  /** No diagram has a star point, and few have every node. */
  private void placeBetweenNeighbours() {
    Map<Bus, List<Spot>> neighbours = new LinkedHashMap<>();
    for (Branch branch : conversion.network().getBranches()) {
      Bus missing = branch.getFrom().getPosition() == null ? branch.getFrom() : branch.getTo();
      Point far =
          (missing.equals(branch.getFrom()) ? branch.getTo() : branch.getFrom()).getPosition();
      if (missing.getPosition() == null && far != null) {
        neighbours
            .computeIfAbsent(missing, bus -> new ArrayList<>())
            .add(new Spot(far.getX(), far.getY()));
      }
    }
    neighbours.forEach(
        (bus, around) -> {
          Spot middle = Spot.mean(around);
          boolean isBetween = around.stream().noneMatch(middle::equals);
          bus.setPosition(
              new Spot(middle.x(), middle.y() + (isBetween ? 0 : Sheet.STACKING)).toPoint());
        });
  }

  private Sheet sheet(Resource diagram) {
    double down = "positive".equals(diagram.text("orientation")) ? -1 : 1;
    Sheet sheet = new Sheet();
    Map<Bus, List<Spot>> beside = new LinkedHashMap<>();
    for (Resource symbol : model.referring("DiagramObject", "Diagram", diagram)) {
      List<Spot> points = points(symbol, down);
      Optional<Resource> shown = symbol.known("IdentifiedObject").filter(it -> !points.isEmpty());
      if (shown.isEmpty()) {
        continue;
      }
      Resource object = shown.get();
      List<Resource> terminals = nodes.terminals(object);
      if (object.is("BusbarSection") && !terminals.isEmpty()) {
        sheet.put(nodes.bus(terminals.get(0)), points);
      } else if (nodes.buses().containsKey(object)) {
        sheet.put(nodes.buses().get(object), points);
      } else if (object.is("TopologicalNode")) {
        nodes.busIn(object).ifPresent(bus -> sheet.put(bus, points));
      } else if (!object.is("ACLineSegment")) {
        terminals.forEach(
            it ->
                beside
                    .computeIfAbsent(nodes.bus(it), bus -> new ArrayList<>())
                    .add(Spot.mean(points)));
      }
    }
    // A junction has no symbol: it lies between the devices that it joins.
    beside.forEach((bus, neighbours) -> sheet.put(bus, List.of(Spot.mean(neighbours))));
    return sheet;
  }

  private List<Spot> points(Resource symbol, double down) {
    return model.referring("DiagramObjectPoint", "DiagramObject", symbol).stream()
        .sorted(Comparator.comparingDouble(point -> Decimals.parse(point.text("sequenceNumber"))))
        .map(
            point ->
                new Spot(
                    Decimals.parse(point.text("xPosition")),
                    down * Decimals.parse(point.text("yPosition"))))
        .filter(spot -> Math.abs(spot.x()) + Math.abs(spot.y()) < MAX_COORDINATE)
        .toList();
  }

  /** The busbars at the places of their substations, in Mercator's projection. */
  private Sheet map() {
    Sheet sheet = new Sheet();
    for (Bus bus : conversion.network().getBuses()) {
      Optional.ofNullable(bus.getVoltageLevel())
          .map(VoltageLevel::getSubstation)
          .filter(site -> Math.abs(site.getLatitude()) < 90)
          .ifPresent(
              site -> {
                double north = Math.log(Math.tan(Math.toRadians(45 + site.getLatitude() / 2)));
                sheet.put(bus, List.of(new Spot(site.getLongitude(), -Math.toDegrees(north))));
              });
    }
    return sheet;
  }
}
