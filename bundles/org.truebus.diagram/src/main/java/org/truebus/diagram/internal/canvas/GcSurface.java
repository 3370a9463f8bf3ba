package org.truebus.diagram.internal.canvas;

import java.util.List;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;
import org.eclipse.swt.graphics.GC;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;

/** Draws with SWT. Lines are never thinner than a pixel, and text too small to read is left out. */
final class GcSurface implements Surface {
  private static final double SMALLEST_TEXT = 4.5;

  private final GC gc;
  private final Viewport view;
  private final Fonts fonts;
  private Pen current;

  GcSurface(GC gc, Viewport view, Fonts fonts) {
    this.gc = gc;
    this.view = view;
    this.fonts = fonts;
    gc.setAntialias(SWT.ON);
    gc.setLineJoin(SWT.JOIN_ROUND);
  }

  static Color colour(int rgb) {
    return new Color(rgb >> 16 & 0xFF, rgb >> 8 & 0xFF, rgb & 0xFF);
  }

  @Override
  public void line(List<Vec> points, Pen pen) {
    use(pen);
    gc.drawPolyline(pixels(points));
  }

  @Override
  public void polygon(List<Vec> corners, int fill, Pen pen) {
    int[] pixels = pixels(corners);
    gc.setBackground(colour(fill));
    gc.fillPolygon(pixels);
    if (pen.width() > 0) {
      use(pen);
      gc.drawPolygon(pixels);
    }
  }

  @Override
  public void ring(Vec centre, double radius, Pen pen) {
    use(pen);
    int diameter = (int) Math.round(2 * radius * view.zoom());
    gc.drawOval(
        view.x(centre.x()) - diameter / 2, view.y(centre.y()) - diameter / 2, diameter, diameter);
  }

  @Override
  public void disc(Vec centre, double radius, int fill) {
    gc.setBackground(colour(fill));
    int diameter = (int) Math.round(2 * radius * view.zoom());
    gc.fillOval(
        view.x(centre.x()) - diameter / 2,
        view.y(centre.y()) - diameter / 2,
        diameter + 1,
        diameter + 1);
  }

  @Override
  public void text(String text, Vec centre, double size, int colour, boolean bold) {
    if (size * view.zoom() >= SMALLEST_TEXT) {
      current = null;
      gc.setForeground(colour(colour));
      gc.setFont(fonts.get(size * view.zoom(), bold));
      var extent = gc.stringExtent(text);
      gc.drawString(
          text,
          view.x(centre.x()) - (extent.x - 2) / 2,
          view.y(centre.y()) - (extent.y - 1) / 2,
          true);
    }
  }

  private void use(Pen pen) {
    if (!pen.equals(current)) {
      current = pen;
      gc.setForeground(colour(pen.colour()));
      gc.setLineWidth(Math.max(1, (int) Math.round(pen.width() * view.zoom())));
      gc.setLineStyle(pen.dashed() ? SWT.LINE_DOT : SWT.LINE_SOLID);
    }
  }

  private int[] pixels(List<Vec> points) {
    int[] pixels = new int[2 * points.size()];
    for (int i = 0; i < points.size(); i++) {
      pixels[2 * i] = view.x(points.get(i).x());
      pixels[2 * i + 1] = view.y(points.get(i).y());
    }
    return pixels;
  }
}
