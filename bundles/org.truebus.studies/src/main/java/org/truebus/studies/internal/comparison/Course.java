package org.truebus.studies.internal.comparison;

import java.util.function.IntFunction;
import org.truebus.report.document.Trend;

/** How one score ran over a series: its mean, its peak, and its largest single element. */
final class Course {
  private final Trend trend = new Trend();
  private double sum;
  private long count;
  private Peak peak = Peak.NONE;
  private Peak element = Peak.NONE;

  /** A greatest value, and when and where it fell. */
  record Peak(double value, String time, String place) {
    static final Peak NONE = new Peak(Double.NaN, "", "");

    boolean isBelow(double other) {
      return other > value || Double.isNaN(value) && !Double.isNaN(other);
    }
  }

  /** Adds a scan's score; NaN if it has none. */
  void add(double score, String time) {
    trend.add(score);
    if (Double.isFinite(score)) {
      sum += score;
      count++;
      peak = peak.isBelow(score) ? new Peak(score, time, "") : peak;
    }
  }

  /** Adds a scan whose score is the 2-norm of some errors. */
  void addNorm(double[] errors, IntFunction<String> place, String time) {
    double squares = 0;
    int worst = 0;
    for (int k = 0; k < errors.length; k++) {
      squares += errors[k] * errors[k];
      worst = Math.abs(errors[k]) > Math.abs(errors[worst]) ? k : worst;
    }
    add(Math.sqrt(squares), time);
    if (errors.length > 0 && element.isBelow(Math.abs(errors[worst]))) {
      element = new Peak(Math.abs(errors[worst]), time, place.apply(worst));
    }
  }

  double mean() {
    return sum / count;
  }

  Peak peak() {
    return peak;
  }

  Peak element() {
    return element;
  }

  Trend trend() {
    return trend;
  }
}
