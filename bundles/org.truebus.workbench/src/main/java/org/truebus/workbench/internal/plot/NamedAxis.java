package org.truebus.workbench.internal.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import org.truebus.report.document.Plot;

/** An axis of names, of which as many are shown as have room. */
final class NamedAxis extends NumberAxis {
  private static final long serialVersionUID = 1L;
  private static final int GAP = 14;

  private final String[] names;

  NamedAxis(Plot.Axis axis) {
    super(axis.label());
    names = axis.categories().toArray(String[]::new);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    int first = Math.max(0, (int) Math.ceil(getLowerBound()));
    int last = Math.min(names.length - 1, (int) Math.floor(getUpperBound()));
    var metrics = graphics.getFontMetrics(getTickLabelFont());
    boolean across = RectangleEdge.isTopOrBottom(edge);
    int room =
        across
            ? GAP
                + IntStream.rangeClosed(first, last)
                    .map(i -> metrics.stringWidth(names[i]))
                    .max()
                    .orElse(0)
            : metrics.getAscent();
    double length = Math.max(1, across ? area.getWidth() : area.getHeight());
    int step = Math.max(1, (int) Math.ceil(room * getRange().getLength() / length));
    TextAnchor anchor = across ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
    return IntStream.iterate(first, i -> i <= last, i -> i + step)
        .mapToObj(i -> new NumberTick(i, names[i], anchor, TextAnchor.CENTER, 0))
        .toList();
  }
}
