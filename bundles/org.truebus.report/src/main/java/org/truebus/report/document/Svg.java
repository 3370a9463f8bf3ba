package org.truebus.report.document;

import static org.truebus.report.document.Html.escape;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.truebus.report.document.Plot.Point;
import org.truebus.report.document.Plot.Series;
import org.truebus.report.document.Plot.Style;
import org.truebus.report.table.Numbers;

/**
 * Draws a plot as inline SVG. A charting library would need AWT and fonts, which servers often
 * lack; here the browser sets the text. Colours come from the page's style sheet.
 */
final class Svg {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 340;
  private static final int LEAST_MARGIN = 84;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 12;
  private static final int BOTTOM = HEIGHT - 56;
  private static final int COLOURS = 10;

  /** The bands of more series than this are drawn fainter, or they would hide the lines. */
  private static final int CROWD = 5;

  /** A line of more points than this has no markers. */
  private static final int SPARSE = 130;

  private final StringBuilder out = new StringBuilder();
  private final Plot plot;
  private final int margin;
  private final Scale x;
  private final Scale y;

  private Svg(Plot plot) {
    this.plot = plot;
    int longest = plot.y().categories().stream().mapToInt(String::length).max().orElse(0);
    margin =
        (int) Math.max(LEAST_MARGIN, Math.min(WIDTH / 3.0, 30 + longest * Scale.CHARACTER_WIDTH));
    DoubleStream across =
        plot.series().stream()
            .filter(series -> series.style() != Style.LIMIT)
            .flatMapToDouble(series -> series.points().stream().mapToDouble(Point::x));
    DoubleStream up =
        plot.series().stream()
            .flatMap(series -> series.points().stream())
            .flatMapToDouble(point -> DoubleStream.of(point.y(), point.low(), point.high()));
    x = new Scale(plot.x(), across, margin, RIGHT);
    y = new Scale(plot.y(), up, BOTTOM, TOP);
  }

  /** The plot, with its title and legend, as an HTML figure. */
  static String figure(Plot plot) {
    return new Svg(plot).draw();
  }

  private String draw() {
    String title = escape(plot.title());
    String crowded = plot.series().size() > CROWD ? " class=\"crowded\"" : "";
    put("<figure%s><figcaption>%s</figcaption>\n", crowded, title);
    put("<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n", WIDTH, HEIGHT, title);
    axes();
    StringBuilder legend = new StringBuilder();
    int colour = 0;
    for (Series series : plot.series()) {
      String look =
          switch (series.style()) {
            case LIMIT -> "limit";
            case ALARMS -> "alarm";
            case LINE, POINTS -> "c" + colour++ % COLOURS;
          };
      if (series.points().stream().anyMatch(point -> Double.isFinite(point.y()))) {
        put("<g class=\"%s\">\n", look);
        series(series);
        put("</g>\n");
        legend.append("<li><i class=\"" + look + "\"></i>" + escape(series.name()) + "</li>");
      }
    }
    put("</svg><ul class=\"legend\">%s</ul></figure>\n", legend);
    return out.toString();
  }

  private void axes() {
    for (Scale.Tick tick : y.ticks()) {
      double at = y.pixel(tick.value());
      put("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", margin, at, RIGHT);
      text("end", margin - 8, at + 4, tick.lines().get(0));
    }
    for (Scale.Tick tick : x.ticks()) {
      double at = x.pixel(tick.value());
      put("<path class=\"axis\" d=\"M%.1f %dv5\"/>", at, BOTTOM);
      for (int line = 0; line < tick.lines().size(); line++) {
        text("middle", at, BOTTOM + 19 + 13 * line, tick.lines().get(line));
      }
    }
    put("<path class=\"axis\" d=\"M%d %dV%dH%d\"/>", margin, TOP, BOTTOM, RIGHT);
    put("<g class=\"label\">");
    text("middle", (margin + RIGHT) / 2.0, HEIGHT - 6, plot.x().label());
    put("<g transform=\"rotate(-90)\">");
    text("middle", -(TOP + BOTTOM) / 2.0, 14, plot.y().label());
    put("</g></g>\n");
  }

  private void text(String anchor, double left, double baseline, String text) {
    put(
        "<text text-anchor=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
        anchor, left, baseline, escape(text));
  }

  private void series(Series series) {
    if (series.style() == Style.LIMIT) {
      series.points().forEach(p -> put("<path d=\"M%d %.1fH%d\"/>", margin, y.pixel(p.y()), RIGHT));
      return;
    }
    boolean dense = series.points().size() > 3 * WIDTH;
    if (dense && series.style() != Style.LINE) {
      for (List<Point> ends : extremes(series.points())) {
        put("<polyline points=\"%s\"/>\n", coordinates(ends, Point::y));
        ends.forEach(point -> marker(series, point, 1, false));
      }
      return;
    }
    List<Point> points =
        dense ? extremes(series.points()).stream().flatMap(List::stream).toList() : series.points();
    boolean sparse = points.size() <= SPARSE;
    for (List<Point> run : unbroken(points)) {
      boolean joined = series.style() == Style.LINE && run.size() > 1;
      if (joined) {
        line(run);
      }
      if (sparse || !joined) {
        double radius = series.style() == Style.ALARMS ? 4.5 : sparse ? joined ? 2.5 : 3.5 : 1.7;
        run.forEach(point -> marker(series, point, radius, !joined));
      }
    }
  }

  /**
   * Of the points that share a column of pixels, only the lowest and the highest can be told apart.
   */
  private List<List<Point>> extremes(List<Point> points) {
    Map<Long, List<Point>> columns = new TreeMap<>();
    for (Point point : points) {
      if (Double.isFinite(point.y())) {
        columns.computeIfAbsent(Math.round(x.pixel(point.x())), k -> new ArrayList<>()).add(point);
      }
    }
    Comparator<Point> height = Comparator.comparingDouble(Point::y);
    return columns.values().stream()
        .map(column -> List.of(Collections.min(column, height), Collections.max(column, height)))
        .toList();
  }

  private static List<List<Point>> unbroken(List<Point> points) {
    List<List<Point>> runs = new ArrayList<>();
    int start = 0;
    for (int k = 0; k <= points.size(); k++) {
      if (k == points.size() || !Double.isFinite(points.get(k).y())) {
        runs.add(points.subList(start, k));
        start = k + 1;
      }
    }
    return runs;
  }

  private void line(List<Point> run) {
    List<Point> banded = new ArrayList<>(run.stream().filter(Point::hasInterval).toList());
    if (!banded.isEmpty()) {
      String upper = coordinates(banded, Point::high);
      Collections.reverse(banded);
      put("<polygon points=\"%s %s\"/>\n", upper, coordinates(banded, Point::low));
    }
    put("<polyline points=\"%s\"/>\n", coordinates(run, Point::y));
  }

  private String coordinates(List<Point> points, ToDoubleFunction<Point> height) {
    return points.stream()
        .map(p -> fixed(x.pixel(p.x())) + "," + fixed(y.pixel(height.applyAsDouble(p))))
        .collect(Collectors.joining(" "));
  }

  private static String fixed(double pixels) {
    return Numbers.fixed(pixels, 1);
  }

  private void marker(Series series, Point point, double radius, boolean withBar) {
    double left = x.pixel(point.x());
    String tip = series.name() + ", " + x.label(point.x(), 6) + ": " + y.label(point.y(), 5);
    if (point.hasInterval()) {
      tip += " (" + y.label(point.low(), 5) + " to " + y.label(point.high(), 5) + ")";
      if (withBar) {
        put("<path d=\"M%.1f %.1fV%.1f\"/>", left, y.pixel(point.low()), y.pixel(point.high()));
      }
    }
    put(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"><title>%s</title></circle>\n",
        left, y.pixel(point.y()), radius, escape(tip));
  }

  private void put(String format, Object... values) {
    out.append(String.format(Locale.ROOT, format, values));
  }
}
