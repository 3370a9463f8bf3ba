package org.truebus.baddata.perturbation.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** One of the twelve indicators: a summary, over the perturbed estimates, of a kind of residual. */
record Indicator(Residual residual, Summary summary) {

  enum Residual {
    NORMALIZED,
    WEIGHTED,
    PLAIN
  }

  enum Summary {
    MEAN,
    SPREAD,
    PRODUCT,
    /** The spread over the mean. The only one that is least for a bad meter. */
    RATIO
  }

  /** All twelve. The first is the one that the thesis finds best. */
  static List<Indicator> all() {
    return Stream.of(Residual.values())
        .flatMap(residual -> Stream.of(Summary.values()).map(s -> new Indicator(residual, s)))
        .toList();
  }

  static Indicator named(String code) {
    return all().stream()
        .filter(indicator -> indicator.code().equals(code))
        .findAny()
        .orElseThrow();
  }

  String code() {
    return (residual + "-" + summary).toLowerCase(Locale.ROOT);
  }

  /**
   * The indicator of one meter.
   *
   * @param misfits its residual in each perturbed estimate, in sigmas
   * @param redundancy the variance of that residual
   */
  double value(double[] misfits, double sigma, double redundancy) {
    double scale =
        switch (residual) {
          case NORMALIZED -> 1 / Math.sqrt(redundancy);
          case WEIGHTED -> 1;
          case PLAIN -> sigma;
        };
    // The thesis's program drops the signs before it takes the statistics.
    double[] sizes = Arrays.stream(misfits).map(misfit -> scale * Math.abs(misfit)).toArray();
    double mean = StatUtils.mean(sizes);
    double spread = Math.sqrt(StatUtils.variance(sizes));
    return switch (summary) {
      case MEAN -> mean;
      case SPREAD -> spread;
      case PRODUCT -> spread * mean;
      case RATIO -> mean > 0 ? spread / mean : Double.POSITIVE_INFINITY;
    };
  }

  /** A value as evidence: the larger, the worse the meter. */
  double strength(double value) {
    return summary == Summary.RATIO ? 1 / Math.max(value, Double.MIN_NORMAL) : value;
  }
}
