package org.truebus.diagram.internal.paint;

import java.util.List;
import java.util.stream.Collectors;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.io.text.Decimals;

/** Draws into an SVG document. */
public final class SvgSurface implements Surface {
  private final StringBuilder svg = new StringBuilder();

  private SvgSurface() {}

  public static String render(Picture picture) {
    Sheet sheet = new Sheet(picture, 1);
    Box bounds = sheet.bounds();
    SvgSurface surface = new SvgSurface();
    surface
        .svg
        .append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")
        .append(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" font-family=\"DejaVu Sans, Verdana, sans-serif\"")
        .append(" text-anchor=\"middle\" stroke-linejoin=\"round\"")
        .append(attribute("width", bounds.width()))
        .append(attribute("height", bounds.height()))
        .append(
            attribute(
                "viewBox",
                String.join(
                    " ",
                    number(bounds.left()),
                    number(bounds.top()),
                    number(bounds.width()),
                    number(bounds.height()))))
        .append(">\n");
    surface.polygon(bounds.corners(), Colours.PAPER, Pen.solid(Colours.PAPER, 0));
    sheet.paint(surface);
    return surface.svg.append("</svg>\n").toString();
  }

  @Override
  public void line(List<Vec> points, Pen pen) {
    tag("polyline", points(points) + attribute("fill", "none") + stroke(pen));
  }

  @Override
  public void polygon(List<Vec> corners, int fill, Pen pen) {
    tag("polygon", points(corners) + paint("fill", fill) + stroke(pen));
  }

  @Override
  public void ring(Vec centre, double radius, Pen pen) {
    tag("circle", circle(centre, radius) + attribute("fill", "none") + stroke(pen));
  }

  @Override
  public void disc(Vec centre, double radius, int fill) {
    tag("circle", circle(centre, radius) + paint("fill", fill));
  }

  @Override
  public void text(String text, Vec centre, double size, int colour, boolean bold) {
    String escaped =
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll("[\\p{Cntrl}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ");
    svg.append("<text")
        .append(attribute("x", centre.x()))
        .append(attribute("y", centre.y() + 0.36 * size))
        .append(attribute("font-size", size))
        .append(paint("fill", colour))
        .append(bold ? attribute("font-weight", "bold") : "")
        .append('>')
        .append(escaped)
        .append("</text>\n");
  }

  private void tag(String name, String attributes) {
    svg.append('<').append(name).append(attributes).append("/>\n");
  }

  private static String circle(Vec centre, double radius) {
    return attribute("cx", centre.x()) + attribute("cy", centre.y()) + attribute("r", radius);
  }

  private static String points(List<Vec> points) {
    return attribute(
        "points",
        points.stream()
            .map(p -> number(p.x()) + "," + number(p.y()))
            .collect(Collectors.joining(" ")));
  }

  private static String stroke(Pen pen) {
    return paint("stroke", pen.colour())
        + attribute("stroke-width", pen.width())
        + (pen.dashed() ? attribute("stroke-dasharray", "4 3") : "");
  }

  private static String paint(String name, int colour) {
    return attribute(name, "#" + Integer.toHexString(0x1000000 | colour).substring(1));
  }

  private static String attribute(String name, double value) {
    return attribute(name, number(value));
  }

  private static String attribute(String name, String value) {
    return " " + name + "=\"" + value + "\"";
  }

  private static String number(double value) {
    return Decimals.format(Math.round(value * 10) / 10.0);
  }
}
