package org.truebus.baddata.largestresidual.internal;

import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.MeterType;

/**
 * What gross errors look like. Most come of a wrong ratio or a wrong sign, so they are of the order
 * of the reading. This only decides between sets of meters that fit about equally well.
 */
final class Prior {
  /** The shares of the kinds of error. */
  private static final double WRONG_RATIO = 0.45;

  private static final double WRONG_SIGN = 0.2;
  private static final double ANY_OTHER = 0.35;

  /** Any other error has either sign, and any size over three decades. */
  private static final double SPREAD = 2 * Math.log(1000);

  /** The deviation of the logarithm of a wrong ratio: three in four are within a factor of 2. */
  private static final double RATIO_DEVIATION = 0.6;

  /** A reading this many times too large, and this many deviations off, has slipped decimals. */
  private static final double ABSURD_FACTOR = 30;

  private static final double ABSURD_SIZE = 100;
  private static final double ABSURD_ODDS = 10;

  /** A dead meter, which reads exactly 0, is as common as a typical wrong ratio. */
  private static final double DEAD_ODDS = 2;

  private final Problem problem;
  private final History history;

  Prior(Problem problem, History history) {
    this.problem = problem;
    this.history = history;
  }

  /**
   * -2 ln of how much likelier an error is than one of which nothing is known.
   *
   * @param error the reading less what the meter should read
   * @param deviation how well that error is known
   */
  double cost(int meter, double error, double deviation) {
    return -2 * Math.log(odds(meter, error, deviation) * history.odds(meter));
  }

  private double odds(int meter, double error, double deviation) {
    double reading = problem.value(meter);
    double truth = reading - error;
    if (Math.abs(reading) > ABSURD_FACTOR * Math.abs(truth)
        && Math.abs(error) > ABSURD_SIZE * deviation) {
      return ABSURD_ODDS;
    }
    MeterType type = problem.meter(meter).type();
    if (type == MeterType.V || type.isAngle()) {
      return 1;
    }
    if (reading == 0) {
      return DEAD_ODDS;
    }
    double density = WRONG_SIGN * normal(reading + truth, deviation);
    if (reading * truth > 0) {
      // The geometric mean keeps the two ends of a line, of which either may be right, a toss-up.
      density +=
          WRONG_RATIO
              * normal(Math.log(reading / truth), RATIO_DEVIATION)
              / Math.sqrt(reading * truth);
    }
    return ANY_OTHER + density * SPREAD * Math.abs(error);
  }

  private static double normal(double x, double deviation) {
    return Math.exp(-x * x / (2 * deviation * deviation)) / (Math.sqrt(2 * Math.PI) * deviation);
  }
}
