package org.truebus.diagram.internal.paint;

import java.util.List;
import java.util.Set;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.model.Element;

/**
 * Everything that decides how the diagram looks.
 *
 * @param faulty the elements that have an error
 */
public record Picture(
    Scene scene,
    Overlay overlay,
    Set<Element> faulty,
    Set<Layer> layers,
    List<Highlights> highlights,
    Colouring.Tints tints) {
  /** The parts of the picture that a user can hide. */
  public enum Layer {
    MINIMAP,
    METERS,
    BREAKERS,
    VOLTAGES,
    FLOWS,
    POWERS,
    KILOVOLTS,
    BOTH_ENDS,
    READINGS
  }

  /** The zoom below which symbols are too small to see, and are left out. */
  static final double SYMBOL_ZOOM = 0.18;

  /**
   * The zoom below which letters in symbols cannot be read, and breakers are too small to click.
   */
  static final double DETAIL_ZOOM = 0.55;

  /** Whether the closed breakers at the ends of branches are drawn. Open ones always are. */
  public boolean showsBreakers(double zoom) {
    return zoom >= DETAIL_ZOOM && layers.contains(Layer.BREAKERS);
  }

  /** Whether a figure is drawn at a zoom. What is wrong, suggested or highlighted always is. */
  public boolean shows(Figure figure, double zoom) {
    if (isHighlighted(figure.element())) {
      return true;
    } else if (figure instanceof Figure.Tag) {
      return zoom >= DETAIL_ZOOM && layers.contains(Layer.METERS);
    } else if (figure instanceof Figure.Dial dial) {
      return zoom >= SYMBOL_ZOOM && layers.contains(Layer.METERS) || standsOut(dial);
    }
    return zoom >= SYMBOL_ZOOM || !(figure instanceof Figure.Symbol);
  }

  boolean isHighlighted(Element element) {
    for (Highlights each : highlights) {
      if (each.labels().containsKey(element)) {
        return true;
      }
    }
    return false;
  }

  public boolean standsOut(Figure.Dial dial) {
    return dial.isSuggested() || overlay.mark(dial.element()) == Overlay.Mark.BAD;
  }

  /** How much marks are enlarged, so that they can be found from afar. */
  public static double emphasis(double zoom) {
    return Math.max(1, 0.8 / zoom);
  }
}
