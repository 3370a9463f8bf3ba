package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.truebus.core.estimation.Residuals;
import org.truebus.engine.internal.prepare.Forecast.Factor;

/**
 * The factors of some forecasts, fitted by least squares along with the state. Each is kept in its
 * own sigmas, so its prior is a unit weight.
 */
final class Levels {
  private static final int ITERATIONS = 200;
  private static final double TOLERANCE = 1e-6;

  /** How much a reading changes with one sigma of a factor. */
  private record Slope(int meter, int factor, double value) {}

  private final Map<Factor, Integer> index = new HashMap<>();
  private final List<Slope> slopes = new ArrayList<>();
  private RealVector amounts;

  /** For forecasts that are the readings of a scan from the given index on. */
  Levels(List<Forecast> forecasts, int first) {
    for (int k = 0; k < forecasts.size(); k++) {
      for (Forecast.Part part : forecasts.get(k).parts()) {
        for (Factor factor : part.factors()) {
          index.putIfAbsent(factor, index.size());
          slopes.add(
              new Slope(first + k, index.get(factor), part.scheduled() * factor.cause().sigma));
        }
      }
    }
    amounts = new ArrayRealVector(index.size());
  }

  /** What a factor adds to the level. */
  double amount(Factor factor) {
    return amounts.getEntry(index.get(factor)) * factor.cause().sigma;
  }

  /**
   * Takes a Gauss-Newton step, and says by how much it lowers the sum of squares. Conjugate
   * gradients need a few solves with the gain, however many zones there are.
   */
  double improve(Residuals fit) {
    RealVector descent = gathered(fit, fit.weighted()).add(amounts).mapMultiply(-1);
    RealVector step = new ArrayRealVector(index.size());
    RealVector left = descent;
    RealVector direction = descent;
    for (int k = 0; k < ITERATIONS && left.dotProduct(left) > TOLERANCE; k++) {
      double[] change = new double[fit.problem().meterCount()];
      for (Slope slope : slopes) {
        change[slope.meter()] += slope.value() * direction.getEntry(slope.factor());
      }
      RealVector curved = gathered(fit, fit.weightedResponse(change)).add(direction);
      double before = left.dotProduct(left);
      double length = before / direction.dotProduct(curved);
      step = step.combine(1, length, direction);
      left = left.combine(1, -length, curved);
      direction = left.combine(1, left.dotProduct(left) / before, direction);
    }
    double gain = step.dotProduct(descent);
    amounts = gain > 0 && Double.isFinite(gain) ? amounts.add(step) : amounts;
    return gain;
  }

  /** The derivative of half a sum of squared weighted residuals by each factor. */
  private RealVector gathered(Residuals fit, double[] weighted) {
    RealVector sums = new ArrayRealVector(index.size());
    for (Slope slope : slopes) {
      double sigma = fit.problem().sigma(slope.meter());
      sums.addToEntry(slope.factor(), slope.value() * weighted[slope.meter()] / sigma);
    }
    return sums;
  }
}
