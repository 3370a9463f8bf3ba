package org.truebus.diagram.internal.canvas;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.CaptionPlacer;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Painter;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;

/**
 * Keeps the painted diagram as an image. A pan moves the image and paints only the strips that come
 * into sight; a change of the selection paints nothing.
 */
final class Backdrop {
  private static final double GRID_LINES = 5 * Vec.GRID;
  private static final int GRID_COLOUR = 0xF0F3F7;

  /**
   * Labels are placed this far ahead of the view, so that none appears in the part that is kept.
   */
  private static final double LABEL_PIXELS = 120;

  private final Canvas canvas;
  private final Fonts fonts;
  private Image image;
  private Image spare;
  private Picture picture;
  private Viewport view;
  private boolean grid;
  private Box captioned;
  private List<Caption> captions = List.of();

  Backdrop(Canvas canvas, Fonts fonts) {
    this.canvas = canvas;
    this.fonts = fonts;
    canvas.addListener(SWT.Dispose, event -> release());
  }

  List<Caption> captions() {
    return captions;
  }

  Image image(Picture wanted, Viewport wantedView, boolean wantedGrid) {
    Rectangle area = canvas.getClientArea();
    if (image == null || !image.getBounds().equals(area)) {
      release();
      image = new Image(canvas.getDisplay(), area.width, area.height);
      spare = new Image(canvas.getDisplay(), area.width, area.height);
      picture = null;
    }
    Viewport old = view;
    boolean same = wanted == picture && wantedView.zoom() == old.zoom();
    picture = wanted;
    view = wantedView;
    grid = wantedGrid;
    Box visible = view.toDiagram(0, 0, area.width, area.height);
    Box needed = visible.grown(LABEL_PIXELS / view.zoom());
    if (!same) {
      captioned = needed;
      captions = CaptionPlacer.place(picture, captioned, view.zoom(), List.of());
      paint(List.of(area), 0, 0);
      return image;
    }
    extendCaptions(needed);
    int dx = view.shiftX() - old.shiftX();
    int dy = view.shiftY() - old.shiftY();
    if (dx != 0 || dy != 0) {
      Rectangle column = new Rectangle(dx > 0 ? 0 : area.width + dx, 0, Math.abs(dx), area.height);
      Rectangle row = new Rectangle(0, dy > 0 ? 0 : area.height + dy, area.width, Math.abs(dy));
      paint(List.of(column.intersection(area), row.intersection(area)), dx, dy);
    }
    return image;
  }

  /** Labels the bands that a pan has reached, and some way beyond. */
  private void extendCaptions(Box needed) {
    if (captioned.contains(needed)) {
      return;
    }
    Box next = needed.grown(LABEL_PIXELS / 2 / view.zoom());
    Box kept = next.grown(LABEL_PIXELS / view.zoom());
    List<Caption> all = new ArrayList<>(captions);
    all.removeIf(caption -> !caption.box().overlaps(kept));
    next.without(captioned)
        .forEach(band -> all.addAll(CaptionPlacer.place(picture, band, view.zoom(), all)));
    captioned = next;
    captions = all;
  }

  private void paint(List<Rectangle> strips, int dx, int dy) {
    GC gc = new GC(spare);
    try {
      gc.drawImage(image, dx, dy);
      strips.stream().filter(strip -> !strip.isEmpty()).forEach(strip -> paint(gc, strip));
    } finally {
      gc.dispose();
    }
    Image painted = spare;
    spare = image;
    image = painted;
  }

  private void paint(GC gc, Rectangle strip) {
    gc.setClipping(strip);
    gc.setBackground(GcSurface.colour(Colours.PAPER));
    gc.fillRectangle(strip);
    Surface surface = new GcSurface(gc, view, fonts);
    Box region = view.toDiagram(strip.x, strip.y, strip.width, strip.height);
    if (grid && view.zoom() >= 0.5) {
      paintGrid(surface, region.grown(2));
    }
    new Painter(surface, picture, view.zoom()).paint(region, captions);
  }

  private static void paintGrid(Surface surface, Box region) {
    Surface.Pen pen = Surface.Pen.solid(GRID_COLOUR, 0.1);
    for (double x = Math.ceil(region.left() / GRID_LINES) * GRID_LINES;
        x < region.right();
        x += GRID_LINES) {
      surface.line(List.of(new Vec(x, region.top()), new Vec(x, region.bottom())), pen);
    }
    for (double y = Math.ceil(region.top() / GRID_LINES) * GRID_LINES;
        y < region.bottom();
        y += GRID_LINES) {
      surface.line(List.of(new Vec(region.left(), y), new Vec(region.right(), y)), pen);
    }
  }

  private void release() {
    if (image != null) {
      image.dispose();
      spare.dispose();
    }
  }
}
