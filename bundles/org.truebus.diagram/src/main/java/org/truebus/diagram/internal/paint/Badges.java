package org.truebus.diagram.internal.paint;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;

/** The marks of findings and of voltages beyond their limits, which can be seen at any zoom. */
public record Badges(Picture picture, double zoom) {
  private static final double RADIUS = 8;
  private static final Vec FLAG_OFFSET = new Vec(17, -17);

  /** Where the mark of an element's finding is. After an edit it has none. */
  public Optional<Vec> flagOf(Figure figure) {
    Overlay overlay = picture.overlay();
    return !overlay.stale() && overlay.flagged().contains(figure.element())
        ? Optional.of(figure.centre().plus(FLAG_OFFSET, scale()))
        : Optional.empty();
  }

  /** The element whose finding is marked at a point. */
  public Optional<Element> findingAt(Vec point) {
    return picture.overlay().flagged().stream()
        .flatMap(element -> picture.scene().figure(element).stream())
        .filter(it -> flagOf(it).filter(at -> at.distance(point) <= RADIUS * scale()).isPresent())
        .map(Figure::element)
        .findFirst();
  }

  private Optional<Vec> limitOf(Figure figure) {
    Overlay overlay = picture.overlay();
    return figure instanceof Figure.Bar bar
            && !picture.scene().isMinor(bar.element())
            && (overlay.has(bar.element(), Breach.HIGH_VOLTAGE)
                || overlay.has(bar.element(), Breach.LOW_VOLTAGE))
        ? Optional.of(bar.start())
        : Optional.empty();
  }

  private double scale() {
    return Picture.emphasis(zoom);
  }

  /** The room that a figure's marks take. */
  Stream<Box> boxes(Figure figure) {
    double size = 2 * RADIUS * scale();
    return Stream.concat(flagOf(figure).stream(), limitOf(figure).stream())
        .map(at -> Box.around(at, size, size));
  }

  void paint(Surface surface, Figure figure) {
    limitOf(figure)
        .ifPresent(
            at -> {
              double up = picture.overlay().has(figure.element(), Breach.HIGH_VOLTAGE) ? 1 : -1;
              surface.polygon(
                  Stream.of(new Vec(0, -8 * up), new Vec(8, 6 * up), new Vec(-8, 6 * up))
                      .map(corner -> at.plus(corner, scale()))
                      .toList(),
                  picture.overlay().stale() ? Colours.FAINT : Colours.BAD,
                  Pen.solid(Colours.PAPER, scale()));
            });
    flagOf(figure)
        .ifPresent(
            at -> {
              surface.line(List.of(figure.centre(), at), Pen.solid(Colours.CAUTION, scale()));
              flag(surface, at, scale());
            });
  }

  static void flag(Surface surface, Vec at, double scale) {
    surface.disc(at, RADIUS * scale, Colours.CAUTION);
    surface.text("?", at, 12 * scale, Colours.PAPER, true);
  }
}
