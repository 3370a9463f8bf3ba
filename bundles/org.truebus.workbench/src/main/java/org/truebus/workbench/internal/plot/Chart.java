package org.truebus.workbench.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.PaletteData;
import org.jfree.chart.ChartRenderingInfo;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.Range;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.report.document.Plot;

/** A plot as JFreeChart draws it. Series differ in shape as well as in colour. */
final class Chart {
  private static final int[] COLOURS = {
    0x1558B0, 0xB8620B, 0x1B7F4B, 0x7B3FB5, 0x00838F, 0x8E244D, 0x8F7A00, 0x52606D
  };
  private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  private static final BasicStroke DASHED =
      new BasicStroke(1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);
  private static final int MOST_MARKED = 150;
  private static final int LOWEST_WITH_TITLE = 320;
  private static final int ROOM_AROUND_LABEL = 24;

  private final XYPlot area = new XYPlot();
  private final JFreeChart chart;
  private final ChartRenderingInfo drawn = new ChartRenderingInfo(null);
  private final LegendItemCollection legend = new LegendItemCollection();
  private final Range whole;
  private final String quantity;

  Chart(Plot plot) {
    quantity = plot.y().label();
    area.setDomainAxis(axis(plot.x()));
    area.setRangeAxis(axis(plot.y()));
    area.setBackgroundPaint(Color.WHITE);
    area.setOutlinePaint(new Color(Colours.FAINT));
    area.setDomainGridlinesVisible(plot.x().categories().isEmpty());
    area.setDomainGridlinePaint(new Color(0xD9DEE5));
    area.setRangeGridlinePaint(new Color(0xD9DEE5));
    area.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    List<Plot.Series> all =
        plot.series().stream()
            .filter(
                series -> series.points().stream().anyMatch(point -> Double.isFinite(point.y())))
            .toList();
    for (int i = 0; i < all.size(); i++) {
      add(all.get(i), i);
    }
    area.setFixedLegendItems(legend);
    List<Plot.Point> points = all.stream().flatMap(series -> series.points().stream()).toList();
    double[] xs =
        all.stream()
            .filter(series -> series.style() != Plot.Style.LIMIT)
            .flatMap(series -> series.points().stream())
            .mapToDouble(Plot.Point::x)
            .toArray();
    int names = plot.x().categories().size();
    whole = names > 0 ? new Range(-0.5, names - 0.5) : range(DoubleStream.of(xs), plot.x(), 0.02);
    area.getDomainAxis().setRange(whole);
    if (!plot.x().clock() && DoubleStream.of(xs).allMatch(x -> x == Math.rint(x))) {
      area.getDomainAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    area.getRangeAxis()
        .setRange(
            range(
                points.stream()
                    .flatMapToDouble(
                        point -> DoubleStream.of(point.y(), point.low(), point.high())),
                plot.y(),
                0.06));
    chart = new JFreeChart(plot.title(), FONT.deriveFont(Font.BOLD, 13f), area, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.getLegend().setItemFont(FONT);
    chart.getLegend().setItemLabelPadding(new RectangleInsets(0, 3, 0, 14));
    chart.getLegend().setPosition(RectangleEdge.TOP);
  }

  private static NumberAxis axis(Plot.Axis given) {
    NumberAxis axis =
        given.categories().isEmpty() ? new NumberAxis(given.label()) : new NamedAxis(given);
    axis.setNumberFormatOverride(
        new DecimalFormat("0.############", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    if (given.clock()) {
      ClockTicks.setOn(axis);
    }
    axis.setLabelFont(FONT);
    axis.setTickLabelFont(FONT.deriveFont(11f));
    axis.setTickLabelPaint(new Color(Colours.QUIET));
    axis.setAxisLineVisible(false);
    return axis;
  }

  private static Range range(DoubleStream values, Plot.Axis axis, double margin) {
    DoubleSummaryStatistics span =
        DoubleStream.concat(values, DoubleStream.of(axis.min(), axis.max()))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (span.getCount() == 0) {
      return new Range(0, 1);
    }
    double width = span.getMax() - span.getMin();
    double size = Math.abs(span.getMax());
    double room = width > 1e-9 * size ? margin * width : size > 0 ? 0.01 * size : 1;
    return new Range(span.getMin() - room, span.getMax() + room);
  }

  private void add(Plot.Series series, int index) {
    boolean alarming = series.style() == Plot.Style.ALARMS || series.style() == Plot.Style.LIMIT;
    Color colour = new Color(alarming ? Colours.BAD : COLOURS[index % COLOURS.length]);
    if (series.style() == Plot.Style.LIMIT) {
      series
          .points()
          .forEach(point -> area.addRangeMarker(new ValueMarker(point.y(), colour, DASHED)));
      legend.add(
          new LegendItem(
              series.name(),
              null,
              null,
              null,
              new java.awt.geom.Line2D.Double(-9, 0, 9, 0),
              DASHED,
              colour));
      return;
    }
    YIntervalSeries data = new YIntervalSeries(series.name(), false, true);
    for (Plot.Point point : series.points()) {
      data.add(
          point.x(),
          point.y(),
          point.hasInterval() ? point.low() : point.y(),
          point.hasInterval() ? point.high() : point.y());
    }
    YIntervalSeriesCollection collection = new YIntervalSeriesCollection();
    collection.addSeries(data);
    XYLineAndShapeRenderer renderer = renderer(series, colour);
    renderer.setSeriesPaint(0, colour);
    renderer.setSeriesShape(
        0,
        alarming
            ? ShapeUtils.createDiamond(5.5f)
            : shape(index, series.points().size() > 10 * MOST_MARKED ? 1.3f : 3));
    area.setDataset(index, collection);
    area.setRenderer(index, renderer);
    legend.addAll(renderer.getLegendItems());
  }

  private static XYLineAndShapeRenderer renderer(Plot.Series series, Color colour) {
    boolean few = series.points().size() <= MOST_MARKED;
    if (series.style() == Plot.Style.LINE) {
      DeviationRenderer band = new DeviationRenderer(true, few);
      band.setSeriesFillPaint(0, colour);
      band.setAlpha(0.18f);
      band.setSeriesStroke(
          0, new BasicStroke(few ? 1.6f : 1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL));
      return band;
    }
    XYErrorRenderer bars = new XYErrorRenderer();
    bars.setDrawXError(false);
    bars.setDrawYError(series.points().stream().anyMatch(Plot.Point::hasInterval));
    return bars;
  }

  private static Shape shape(int index, float radius) {
    return switch (index % 5) {
      case 0 -> new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius);
      case 1 -> new Rectangle2D.Double(-radius, -radius, 2 * radius, 2 * radius);
      case 2 -> ShapeUtils.createUpTriangle(1.2f * radius);
      case 3 -> ShapeUtils.createDiagonalCross(radius, 0.6f);
      default -> ShapeUtils.createDownTriangle(1.2f * radius);
    };
  }

  /** Draws an upright line at each of some values of x, and at no other. */
  void mark(List<Double> xs) {
    area.clearDomainMarkers();
    xs.forEach(
        x -> area.addDomainMarker(new ValueMarker(x, new Color(Colours.INK), new BasicStroke(1))));
  }

  /** Narrows or widens the range of x around a pixel. */
  void zoom(double factor, int pixel) {
    ValueAxis axis = area.getDomainAxis();
    double fixed =
        axis.java2DToValue(pixel, drawn.getPlotInfo().getDataArea(), RectangleEdge.BOTTOM);
    double low = whole.constrain(fixed - (fixed - axis.getLowerBound()) / factor);
    double high = whole.constrain(fixed + (axis.getUpperBound() - fixed) / factor);
    if (high - low > Math.min(4, whole.getLength() / 100)) {
      axis.setRange(low, high);
    }
  }

  /** Where a point was last drawn. */
  Point2D pixel(Plot.Point point) {
    Rectangle2D box = drawn.getPlotInfo().getDataArea();
    return new Point2D.Double(
        area.getDomainAxis().valueToJava2D(point.x(), box, RectangleEdge.BOTTOM),
        area.getRangeAxis().valueToJava2D(point.y(), box, RectangleEdge.LEFT));
  }

  /** The chart at a size in points, with so many pixels to a point. */
  ImageData draw(int width, int height, double scale) {
    chart.getTitle().setVisible(height > LOWEST_WITH_TITLE);
    // In a low pane the label would be cut off. The list of plots names the quantity.
    boolean fits =
        FONT.getStringBounds(quantity, new FontRenderContext(null, true, false)).getWidth()
            < height - ROOM_AROUND_LABEL;
    area.getRangeAxis().setLabel(fits ? quantity : quantity.replaceFirst(".*\\((.+)\\)$", "$1"));
    BufferedImage image =
        chart.createBufferedImage(
            (int) (width * scale), (int) (height * scale), width, height, drawn);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    ImageData data =
        new ImageData(
            image.getWidth(), image.getHeight(), 24, new PaletteData(0xFF0000, 0xFF00, 0xFF));
    data.setPixels(0, 0, pixels.length, pixels, 0);
    return data;
  }
}
