package org.truebus.diagram.internal.canvas;

import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Legend;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;

/** The legend under a diagram, where it covers nothing. */
public final class LegendStrip extends Canvas {
  private static final int MARGIN = 3;

  private final Fonts fonts = new Fonts(this);
  private final Diagram diagram;
  private Picture explained;
  private Legend legend;

  public LegendStrip(Composite parent, DiagramCanvas canvas) {
    super(parent, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED | SWT.NO_FOCUS);
    diagram = canvas.diagram();
    addListener(SWT.Paint, event -> paint(event.gc));
    canvas.onChange(
        () -> {
          if (explained != diagram.picture()) {
            redraw();
            requestLayout();
          }
        });
  }

  @Override
  public Point computeSize(int width, int height, boolean changed) {
    return new Point(0, (int) legend().height(room()) + 2 * MARGIN);
  }

  private int room() {
    return getParent().getClientArea().width - 2 * MARGIN;
  }

  private Legend legend() {
    if (explained != diagram.picture()) {
      explained = diagram.picture();
      legend = new Legend(explained);
    }
    return legend;
  }

  private void paint(GC gc) {
    gc.setBackground(GcSurface.colour(Colours.PANEL));
    gc.fillRectangle(getClientArea());
    legend().paint(new GcSurface(gc, Viewport.IDENTITY, fonts), new Vec(MARGIN, MARGIN), room());
  }
}
