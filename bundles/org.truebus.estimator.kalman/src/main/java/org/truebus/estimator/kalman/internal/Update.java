package org.truebus.estimator.kalman.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Cancellation;

/**
 * The filter's equations for one scan. With H = LLᵀ and W = L⁻¹(FP⁺ + Dᵀ), the gain is K = WᵀL⁻¹,
 * and P⁺ − WᵀW stays symmetric.
 */
final class Update {
  /** A constraint gets this share of its scale as noise, so that a repeated one keeps a pivot. */
  private static final double SLACK = 1e-12;

  private static final double TOLERANCE = 1e-9;
  private static final int ITERATIONS = 30;

  private final Belief prior;
  private final Readings readings;
  private final Cancellation cancellation;
  private final int stateCount;
  private final Whitening whitening;

  /** W, with a row for each reading. */
  private final double[][] whitened;

  Update(Belief prior, Readings readings, Cancellation cancellation) {
    this.prior = prior;
    this.readings = readings;
    this.cancellation = cancellation;
    stateCount = prior.covariance().length;
    int count = readings.count();
    whitened = new double[count][];
    double[][] innovation = new double[count][count];
    for (int row = 0; row < count; row++) {
      whitened[row] = readings.times(row, prior.covariance());
      double[] column = prior.biasCovariances().get(readings.meter(row));
      if (column != null) {
        Dense.add(1, column, whitened[row]);
        for (int other = 0; other <= row; other++) {
          innovation[other][row] += readings.times(other, column);
        }
      }
      for (int other = row; other < count; other++) {
        innovation[row][other] += readings.times(other, whitened[row]);
      }
      double slack = SLACK * readings.scale(row, prior.covariance());
      innovation[row][row] += readings.bias(row) + Math.max(slack, readings.noise(row));
    }
    whitening = new Whitening(innovation, cancellation);
    whitening.apply(whitened, cancellation);
  }

  /** x = x⁺ + K(z − h(x) + F(x − x⁺)), repeated so that the curvature of h is allowed for. */
  Estimate estimate() {
    Problem problem = readings.problem();
    State state = readings.linearizedAt();
    State predicted = state.plus(prior.state().minus(state));
    for (int iteration = 1; iteration <= ITERATIONS; iteration++) {
      cancellation.check();
      double[] moved = state.minus(predicted);
      double[] residuals = readings.residuals(state);
      Arrays.setAll(residuals, row -> residuals[row] + readings.times(row, moved));
      State next = predicted.plus(gainTimes(residuals));
      if (next.distanceTo(state) < TOLERANCE) {
        return Estimate.converged(problem, next, iteration).withVariances(variances());
      }
      state = next;
    }
    return Estimate.diverged(
        problem, state, ITERATIONS, "the readings are too far from the filter's last state");
  }

  private double[] gainTimes(double[] byReading) {
    whitening.apply(byReading);
    double[] product = new double[stateCount];
    for (int row = 0; row < whitened.length; row++) {
      Dense.add(byReading[row], whitened[row], product);
    }
    return product;
  }

  private double[] variances() {
    double[] variances = prior.variances();
    for (double[] row : whitened) {
      Arrays.setAll(variances, k -> Math.max(0, variances[k] - row[k] * row[k]));
    }
    return variances;
  }

  /** P ← P⁺ − K(FP⁺ + Dᵀ), and D ← D − K(FD + Q). */
  Belief belief(State state) {
    double[][] covariance = new double[stateCount][];
    for (int k = 0; k < stateCount; k++) {
      covariance[k] = prior.covariance()[k].clone();
      for (double[] row : whitened) {
        Dense.add(-row[k], row, covariance[k], k);
      }
    }
    Dense.mirror(covariance);
    return new Belief(readings.problem(), state, covariance, biasCovariances(), prior.drift());
  }

  /** A meter that is away keeps its column, since its bias is still in the state. */
  private Map<Meter, double[]> biasCovariances() {
    Map<Meter, double[]> columns = new LinkedHashMap<>(prior.biasCovariances());
    Map<Meter, Integer> rows = new HashMap<>();
    for (int row = 0; row < readings.count(); row++) {
      if (readings.bias(row) > 0) {
        double[] column = columns.remove(readings.meter(row));
        columns.put(readings.meter(row), column == null ? new double[stateCount] : column);
        rows.put(readings.meter(row), row);
      }
    }
    while (columns.size() > Kalman.MOST_METERS) {
      columns.remove(columns.keySet().iterator().next());
    }
    if (!columns.isEmpty()) {
      correct(columns, rows);
    }
    return columns;
  }

  /** D − (KF)D − KQ, which costs far less than K(FD + Q). */
  private void correct(Map<Meter, double[]> columns, Map<Meter, Integer> rows) {
    double[][] gainColumns = whitening.transposeTimes(whitened);
    double[][] productColumns = readings.transposeTimes(gainColumns);
    columns.replaceAll(
        (meter, column) -> {
          double[] corrected = column.clone();
          for (int k = 0; k < stateCount; k++) {
            Dense.add(-column[k], productColumns[k], corrected);
          }
          Integer row = rows.get(meter);
          if (row != null) {
            Dense.add(-readings.bias(row), gainColumns[row], corrected);
          }
          return corrected;
        });
  }
}
