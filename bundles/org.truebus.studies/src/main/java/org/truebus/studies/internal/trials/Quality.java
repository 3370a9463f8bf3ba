package org.truebus.studies.internal.trials;

import org.apache.commons.math3.distribution.TDistribution;
import org.truebus.core.meter.MeterType;
import org.truebus.studies.internal.trials.Score.Figure;

/**
 * The computed-data quality index of one kind of power: the spread of the readings' errors over
 * that of the estimates'. Spreads are taken about zero, so that a bias counts as error.
 */
enum Quality {
  ACTIVE(MeterType.P),
  REACTIVE(MeterType.Q);

  final MeterType type;

  Quality(MeterType type) {
    this.type = type;
  }

  /** Adds one trial's sums of squared errors, each error divided by its meter's bound. */
  void add(Tally tally, double measured, double computed) {
    tally.add(type + "n", 1);
    tally.add(type + "m", measured);
    tally.add(type + "c", computed);
    tally.add(type + "mm", measured * measured);
    tally.add(type + "cc", computed * computed);
    tally.add(type + "mc", measured * computed);
  }

  /** Errors within a trial are correlated, so the interval treats each trial as one sample. */
  Figure index(Tally tally) {
    double n = tally.sum(type + "n");
    double m = tally.sum(type + "m");
    double c = tally.sum(type + "c");
    double index = Math.sqrt(m / c);
    if (n < 2 || !Double.isFinite(index)) {
      return Figure.of(index);
    }
    // The delta method, for the logarithm of a ratio of two sums.
    double variance =
        tally.sum(type + "mm") / (m * m)
            + tally.sum(type + "cc") / (c * c)
            - 2 * tally.sum(type + "mc") / (m * c);
    double t = new TDistribution(null, n - 1).inverseCumulativeProbability(0.975);
    double factor = Math.exp(t * Math.sqrt(Math.max(0, variance) * n / (n - 1)) / 2);
    return new Figure(index, index / factor, index * factor);
  }
}
