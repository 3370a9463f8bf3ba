package org.truebus.diagram.internal.paint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.diagram.internal.paint.Caption.Phrase;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Figure.Bar;
import org.truebus.diagram.internal.scene.Figure.Dial;
import org.truebus.diagram.internal.scene.Figure.Symbol;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;
import org.truebus.model.Line;

/**
 * Finds each label a place that no other label and no symbol has. Text stays legible at any zoom,
 * so from afar labels lose lines or are left out, the least important first.
 */
public final class CaptionPlacer {
  private static final double SIZE = 11;
  private static final double SMALLEST_PIXELS = 9.5;

  /** How far from its figure a label may end, in heights of its font. */
  private static final double REACH = 12;

  private static final double NAME_ZOOM = 0.1;
  private static final double FLOW_ZOOM = 0.42;
  private static final List<Vec> SIDES =
      List.of(
          new Vec(-1, 0),
          new Vec(1, 0),
          new Vec(0, -1),
          new Vec(0, 1),
          new Vec(-1, -1),
          new Vec(1, -1),
          new Vec(-1, 1),
          new Vec(1, 1));

  private final Picture picture;
  private final double zoom;
  private final double size;
  private final Wording wording;
  private final Occupancy occupancy;
  private final Occupancy bars;
  private final List<Caption> placed = new ArrayList<>();

  private CaptionPlacer(Picture picture, Box region, double zoom) {
    this.picture = picture;
    this.zoom = zoom;
    size = fontSize(zoom);
    wording = new Wording(picture);
    occupancy = new Occupancy(region, 6 * size);
    bars = new Occupancy(region, 6 * size);
  }

  /** New labels for the figures in a region, clear of earlier labels, which stay put. */
  public static List<Caption> place(
      Picture picture, Box region, double zoom, List<Caption> earlier) {
    if (zoom < NAME_ZOOM) {
      return List.of();
    }
    Box reach = region.grown(REACH * fontSize(zoom));
    CaptionPlacer placer = new CaptionPlacer(picture, reach, zoom);
    List<Figure> figures =
        picture.scene().touching(reach).stream()
            .filter(figure -> picture.shows(figure, zoom))
            .toList();
    figures.forEach(placer::occupy);
    earlier.stream().map(Caption::box).filter(reach::overlaps).forEach(placer.occupancy::add);
    Set<Element> done = earlier.stream().map(Caption::owner).collect(Collectors.toSet());
    figures.stream()
        .filter(
            figure ->
                zoom >= FLOW_ZOOM
                    || figure instanceof Bar
                    || figure instanceof Dial
                    || picture.isHighlighted(figure.element()))
        .filter(
            figure ->
                region.overlaps(
                        figure instanceof Wire
                            ? Box.around(figure.centre(), 1, 1)
                            : figure.bounds())
                    && !done.contains(figure.element()))
        .sorted(
            Comparator.comparingInt(
                figure -> picture.isHighlighted(figure.element()) ? 0 : placer.rank(figure)))
        .forEach(placer::place);
    return placer.placed;
  }

  private static double fontSize(double zoom) {
    return Math.max(SIZE, SMALLEST_PIXELS / zoom);
  }

  private int rank(Figure figure) {
    if (figure instanceof Dial dial) {
      return picture.standsOut(dial) ? 0 : 4;
    }
    return figure instanceof Bar ? 1 : figure instanceof Wire ? 2 : 3;
  }

  private void occupy(Figure figure) {
    new Badges(picture, zoom).boxes(figure).forEach(occupancy::add);
    if (figure instanceof Wire wire) {
      occupancy.addWire(wire.route().points());
      if (picture.showsBreakers(zoom)) {
        wire.breakers().forEach(breaker -> occupancy.add(Box.around(breaker.station().at(), 8, 8)));
      }
      if (zoom >= Picture.SYMBOL_ZOOM
          && (!(wire.element() instanceof Line)
              || picture.overlay().flows().containsKey(wire.element()))) {
        occupancy.add(body(figure));
      }
    } else {
      occupancy.add(body(figure));
      if (figure instanceof Bar) {
        bars.add(figure.bounds());
      } else if (figure instanceof Symbol symbol) {
        occupancy.add(Box.spanning(symbol.anchor(), symbol.centre()).grown(1));
      }
    }
  }

  /** The box beside which a figure's label goes. */
  private Box body(Figure figure) {
    return ink(figure).grown(picture.isHighlighted(figure.element()) ? Highlights.reach(zoom) : 0);
  }

  private Box ink(Figure figure) {
    if (figure instanceof Bar bar) {
      boolean hatched = picture.overlay().sight(bar.element()) == Overlay.Sight.UNOBSERVABLE;
      return bar.bounds().grown(hatched ? Caption.HATCH : 0);
    }
    double radius = Symbol.RADIUS;
    Optional<Overlay.Change> change = picture.overlay().change(figure.element());
    if (change.isPresent()) {
      radius = Symbols.HALO * change.get().scale(zoom);
    } else if (figure instanceof Dial dial) {
      radius = Dial.RADIUS * (picture.standsOut(dial) ? 1.5 * Picture.emphasis(zoom) : 1);
    } else if (figure.element() instanceof Line) {
      radius = 7;
    }
    return Box.around(figure.centre(), 2 * radius, 2 * radius);
  }

  /** Covering a wire is the last resort, and only for the labels that matter most. */
  private void place(Figure figure) {
    List<Phrase> phrases = wording.of(figure.element());
    boolean vital =
        figure instanceof Bar
            || figure instanceof Dial
            || picture.isHighlighted(figure.element())
            || picture.overlay().change(figure.element()).isPresent();
    int least = Math.max(1, (int) phrases.stream().filter(Phrase::bold).count());
    // From afar labels are short, so that their neighbours have room.
    int most =
        Math.min(
            phrases.size(),
            zoom >= FLOW_ZOOM
                ? Integer.MAX_VALUE
                : zoom >= Picture.SYMBOL_ZOOM ? least + 1 : least);
    for (int lines = most; lines >= least; lines--) {
      List<Phrase> kept = phrases.subList(0, lines);
      List<Box> spots = spots(figure, Caption.extent(kept, size));
      if (figure instanceof Bar && (lines > least || zoom < FLOW_ZOOM)) {
        // Beside another busbar, it would be read as that bus's label.
        spots.removeIf(box -> !bars.isFreeBut(box.grown(size), figure.bounds()));
      }
      Optional<Box> spot =
          spots.stream()
              .filter(box -> occupancy.isFree(box) && !occupancy.crossesWire(box))
              .findFirst();
      if (spot.isEmpty()
          && vital
          && (lines == least || zoom >= FLOW_ZOOM || figure instanceof Dial)) {
        spot = spots.stream().filter(occupancy::isFree).findFirst();
      }
      if (spot.isPresent()) {
        occupancy.add(spot.get().grown(1));
        placed.add(new Caption(figure.element(), kept, spot.get(), size));
        return;
      }
    }
  }

  private List<Box> spots(Figure figure, Vec extent) {
    if (figure instanceof Bar bar && picture.scene().sign(bar.element()).isPresent()) {
      // Anywhere else it would be read as the next bay's. The farther place clears a band or
      // hatching.
      var sign = picture.scene().sign(bar.element()).orElseThrow();
      return Stream.of(size / 5, 2 * size)
          .map(
              gap ->
                  Box.around(
                      sign.at().plus(sign.direction(), gap + extent.y() / 2),
                      extent.x(),
                      extent.y()))
          .collect(Collectors.toCollection(ArrayList::new));
    }
    List<Box> bodies = new ArrayList<>(List.of(body(figure)));
    if (figure instanceof Wire wire) {
      for (double part : new double[] {0.5, 0.35, 0.65, 0.2, 0.8}) {
        bodies.add(Box.around(wire.route().at(part * wire.route().length()).at(), 4, 4));
      }
    } else if (figure instanceof Dial) {
      bodies.add(body(figure).grown(size));
      bodies.add(body(figure).grown(2 * size));
    } else if (figure instanceof Bar) {
      bodies.add(body(figure).grown(Dial.RADIUS));
    }
    List<Box> spots = new ArrayList<>();
    for (Box body : bodies) {
      double dx = (body.width() + extent.x()) / 2 + size / 3;
      double dy = (body.height() + extent.y()) / 2 + size / 5;
      for (Vec side : SIDES) {
        spots.add(
            Box.around(
                body.centre().plus(new Vec(side.x() * dx, side.y() * dy)), extent.x(), extent.y()));
      }
    }
    return spots;
  }
}
