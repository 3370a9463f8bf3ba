package org.truebus.report.document;

import java.util.ArrayList;
import java.util.List;

/**
 * One number for each scan of a series, in bounded memory. A long series is thinned to the highest
 * value of each stretch, so that no peak is lost.
 */
public final class Trend {
  private static final int MOST_POINTS = 2000;

  private List<Plot.Point> points = new ArrayList<>();
  private long scans;
  private long stretch = 1;

  /** Adds the value of the next scan; NaN if it has none. */
  public void add(double value) {
    add(scans + 1, value);
  }

  /** The same, at the scan's place on a {@link Clock}. */
  public void add(double position, double value) {
    if (scans == stretch * MOST_POINTS) {
      List<Plot.Point> halved = new ArrayList<>();
      for (int k = 0; k < MOST_POINTS; k += 2) {
        halved.add(higher(points.get(k), points.get(k + 1)));
      }
      points = halved;
      stretch *= 2;
    }
    Plot.Point point = Plot.Point.of(position, value);
    points.add(scans % stretch == 0 ? point : higher(points.remove(points.size() - 1), point));
    scans++;
  }

  private static Plot.Point higher(Plot.Point first, Plot.Point second) {
    return second.y() > first.y() || Double.isNaN(first.y()) ? second : first;
  }

  /** The values against their positions, which by default are the scans' numbers from 1. */
  public Plot.Series series(String name) {
    return new Plot.Series(name, Plot.Style.LINE, points);
  }

  /** The axis of scan numbers for a series that ran between two times. */
  public static Plot.Axis axis(String firstTime, String lastTime) {
    boolean timed = !firstTime.equals(lastTime);
    return Plot.Axis.of("Scan" + (timed ? " (time " + firstTime + " to " + lastTime + ")" : ""));
  }
}
