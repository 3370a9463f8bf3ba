package org.truebus.diagram.internal.paint;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.GlyphVector;
import java.awt.geom.Ellipse2D;
import java.awt.geom.PathIterator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.DeflaterOutputStream;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;

/**
 * Draws into a PDF of one page, which has the size of the drawing. Letters are outlines, each
 * stored once, so that names in any script look the same in every reader.
 */
public final class PdfSurface implements Surface {
  /** The longest side, in points, that readers accept. */
  private static final double LARGEST_PAGE = 14_400;

  private static final double POINTS_PER_PIXEL = 0.75;
  private static final int EM = 100;
  private static final FontRenderContext UNHINTED = new FontRenderContext(null, true, true);

  private final StringBuilder page = new StringBuilder();
  private final Map<Letter, Glyph> glyphs = new LinkedHashMap<>();

  private record Letter(int code, boolean bold) {}

  private record Glyph(int index, double advance, String outline) {}

  private PdfSurface() {}

  public static byte[] render(Picture picture) {
    Sheet sheet = new Sheet(picture, 1);
    Box box = sheet.bounds();
    double scale = Math.min(POINTS_PER_PIXEL, LARGEST_PAGE / Math.max(box.width(), box.height()));
    PdfSurface surface = new PdfSurface();
    surface.page.append(
        numbers(scale, 0, 0, -scale, -scale * box.left(), scale * box.bottom()) + "cm 1 j\n");
    sheet.paint(surface);
    return surface.file(scale * box.width(), scale * box.height());
  }

  @Override
  public void line(List<Vec> points, Pen pen) {
    page.append(stroke(pen)).append(path(points)).append("S\n");
  }

  @Override
  public void polygon(List<Vec> corners, int fill, Pen pen) {
    page.append(colour(fill)).append("rg ").append(stroke(pen)).append(path(corners));
    page.append(pen.width() > 0 ? "b\n" : "f\n");
  }

  @Override
  public void ring(Vec centre, double radius, Pen pen) {
    page.append(stroke(pen)).append(circle(centre, radius)).append("S\n");
  }

  @Override
  public void disc(Vec centre, double radius, int fill) {
    page.append(colour(fill)).append("rg ").append(circle(centre, radius)).append("f\n");
  }

  @Override
  public void text(String text, Vec centre, double size, int colour, boolean bold) {
    List<Glyph> row =
        text.codePoints()
            .mapToObj(code -> glyphs.computeIfAbsent(new Letter(code, bold), this::glyph))
            .toList();
    double scale = size / EM;
    double left = centre.x() - scale * row.stream().mapToDouble(Glyph::advance).sum() / 2;
    page.append("q ").append(colour(colour)).append("rg ");
    page.append(numbers(scale, 0, 0, scale, left, centre.y() + 0.36 * size)).append("cm ");
    for (Glyph glyph : row) {
      page.append("/G" + glyph.index() + " Do 1 0 0 1 " + numbers(glyph.advance()) + "0 cm ");
    }
    page.append("Q\n");
  }

  private Glyph glyph(Letter letter) {
    GlyphVector shape =
        new Font(Font.SANS_SERIF, letter.bold() ? Font.BOLD : Font.PLAIN, EM)
            .createGlyphVector(UNHINTED, Character.toChars(letter.code()));
    String outline = path(shape.getOutline());
    return new Glyph(
        glyphs.size(), shape.getLogicalBounds().getWidth(), outline.isEmpty() ? "" : outline + "f");
  }

  private static String circle(Vec centre, double radius) {
    return path(
        new Ellipse2D.Double(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius));
  }

  private static String path(List<Vec> points) {
    StringBuilder path = new StringBuilder();
    for (Vec point : points) {
      String operator = path.isEmpty() ? "m " : "l ";
      path.append(numbers(point.x(), point.y())).append(operator);
    }
    return path.toString();
  }

  private static String path(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] at = new double[6];
    // PDF has no quadratic curves, so those of fonts become short lines.
    PathIterator steps =
        shape instanceof Ellipse2D ? shape.getPathIterator(null) : shape.getPathIterator(null, 0.1);
    for (; !steps.isDone(); steps.next()) {
      path.append(
          switch (steps.currentSegment(at)) {
            case PathIterator.SEG_MOVETO -> numbers(at[0], at[1]) + "m ";
            case PathIterator.SEG_LINETO -> numbers(at[0], at[1]) + "l ";
            case PathIterator.SEG_CUBICTO -> numbers(at) + "c ";
            default -> "h ";
          });
    }
    return path.toString();
  }

  private static String stroke(Pen pen) {
    return colour(pen.colour())
        + "RG "
        + numbers(pen.width())
        + (pen.dashed() ? "w [4 3] 0 d " : "w [] 0 d ");
  }

  private static String colour(int rgb) {
    return numbers((rgb >> 16 & 0xFF) / 255.0, (rgb >> 8 & 0xFF) / 255.0, (rgb & 0xFF) / 255.0);
  }

  /** PDF knows no exponents. */
  private static String numbers(double... values) {
    StringBuilder text = new StringBuilder();
    for (double value : values) {
      text.append(
          BigDecimal.valueOf(Math.round(value * 1e5), 5).stripTrailingZeros().toPlainString());
      text.append(' ');
    }
    return text.toString();
  }

  /** The file is put together as text in which each character is one byte. */
  private byte[] file(double width, double height) {
    String names =
        glyphs.values().stream()
            .map(glyph -> "/G" + glyph.index() + " " + (5 + glyph.index()) + " 0 R")
            .collect(Collectors.joining(" "));
    List<String> objects = new ArrayList<>();
    objects.add("<< /Type /Catalog /Pages 2 0 R >>");
    objects.add("<< /Type /Pages /Kids [3 0 R] /Count 1 >>");
    objects.add(
        "<< /Type /Page /Parent 2 0 R /Contents 4 0 R /MediaBox [%s] /Resources << /XObject << %s >> >> >>"
            .formatted(numbers(0, 0, width, height), names));
    objects.add(stream("", page.toString()));
    String form = "/Subtype /Form /BBox [" + numbers(-EM, -2 * EM, 3 * EM, EM) + "] ";
    glyphs.values().forEach(glyph -> objects.add(stream(form, glyph.outline())));

    int size = objects.size() + 1;
    StringBuilder file = new StringBuilder("%PDF-1.4\n%âãÏÓ\n");
    StringBuilder index = new StringBuilder("xref\n0 " + size + "\n0000000000 65535 f \n");
    for (int i = 0; i < objects.size(); i++) {
      index.append(String.format(Locale.ROOT, "%010d 00000 n ", file.length())).append('\n');
      file.append(i + 1).append(" 0 obj\n").append(objects.get(i)).append("\nendobj\n");
    }
    index.append("trailer\n<< /Size " + size + " /Root 1 0 R >>\nstartxref\n" + file.length());
    return file.append(index).append("\n%%EOF\n").toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private static String stream(String entries, String content) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(content.getBytes(StandardCharsets.ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "<< "
        + entries
        + "/Filter /FlateDecode /Length "
        + packed.size()
        + " >>\nstream\n"
        + packed.toString(StandardCharsets.ISO_8859_1)
        + "\nendstream";
  }
}
