package org.truebus.diagram.internal.canvas;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Event;
import org.truebus.diagram.internal.paint.Colouring;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;

/** The whole scene in a corner of the canvas, while only a part is in view. A click goes there. */
public final class Minimap extends Canvas {
  private static final int WIDTH = 170;
  private static final int HEIGHT = 116;
  private static final int MARGIN = 6;

  /** A smaller scene is no trouble to find one's way in. */
  private static final double SMALLEST_SCENE = 1200;

  private final DiagramCanvas canvas;
  private final Fonts fonts = new Fonts(this);
  private final Image image = new Image(getDisplay(), WIDTH, HEIGHT);
  private Picture sketched;
  private Viewport view = Viewport.IDENTITY;

  public Minimap(DiagramCanvas canvas) {
    super(canvas, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED | SWT.NO_FOCUS);
    this.canvas = canvas;
    setVisible(false);
    addListener(SWT.Paint, event -> paint(event.gc));
    addListener(SWT.MouseDown, this::goTo);
    addListener(
        SWT.MouseMove,
        event -> {
          if ((event.stateMask & SWT.BUTTON1) != 0) {
            goTo(event);
          }
        });
    addListener(SWT.Dispose, event -> image.dispose());
    canvas.addListener(SWT.Resize, event -> follow());
    canvas.onChange(this::follow);
  }

  private void follow() {
    Rectangle area = canvas.getClientArea();
    Box whole = canvas.diagram().scene().bounds();
    setBounds(area.width - WIDTH - MARGIN, area.height - HEIGHT - MARGIN, WIDTH, HEIGHT);
    setVisible(
        canvas.diagram().isShown(Picture.Layer.MINIMAP)
            && Math.max(whole.width(), whole.height()) > SMALLEST_SCENE
            && !canvas.visible().contains(whole));
    redraw();
  }

  private void goTo(Event event) {
    Vec step =
        canvas
            .visible()
            .centre()
            .minus(view.toDiagram(event.x, event.y))
            .times(canvas.view().zoom());
    canvas.pan((int) step.x(), (int) step.y());
  }

  private void paint(GC gc) {
    if (sketched != canvas.diagram().picture() && !canvas.pointer().isBusy()) {
      sketched = canvas.diagram().picture();
      sketch();
    }
    gc.drawImage(image, 0, 0);
    Box frame = canvas.visible().grown(1 / view.zoom());
    gc.setAlpha(110);
    new GcSurface(gc, view, fonts)
        .polygon(frame.corners(), Colours.SELECTED_FILL, Surface.Pen.solid(Colours.SELECTED, 0));
    gc.setAlpha(255);
    List<Vec> edge = new ArrayList<>(frame.corners());
    edge.add(edge.get(0));
    new GcSurface(gc, view, fonts).line(edge, Surface.Pen.solid(Colours.SELECTED, 2 / view.zoom()));
    gc.setLineWidth(1);
    gc.setForeground(GcSurface.colour(Colours.FAINT));
    gc.drawRectangle(0, 0, WIDTH - 1, HEIGHT - 1);
  }

  private void sketch() {
    Box whole = sketched.scene().bounds().grown(1);
    view =
        Viewport.pinning(
            whole.centre(),
            Math.min((WIDTH - 2 * MARGIN) / whole.width(), (HEIGHT - 2 * MARGIN) / whole.height()),
            new Vec(WIDTH / 2.0, HEIGHT / 2.0));
    GC gc = new GC(image);
    try {
      gc.setBackground(GcSurface.colour(Colours.PANEL));
      gc.fillRectangle(0, 0, WIDTH, HEIGHT);
      Surface surface = new GcSurface(gc, view, fonts);
      for (Figure figure : sketched.scene().figures()) {
        if (figure instanceof Figure.Wire wire) {
          surface.line(wire.route().points(), Surface.Pen.solid(Colouring.NO_VALUE, 0));
        } else if (figure instanceof Figure.Bar bar) {
          surface.line(
              List.of(bar.start(), bar.end()),
              Surface.Pen.solid(Colours.level(bar.element().getBaseKv()), 0));
        }
      }
    } finally {
      gc.dispose();
    }
  }
}
