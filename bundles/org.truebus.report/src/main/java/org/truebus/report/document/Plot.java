package org.truebus.report.document;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The data of a chart, free of any means of drawing it. */
public record Plot(String title, Axis x, Axis y, List<Series> series) {

  /** Copies the list, so that the plot cannot change. */
  public Plot {
    series = List.copyOf(series);
  }

  /**
   * An axis.
   *
   * @param label the quantity, with its unit
   * @param categories if not empty, the names of the positions 0, 1, 2 and so on
   * @param min the axis reaches at least down to here; NaN leaves it to the data
   * @param max and at least up to here
   * @param clock whether its values are times, as {@link Clock} gives them
   */
  public record Axis(String label, List<String> categories, double min, double max, boolean clock) {

    /** An axis of numbers or names. */
    public Axis(String label, List<String> categories, double min, double max) {
      this(label, categories, min, max, false);
    }

    /** An axis of numbers that fits its data. */
    public static Axis of(String label) {
      return named(label, List.of());
    }

    /** An axis of names, such as those of buses. */
    public static Axis named(String label, List<String> categories) {
      return new Axis(label, List.copyOf(categories), Double.NaN, Double.NaN);
    }

    /** This axis, reaching at least over the given range. */
    public Axis covering(double from, double to) {
      return new Axis(label, categories, from, to, clock);
    }
  }

  /** How a series is drawn. */
  public enum Style {
    /** Joined points, with their intervals as a band. */
    LINE,
    /** Separate points, with their intervals as bars. */
    POINTS,
    /** Separate points that call for attention. */
    ALARMS,
    /** A dashed level across the plot at the height of each point. */
    LIMIT
  }

  /** A point, with an interval around y whose ends are NaN if it has none. A y of NaN is a gap. */
  public record Point(double x, double y, double low, double high) {

    public static Point of(double x, double y) {
      return new Point(x, y, Double.NaN, Double.NaN);
    }

    public static Point around(double x, double y, double halfWidth) {
      return new Point(x, y, y - halfWidth, y + halfWidth);
    }

    public boolean hasInterval() {
      return Double.isFinite(low) && Double.isFinite(high);
    }
  }

  /** Points in the order of x, under the name that the legend shows. */
  public record Series(String name, Style style, List<Point> points) {

    /** Copies the list, so that the series cannot change. */
    public Series {
      points = List.copyOf(points);
    }

    /** A point for each of the positions from 0 up to {@code count}. */
    public static Series of(String name, Style style, int count, IntFunction<Point> point) {
      return new Series(name, style, IntStream.range(0, count).mapToObj(point).toList());
    }

    /** Levels across the plot. */
    public static Series limit(String name, double... levels) {
      return of(name, Style.LIMIT, levels.length, k -> Point.of(0, levels[k]));
    }
  }
}
