package org.truebus.diagram.internal.paint;

import java.util.List;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;

/** The whole diagram with its labels and legend, as it is exported. */
public final class Sheet {
  private static final double MARGIN = 24;
  private static final double LABEL_ROOM = 400;
  private static final double NARROWEST = 360;

  private final Picture picture;
  private final double zoom;
  private final List<Caption> captions;
  private final Legend legend;
  private final Box drawing;

  /** A sheet with the detail that suits a zoom. */
  public Sheet(Picture picture, double zoom) {
    this.picture = picture;
    this.zoom = zoom;
    Box figures = picture.scene().bounds();
    captions = CaptionPlacer.place(picture, figures.grown(LABEL_ROOM), zoom, List.of());
    legend = new Legend(picture);
    drawing =
        captions.stream()
            .map(Caption::box)
            .reduce(figures.union(Box.around(figures.centre(), NARROWEST, 0)), Box::union)
            .grown(MARGIN / 2);
  }

  public Box bounds() {
    return new Box(
            drawing.left(),
            drawing.top(),
            drawing.right(),
            drawing.bottom() + legend.height(drawing.width()))
        .grown(MARGIN);
  }

  public void paint(Surface surface) {
    new Painter(surface, picture, zoom).paint(drawing, captions);
    legend.paint(surface, new Vec(drawing.left(), drawing.bottom()), drawing.width());
  }
}
