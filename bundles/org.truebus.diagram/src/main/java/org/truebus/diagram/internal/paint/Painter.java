package org.truebus.diagram.internal.paint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.diagram.internal.paint.Overlay.Flow;
import org.truebus.diagram.internal.paint.Overlay.Sight;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Figure.Bar;
import org.truebus.diagram.internal.scene.Figure.Dial;
import org.truebus.diagram.internal.scene.Figure.Symbol;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Route.Station;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.Transformer;
import org.truebus.model.edit.internal.TransformerData;

/** Draws a picture, with as much detail as the zoom can show. */
public final class Painter {
  private static final double WIRE = 1.6;
  private static final double SKETCH_ZOOM = 0.06;

  /** How far along a wire the arrow and the gauge are from its middle. */
  private static final double CLEARANCE = 24;

  private final Surface surface;
  private final Symbols symbols;
  private final Picture picture;
  private final Overlay overlay;
  private final double zoom;

  public Painter(Surface surface, Picture picture, double zoom) {
    this.surface = surface;
    this.picture = picture;
    this.zoom = zoom;
    symbols = new Symbols(surface);
    overlay = picture.overlay();
  }

  public void paint(Box region, List<Caption> captions) {
    double emphasis = Picture.emphasis(zoom);
    List<Figure> figures = picture.scene().touching(region.grown(32 * emphasis));
    // The first set lies on top.
    for (int set = picture.highlights().size() - 1; set >= 0; set--) {
      Highlights highlights = picture.highlights().get(set);
      figures.stream()
          .filter(figure -> highlights.labels().containsKey(figure.element()))
          .forEach(figure -> highlights.paint(surface, figure, zoom));
    }
    for (Figure figure : figures) {
      if (figure instanceof Bar bar && overlay.sight(bar.element()) == Sight.UNOBSERVABLE) {
        unobservable(bar);
      }
      overlay
          .change(figure.element())
          .ifPresent(
              change -> symbols.halo(figure.centre(), change.corrected(), change.scale(zoom)));
    }
    List<Dial> outstanding = new ArrayList<>();
    for (Figure figure : figures) {
      if (figure instanceof Dial dial && picture.standsOut(dial)) {
        outstanding.add(dial);
      } else if (picture.shows(figure, zoom)) {
        paint(figure);
      }
    }
    captions.forEach(this::leader);
    captions.stream()
        .filter(caption -> caption.box().grown(4 / zoom).overlaps(region))
        .forEach(caption -> caption.paint(surface));
    outstanding.forEach(dial -> dial(dial, emphasis));
    figures.forEach(figure -> new Badges(picture, zoom).paint(surface, figure));
    for (Figure figure : figures) {
      if (picture.faulty().contains(figure.element())) {
        symbols.alert(figure.centre().plus(new Vec(11, -11), emphasis), emphasis);
      }
    }
  }

  /**
   * Ties the label of a meter or of a change to its figure, since such a label may have had to move
   * away.
   */
  private void leader(Caption caption) {
    Optional<Overlay.Change> change = overlay.change(caption.owner());
    if (caption.owner() instanceof Meter || change.isPresent()) {
      double clear = change.map(halo -> Symbols.HALO * halo.scale(zoom)).orElse(0.0);
      Vec label = caption.box().centre();
      picture
          .scene()
          .figure(caption.owner())
          .map(Figure::centre)
          .ifPresent(
              centre ->
                  surface.line(
                      List.of(centre.plus(centre.towards(label), clear), label),
                      Pen.solid(caption.phrases().get(0).colour(), 1)));
    }
  }

  private void paint(Figure figure) {
    if (figure instanceof Wire wire) {
      wire(wire);
    } else if (figure instanceof Symbol symbol) {
      symbol(symbol);
    } else if (figure instanceof Dial dial) {
      dial(dial, 1);
    } else if (figure instanceof Figure.Tag tag) {
      surface.line(
          List.of(tag.anchor().plus(tag.anchor().towards(tag.centre()), 6), tag.centre()),
          Pen.solid(Colours.FAINT, 1));
      symbols.point(tag.centre(), tag.element().getType(), tag.element().isEnabled(), 1);
    } else if (figure instanceof Bar hub && hub.isHub()) {
      symbols.threeWindings(hub.centre(), windings(hub));
    } else if (figure instanceof Bar bar) {
      Bus bus = bar.element();
      boolean dead = overlay.sight(bus) == Sight.DEAD;
      int colour = overlay.has(bus, Breach.UNSUPPLIED) ? Colours.BAD : colour(bus);
      if (picture.scene().isMark(bus)) {
        surface.disc(bar.centre(), Math.max(Symbol.RADIUS, 2 / zoom), colour);
      } else if (zoom < Picture.SYMBOL_ZOOM) {
        surface.line(
            List.of(bar.start(), bar.end()),
            new Pen(colour, (zoom < SKETCH_ZOOM ? 1 : 2) / zoom, dead));
      } else {
        symbols.bar(bar.start(), bar.end(), colour, dead);
      }
    }
  }

  /** The pens of a three-winding transformer's circles: the highest bus's, then left and right. */
  private List<Pen> windings(Bar hub) {
    List<Bus> buses = new ArrayList<>();
    TransformerData.of(hub.element())
        .orElseThrow()
        .legs()
        .forEach(leg -> buses.add(leg.getFrom() == hub.element() ? leg.getTo() : leg.getFrom()));
    buses.replaceAll(bus -> bus == null ? hub.element() : bus);
    buses.sort(Comparator.comparingDouble(bus -> centre(bus).y()));
    buses.subList(1, 3).sort(Comparator.comparingDouble(bus -> centre(bus).x()));
    return buses.stream().map(bus -> new Pen(colour(bus), WIRE, isDead(bus))).toList();
  }

  private Vec centre(Bus bus) {
    return picture.scene().figure(bus).map(Figure::centre).orElse(Vec.of(bus.getPosition()));
  }

  private boolean isHub(Bus bus) {
    return bus.isStarPoint()
        && picture.scene().figure(bus).filter(bar -> ((Bar) bar).isHub()).isPresent();
  }

  private void unobservable(Bar bar) {
    if (zoom < Picture.SYMBOL_ZOOM) {
      surface.polygon(
          bar.bounds().grown(3 / zoom).corners(),
          Colours.CAUTION_FILL,
          Pen.solid(Colours.CAUTION, 1));
    } else {
      symbols.hatch(bar.bounds().grown(Caption.HATCH));
    }
  }

  private void wire(Wire wire) {
    Branch branch = wire.element();
    Flow flow = picture.layers().contains(Layer.FLOWS) ? overlay.flows().get(branch) : null;
    boolean overloaded = flow != null && overlay.has(branch, Breach.OVERLOAD);
    boolean open = !overlay.isFromClosed(branch) || !overlay.isToClosed(branch);

    boolean leg = isHub(branch.getFrom()) || isHub(branch.getTo());
    Pen from =
        pen(branch, isHub(branch.getFrom()) ? branch.getTo() : branch.getFrom(), overloaded, open);
    Pen to =
        pen(branch, isHub(branch.getTo()) ? branch.getFrom() : branch.getTo(), overloaded, open);
    Route route = wire.route();
    if (zoom < Picture.SYMBOL_ZOOM) {
      boolean straight = zoom < SKETCH_ZOOM && branch.getBendPoints().isEmpty();
      surface.line(straight ? List.of(route.start(), route.end()) : route.points(), from);
      return;
    }
    if (from.equals(to)) {
      surface.line(route.points(), from);
    } else {
      surface.line(route.between(0, wire.middle()), from);
      surface.line(route.between(wire.middle(), route.length()), to);
    }
    Station middle = route.at(wire.middle());
    if (branch instanceof Transformer && !leg) {
      symbols.transformer(middle.at(), middle.direction(), from, to);
    }
    if (flow != null && (!open || branch instanceof Switch)) {
      flow(wire, flow);
    }
    for (Figure.Breaker breaker : wire.breakers()) {
      breaker(branch, breaker, (breaker.from() ? from : to).colour());
    }
  }

  private Pen pen(Branch branch, Bus end, boolean overloaded, boolean open) {
    return new Pen(
        overloaded ? Colours.BAD : colour(branch, end),
        overloaded
            ? Math.max(2 * WIRE, 3 / zoom)
            : picture.tints().colours().containsKey(branch) ? Math.max(1.5 * WIRE, 2 / zoom) : WIRE,
        open || isDead(end));
  }

  private void breaker(Branch branch, Figure.Breaker breaker, int colour) {
    boolean closed =
        (!breaker.from() || overlay.isFromClosed(branch))
            && (!breaker.to() || overlay.isToClosed(branch));
    boolean small = closed && !(branch instanceof Switch);
    if (!small || picture.showsBreakers(zoom)) {
      symbols.breaker(
          breaker.station().at(),
          breaker.station().direction().times(small ? 0.6 : 1),
          colour,
          closed);
    }
  }

  private void flow(Wire wire, Flow flow) {
    int colour =
        overlay.stale()
            ? Colours.FAINT
            : overlay.has(wire.element(), Breach.OVERLOAD) ? Colours.BAD : Colours.INK;
    double sense = Math.signum(flow.p());
    boolean line = wire.element() instanceof Line;
    boolean rated = !Double.isNaN(flow.loading());
    if (rated) {
      symbols.gauge(
          wire.route().at(wire.middle() - (line ? 0 : flow.p() < 0 ? -CLEARANCE : CLEARANCE)).at(),
          flow.loading(),
          colour);
    }
    if (Math.abs(flow.p()) > 1e-6 && !picture.scene().isMinor(wire.element())) {
      double scale = Math.min(1.6, Picture.emphasis(zoom));
      Station station =
          wire.route()
              .at(wire.middle() + sense * (line ? rated ? 10 + 6 * scale : 0 : CLEARANCE - 2));
      symbols.arrow(station.at(), station.direction().times(sense), colour, scale);
    }
  }

  private void symbol(Symbol symbol) {
    Equipment item = symbol.element();
    boolean idle = !overlay.isInService(item) || isDead(item.getBus());
    boolean unsupplied =
        item instanceof Load
            && overlay.isInService(item)
            && overlay.has(item.getBus(), Breach.UNSUPPLIED);
    Pen pen =
        new Pen(unsupplied ? Colours.BAD : idle ? Colours.FAINT : colour(item.getBus()), 1.4, idle);
    Vec direction = symbol.anchor().towards(symbol.centre());
    surface.line(
        List.of(
            symbol.anchor(),
            symbol.centre().plus(direction, item instanceof Load ? -5 : -Symbol.RADIUS)),
        pen);
    if (item instanceof Shunt shunt && shunt.getB() < 0) {
      symbols.reactor(symbol.centre(), direction, pen);
    } else {
      symbols.equipment(item.eClass(), symbol.centre(), direction, pen);
    }
  }

  private void dial(Dial dial, double scale) {
    if (!dial.anchor().equals(dial.centre())) {
      surface.line(List.of(dial.anchor(), dial.centre()), Pen.solid(Colours.FAINT, 1));
    }
    if (dial.isSuggested()) {
      symbols.suggestion(dial.centre(), scale);
    } else if (zoom < Picture.DETAIL_ZOOM
        && EnumSet.of(Overlay.Mark.GOOD, Overlay.Mark.UNUSED)
            .contains(overlay.mark(dial.element()))) {
      // Without their letters, two rings on a wire would be taken for a transformer.
      surface.disc(
          dial.centre(),
          Dial.RADIUS / 2,
          overlay.mark(dial.element()) == Overlay.Mark.GOOD ? Colours.QUIET : Colours.FAINT);
    } else {
      symbols.meter(
          dial.centre(),
          Symbols.letter(dial.element().getType()),
          overlay.mark(dial.element()),
          scale);
    }
  }

  private boolean isDead(Bus bus) {
    return overlay.sight(bus) == Sight.DEAD;
  }

  private int colour(Bus bus) {
    return colour(bus, bus);
  }

  private int colour(Element element, Bus end) {
    return isDead(end) ? Colours.FAINT : picture.tints().of(element, end);
  }
}
