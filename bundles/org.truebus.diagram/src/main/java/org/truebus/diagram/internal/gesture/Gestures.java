package org.truebus.diagram.internal.gesture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.diagram.internal.paint.Badges;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Figure.Bar;
import org.truebus.diagram.internal.scene.Figure.Dial;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.diagram.internal.scene.Moves;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.station.Place;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Transformer;
import org.truebus.model.edit.internal.NewElements;
import org.truebus.model.edit.internal.Selection;

/** Decides what a press at a point begins, for one diagram at one zoom. */
public record Gestures(Diagram diagram, double zoom, List<Caption> captions) {
  private static final double REACH_PIXELS = 6;

  /** A grip on the selected figure, and the gesture that dragging it begins. */
  public record Handle(Vec at, Supplier<Gesture> gesture) {}

  /** The figure at a point, or the one whose label is there. */
  public Optional<Figure> figureAt(Vec point) {
    Picture picture = diagram.picture();
    // Bad and suggested meters are drawn large, and on top.
    return diagram
        .scene()
        .hit(
            point,
            Dial.RADIUS * (Picture.emphasis(zoom) - 1) + 0.1,
            figure -> figure instanceof Dial dial && picture.standsOut(dial))
        .or(
            () ->
                diagram
                    .scene()
                    .hit(point, REACH_PIXELS / zoom, figure -> picture.shows(figure, zoom)))
        .or(
            () ->
                captions.stream()
                    .filter(caption -> caption.box().contains(point))
                    .findFirst()
                    .map(Caption::owner)
                    .flatMap(diagram.scene()::figure));
  }

  /** The figure on which a tool would put its element. */
  public Optional<Figure> target(Tool tool, Vec point) {
    return tool == Tool.BUS
        ? Optional.empty()
        : diagram.scene().hit(point, 2 * REACH_PIXELS / zoom, tool::accepts);
  }

  Optional<Bus> busAt(Vec point) {
    return target(Tool.LINE, point).map(figure -> (Bus) figure.element());
  }

  /** A press with the selection tool. If extending, it adds to the selection or takes from it. */
  public Gesture select(Vec point, boolean extending) {
    Selection selection = diagram.selection();
    Optional<Handle> handle = handleAt(point);
    if (handle.isPresent() && !extending) {
      return handle.get().gesture().get();
    }
    Optional<Element> flagged = new Badges(diagram.picture(), zoom).findingAt(point);
    if (flagged.isPresent()) {
      return new Click(() -> diagram.flagClicked(flagged.get()));
    }
    Optional<Figure> hit = figureAt(point);
    if (hit.isEmpty()) {
      return new Marquee(diagram, point, extending);
    }
    Element element = hit.get().element();
    if (hit.get() instanceof Dial dial && dial.isSuggested()) {
      return new Click(() -> diagram.add("Add Suggested Meter", List.of(EcoreUtil.copy(element))));
    } else if (extending) {
      return new Click(() -> selection.toggle(element, diagram));
    } else if (!selection.contains(element)) {
      selection.set(List.of(element), diagram);
    }
    Gesture drag =
        !diagram.isDrawing()
            ? new Click(() -> {})
            : hit.get() instanceof Wire wire && selection.of(Bus.class).isEmpty()
                ? bend(wire.element(), Moves.bendIndex(wire, point), true)
                : move(hit.get(), point);
    return breakerAt(point)
        .<Gesture>map(breaker -> new Operate(diagram, (Branch) element, breaker, drag))
        .orElse(drag);
  }

  /**
   * The breaker that a click at a point operates. From afar none is, lest one be hit by accident.
   */
  public Optional<Figure.Breaker> breakerAt(Vec point) {
    return figureAt(point).stream()
        .filter(Wire.class::isInstance)
        .flatMap(wire -> ((Wire) wire).breakers().stream())
        .filter(
            breaker ->
                diagram.place() != Place.Whole.OVERVIEW
                    && diagram.picture().showsBreakers(zoom)
                    && breaker.station().at().distance(point) <= REACH_PIXELS)
        .findFirst();
  }

  /** A press with a tool that makes something; empty if it cannot go there. */
  public Optional<Gesture> create(Tool tool, Vec point) {
    if (tool.drawsBranch()) {
      return busAt(point).map(bus -> new Connect(this, tool, bus, point));
    } else if (tool == Tool.THREE_WINDINGS) {
      return busAt(point).map(bus -> new ConnectThree(this, bus, point));
    }
    Network network = diagram.document().network();
    Optional<Element> fresh =
        tool == Tool.BUS
            ? Optional.of(NewElements.bus(network, diagram.snap(point).toPoint()))
            : target(tool, point).map(host -> attach(tool, host, point));
    return fresh.map(
        element ->
            new Click(() -> diagram.add("Add " + element.eClass().getName(), List.of(element))));
  }

  private Element attach(Tool tool, Figure host, Vec point) {
    Element on = host.element();
    Bus bus =
        host instanceof Wire wire
            ? end(wire, point)
            : on instanceof Equipment item ? item.getBus() : (Bus) on;
    if (tool.meterType().isEmpty()) {
      return switch (tool) {
        case STATUS -> NewElements.status(on, bus);
        case TAP -> NewElements.tap((Transformer) on);
        default -> NewElements.equipment(tool.kind().orElseThrow(), bus);
      };
    }
    Meter meter =
        NewElements.meter(
            diagram.document().network(),
            tool.meterType().get(),
            bus,
            Optional.of(on).filter(Branch.class::isInstance).map(Branch.class::cast));
    meter.setEquipment(on instanceof Equipment item ? item : null);
    return meter;
  }

  /** The nearer end of a wire. Nothing can be put inside a three-winding transformer. */
  private static Bus end(Wire wire, Vec point) {
    Branch branch = wire.element();
    return branch.getFrom().isStarPoint()
        ? branch.getTo()
        : branch.getTo().isStarPoint() ? branch.getFrom() : wire.nearerBus(point);
  }

  public List<Handle> handles() {
    Figure figure =
        diagram
            .selection()
            .single()
            .filter(element -> diagram.isDrawing())
            .flatMap(diagram.scene()::figure)
            .orElse(null);
    List<Handle> handles = new ArrayList<>();
    if (figure instanceof Wire wire) {
      Branch branch = wire.element();
      Route route = wire.route();
      handles.add(
          new Handle(
              route.start(),
              () -> new Reconnect(this, branch, Literals.BRANCH__FROM, route.end())));
      handles.add(
          new Handle(
              route.end(), () -> new Reconnect(this, branch, Literals.BRANCH__TO, route.start())));
      // A leg cannot be pulled out of its three-winding transformer.
      handles.removeIf(
          handle ->
              diagram
                  .scene()
                  .hit(handle.at(), 1, hub -> hub instanceof Bar bar && bar.isHub())
                  .isPresent());
      List<Vec> bends = Moves.bends(branch);
      IntStream.range(0, bends.size())
          .forEach(i -> handles.add(new Handle(bends.get(i), () -> bend(branch, i, false))));
    } else if (figure instanceof Bar bar
        && bar.start().distance(bar.end()) * zoom > 5 * REACH_PIXELS) {
      handles.add(new Handle(bar.start(), () -> resize(bar.element(), bar.end())));
      handles.add(new Handle(bar.end(), () -> resize(bar.element(), bar.start())));
    }
    return handles;
  }

  public Optional<Handle> handleAt(Vec point) {
    return handles().stream()
        .filter(handle -> handle.at().distance(point) * zoom <= REACH_PIXELS)
        .findFirst();
  }

  /** Removes the bend of the selected branch at a point, and says whether there was one. */
  public boolean removeBend(Vec point) {
    if (!diagram.isDrawing()) {
      return false;
    }
    for (Branch branch : diagram.selection().of(Branch.class)) {
      List<Vec> bends = Moves.bends(branch);
      if (bends.removeIf(bend -> bend.distance(point) * zoom <= REACH_PIXELS)) {
        diagram.document().apply(Moves.bend(diagram.document().edit("Remove Bend"), branch, bends));
        return true;
      }
    }
    return false;
  }

  private Gesture move(Figure grabbed, Vec start) {
    Scene scene = diagram.scene();
    List<Element> moved = diagram.selection().elements();
    Vec origin =
        grabbed.element() instanceof Bus bus ? Vec.of(bus.getPosition()) : grabbed.centre();
    return new Drag(
        diagram,
        "Move",
        grabbed.element(),
        (edit, point) ->
            Moves.move(
                edit, scene, moved, diagram.snap(origin.plus(point.minus(start))).minus(origin)));
  }

  private Gesture bend(Branch branch, int index, boolean fresh) {
    List<Vec> before = Moves.bends(branch);
    return new Drag(
        diagram,
        fresh ? "Add Bend" : "Move Bend",
        branch,
        (edit, point) -> {
          List<Vec> bends = new ArrayList<>(before);
          if (!fresh) {
            bends.remove(index);
          }
          bends.add(index, squared(point, bends));
          Moves.bend(edit, branch, bends);
        });
  }

  /** Snaps to the line of another bend that is near, to keep right angles; else to the grid. */
  Vec squared(Vec point, List<Vec> others) {
    Vec snapped = diagram.snap(point);
    for (Vec other : diagram.isSnapping() ? others : List.<Vec>of()) {
      snapped =
          new Vec(
              Math.abs(other.x() - point.x()) < Vec.GRID ? other.x() : snapped.x(),
              Math.abs(other.y() - point.y()) < Vec.GRID ? other.y() : snapped.y());
    }
    return snapped;
  }

  private Gesture resize(Bus bus, Vec fixedEnd) {
    Vec along = bus.isVertical() ? Vec.DOWN : Vec.RIGHT;
    return new Drag(
        diagram,
        "Resize Bus",
        bus,
        (edit, point) -> {
          double span = diagram.snap(point.minus(fixedEnd)).dot(along);
          edit.set(bus, Literals.BUS__BAR_LENGTH, Math.max(Scene.PITCH, Math.abs(span)));
          edit.set(bus, Literals.BUS__POSITION, fixedEnd.plus(along, span / 2).toPoint());
        });
  }

  private record Click(Runnable action) implements Gesture {
    @Override
    public void moveTo(Vec point) {
      // A click acts where the button went down.
    }

    @Override
    public boolean release(Vec point, boolean dragged) {
      action.run();
      return true;
    }
  }
}
