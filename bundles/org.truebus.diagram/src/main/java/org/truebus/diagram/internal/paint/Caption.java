package org.truebus.diagram.internal.paint;

import java.util.List;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;

/**
 * A label that has found its place.
 *
 * @param size the height of its font
 */
public record Caption(Element owner, List<Phrase> phrases, Box box, double size) {
  static final double LINE_SPACING = 1.18;

  /** How far the hatching of an unobservable bus reaches around its bar. */
  static final double HATCH = 10;

  /** One line of a label. */
  public record Phrase(String text, int colour, boolean bold) {}

  static Vec extent(List<Phrase> phrases, double size) {
    double width =
        phrases.stream()
            .mapToDouble(phrase -> Surface.width(phrase.text(), size, phrase.bold()))
            .max()
            .orElse(0);
    return new Vec(width, phrases.size() * size * LINE_SPACING);
  }

  void paint(Surface surface) {
    surface.polygon(box.corners(), Colours.PAPER, Surface.Pen.solid(Colours.PAPER, 0));
    for (int i = 0; i < phrases.size(); i++) {
      Phrase phrase = phrases.get(i);
      Vec centre = new Vec(box.centre().x(), box.top() + (i + 0.5) * size * LINE_SPACING);
      surface.text(phrase.text(), centre, size, phrase.colour(), phrase.bold());
    }
  }
}
