package org.truebus.diagram.internal.paint;

import java.util.List;
import org.truebus.diagram.internal.scene.Vec;

/** Something to draw on, in the diagram's coordinates: the screen, an image or an SVG file. */
public interface Surface {
  /** How a line is drawn. Colours are 0xRRGGBB. */
  record Pen(int colour, double width, boolean dashed) {
    public static Pen solid(int colour, double width) {
      return new Pen(colour, width, false);
    }
  }

  void line(List<Vec> points, Pen pen);

  void polygon(List<Vec> corners, int fill, Pen pen);

  void ring(Vec centre, double radius, Pen pen);

  void disc(Vec centre, double radius, int fill);

  /** Draws one line of text around a point; the size is the height of the font. */
  void text(String text, Vec centre, double size, int colour, boolean bold);

  /** An upper estimate of the width of a text, so that labels can be placed without a display. */
  static double width(String text, double size, boolean bold) {
    return text.codePoints().mapToDouble(Surface::advance).sum() * size * (bold ? 1.12 : 1);
  }

  private static double advance(int letter) {
    if (" .,:;'|()-fijlrtI".indexOf(letter) >= 0) {
      return 0.38;
    } else if (letter >= 0x2100 || "mwMW%@".indexOf(letter) >= 0) {
      return 0.98;
    }
    return Character.isUpperCase(letter) ? 0.75 : 0.64;
  }
}
