package org.truebus.diagram.internal.paint;

import java.util.List;
import java.util.Map;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;

/**
 * Elements that a view or a study points out, each with a band of colour behind it.
 *
 * @param meaning what the legend says
 * @param labels a few words for each element, or none
 */
public record Highlights(String meaning, int colour, Map<Element, String> labels) {
  private static final double REACH = 7;
  private static final double LEAST_PIXELS = 4;

  public Highlights {
    labels = Map.copyOf(labels);
  }

  /** Paints the band of a figure, wide enough to be found from afar. */
  void paint(Surface surface, Figure figure, double zoom) {
    double reach = reach(zoom);
    Pen edge = Pen.solid(colour, 1 / zoom);
    if (figure instanceof Figure.Wire wire) {
      surface.line(wire.route().points(), Pen.solid(colour, 2 * (reach + edge.width())));
      surface.line(wire.route().points(), Pen.solid(tint(), 2 * reach));
    } else if (figure instanceof Figure.Bar) {
      surface.polygon(figure.bounds().grown(reach).corners(), tint(), edge);
    } else {
      surface.disc(figure.centre(), Figure.Symbol.RADIUS + reach, tint());
      surface.ring(figure.centre(), Figure.Symbol.RADIUS + reach, edge);
    }
  }

  static double reach(double zoom) {
    return Math.max(REACH, LEAST_PIXELS / zoom);
  }

  void sample(Surface surface, Vec at) {
    List<Vec> line = List.of(at.plus(Vec.RIGHT, -6), at.plus(Vec.RIGHT, 6));
    surface.line(line, Pen.solid(colour, 10));
    surface.line(line, Pen.solid(tint(), 8));
  }

  /** A quarter of the colour, on white. */
  public int tint() {
    return (colour >> 2 & 0x3F3F3F) + 0xC0C0C0;
  }
}
