package org.truebus.workbench.internal.plot;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageDataProvider;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.report.document.Clock;
import org.truebus.report.document.Plot;
import org.truebus.workbench.internal.file.Exports;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.Widgets;

/** Shows a plot. The wheel zooms along x, hovering reads a point, and a click picks it. */
public final class PlotCanvas extends Canvas {
  private static final int REACH = 24;
  private static final int SMALLEST = 40;

  private Plot plot;
  private Chart chart;
  private Image image;
  private DoubleConsumer picker = x -> {};

  private record Hit(Plot.Series series, Plot.Point point, double distance) {}

  PlotCanvas(Composite parent) {
    super(parent, SWT.DOUBLE_BUFFERED);
    setBackground(Widgets.colour(Colours.PAPER));
    addListener(SWT.Paint, event -> paint(event.gc));
    addListener(SWT.Resize, event -> invalidate());
    addListener(SWT.MenuDetect, event -> setToolTipText(null)); // It would cover the menu.
    addListener(SWT.Dispose, event -> invalidate());
    addListener(
        SWT.MouseMove, event -> setToolTipText(hit(event).map(this::describe).orElse(null)));
    addListener(
        SWT.MouseDown,
        event ->
            hit(event)
                .filter(hit -> event.button == 1)
                .ifPresent(hit -> picker.accept(hit.point().x())));
    addListener(
        SWT.MouseVerticalWheel,
        event -> {
          if (image != null) {
            chart.zoom(Math.pow(1.1, event.count), event.x);
            invalidate();
          }
        });
    setMenu(
        Actions.changingMenu(
                "",
                menu -> {
                  if (plot != null) {
                    menu.add(Actions.of("Show &All", () -> show(Optional.of(plot), true)));
                    menu.add(
                        Actions.of(
                            "Export as &PNG…",
                            () ->
                                Exports.png(
                                    plot.title().replaceAll("\\W+", "-"),
                                    new Chart(plot).draw(900, 450, 2))));
                  }
                })
            .createContextMenu(this));
  }

  /** The plot on show, if there is one. */
  public Optional<Plot> plot() {
    return Optional.ofNullable(plot);
  }

  /** Shows a plot. The one on show keeps its zoom, unless it is to be shown afresh. */
  void show(Optional<Plot> next, boolean afresh) {
    if (afresh || !next.equals(plot())) {
      plot = next.orElse(null);
      chart = next.map(Chart::new).orElse(null);
      invalidate();
    }
  }

  /** Marks values of x, and tells a listener the x of each point that is clicked. */
  void link(List<Double> marks, DoubleConsumer listener) {
    picker = listener;
    if (chart != null) {
      chart.mark(marks);
      invalidate();
    }
  }

  private void invalidate() {
    if (image != null) {
      image.dispose();
      image = null;
    }
    redraw();
  }

  private void paint(GC gc) {
    Rectangle area = getClientArea();
    if (chart != null && Math.min(area.width, area.height) > SMALLEST) {
      if (image == null) {
        Chart shown = chart;
        image =
            new Image(
                getDisplay(),
                (ImageDataProvider) zoom -> shown.draw(area.width, area.height, zoom / 100.0));
      }
      gc.drawImage(image, 0, 0);
    }
  }

  private Optional<Hit> hit(Event mouse) {
    if (image == null) {
      return Optional.empty();
    }
    return plot.series().stream()
        .filter(series -> series.style() != Plot.Style.LIMIT)
        .flatMap(
            series ->
                series.points().stream()
                    .map(
                        point ->
                            new Hit(series, point, chart.pixel(point).distance(mouse.x, mouse.y))))
        .filter(hit -> hit.distance() < REACH)
        .min(Comparator.comparingDouble(Hit::distance));
  }

  private String describe(Hit hit) {
    Plot.Point point = hit.point();

    String interval =
        point.hasInterval()
            ? " ("
                + Wording.rounded(point.low(), 5)
                + " to "
                + Wording.rounded(point.high(), 5)
                + ")"
            : "";
    return Widgets.literal(
        hit.series().name()
            + "\n"
            + describe(plot.x(), point.x())
            + "\n"
            + describe(plot.y(), point.y())
            + interval);
  }

  private static String describe(Plot.Axis axis, double value) {
    int position = (int) Math.round(value);
    String text =
        position >= 0 && position < axis.categories().size()
            ? axis.categories().get(position)
            : axis.clock() ? Clock.tick(value, 1) : Wording.rounded(value, 6);
    return axis.label().isEmpty() ? text : axis.label() + ": " + text;
  }
}
