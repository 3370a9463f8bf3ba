package org.truebus.diagram.internal.scene;

/**
 * The mapping from the diagram to pixels. The shift is whole, so that a panned picture is the old
 * one moved, pixel for pixel.
 */
public record Viewport(double zoom, int shiftX, int shiftY) {
  public static final Viewport IDENTITY = new Viewport(1, 0, 0);
  private static final double SMALLEST_ZOOM = 0.002;
  private static final double LARGEST_ZOOM = 6;

  /** The view that has a point of the diagram at a given pixel. */
  public static Viewport pinning(Vec point, double zoom, Vec pixel) {
    double allowed = Math.max(SMALLEST_ZOOM, Math.min(LARGEST_ZOOM, zoom));
    Vec shift = pixel.plus(point, -allowed);
    return new Viewport(allowed, (int) Math.round(shift.x()), (int) Math.round(shift.y()));
  }

  public Vec toDiagram(double x, double y) {
    return new Vec((x - shiftX) / zoom, (y - shiftY) / zoom);
  }

  public Box toDiagram(int x, int y, int width, int height) {
    return Box.spanning(toDiagram(x, y), toDiagram(x + width, y + height));
  }

  public int x(double x) {
    return (int) Math.round(x * zoom) + shiftX;
  }

  public int y(double y) {
    return (int) Math.round(y * zoom) + shiftY;
  }

  public Viewport panned(int dx, int dy) {
    return new Viewport(zoom, shiftX + dx, shiftY + dy);
  }
}
