package org.truebus.engine.internal.explain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.diagnosis.BranchEnd;
import org.truebus.core.estimation.Fitted;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.meter.MeterType;

/**
 * The fitted readings and flows near one cluster, and their covariances, as they would be with its
 * bad meters in use again. That is a Kalman update: with LLᵀ = R + C for those meters, each
 * quantity x has t = L⁻¹C(·, x), its covariances fall by tᵀt', and its value moves by tᵀL⁻¹r.
 */
final class Covariances {
  /** One fitted quantity. */
  static final class Row {
    final int index;

    /** That of a reading, in the scan; -1 for a flow. */
    final int meter;

    private final Fitted fitted;
    private final double[] t;

    /** With the rows up to this one; NaN until it is asked for. */
    private final double[] covariances;

    private double value;

    private Row(Fitted fitted, double[] t, int index, int meter) {
      this.meter = meter;
      this.fitted = fitted;
      this.t = t;
      this.index = index;
      covariances = new double[index + 1];
      Arrays.fill(covariances, Double.NaN);
    }

    double value() {
      return value;
    }

    /**
     * With a weighted sum of the first so many of some rows, none of which comes after this one.
     */
    double covariance(Row[] others, double[] weights, int count) {
      double sum = 0;
      for (int k = 0; k < count; k++) {
        Row other = others[k];
        if (Double.isNaN(covariances[other.index])) {
          covariances[other.index] = fitted.covariance(other.fitted) - dot(t, other.t);
        }
        sum += weights[k] * covariances[other.index];
      }
      return sum;
    }
  }

  private record Flow(BranchEnd end, MeterType power) {}

  private final Residuals residuals;
  private final List<Fitted> takenBack = new ArrayList<>();

  /** The rows of L, and L⁻¹r. */
  private final List<double[]> factor = new ArrayList<>();

  private final double[] innovations;
  private final Map<Integer, Row> meters = new HashMap<>();
  private final Map<Flow, Row> flows = new HashMap<>();

  Covariances(Residuals residuals, int[] badMeters) {
    this.residuals = residuals;
    innovations = new double[badMeters.length];
    for (int k = 0; k < badMeters.length; k++) {
      Fitted fitted = residuals.fitted(badMeters[k]);
      double[] row = solve(fitted, k + 1);
      double noise = Math.pow(residuals.problem().sigma(badMeters[k]), 2);
      double pivot = Math.sqrt(noise + Math.max(0, fitted.covariance(fitted) - dot(row, row)));
      innovations[k] = (residuals.residual(badMeters[k]) - dot(row, innovations)) / pivot;
      row[k] = pivot;
      factor.add(row);
      takenBack.add(fitted);
    }
  }

  Row meter(int index) {
    return meters.computeIfAbsent(index, i -> row(residuals.fitted(i), i));
  }

  Row flow(BranchEnd end, MeterType power) {
    double ofP = power == MeterType.P ? 1 : 0;
    return flows.computeIfAbsent(
        new Flow(end, power),
        key -> row(residuals.fittedFlow(end.branch(), end.bus(), ofP, 1 - ofP), -1));
  }

  private Row row(Fitted fitted, int meter) {
    Row row = new Row(fitted, solve(fitted, factor.size()), meters.size() + flows.size(), meter);
    row.value = fitted.value() + dot(row.t, innovations);
    return row;
  }

  private double[] solve(Fitted quantity, int length) {
    double[] t = new double[length];
    for (int k = 0; k < factor.size(); k++) {
      t[k] = (takenBack.get(k).covariance(quantity) - dot(factor.get(k), t)) / factor.get(k)[k];
    }
    return t;
  }

  static double dot(double[] shorter, double[] longer) {
    double sum = 0;
    for (int k = 0; k < shorter.length; k++) {
      sum += shorter[k] * longer[k];
    }
    return sum;
  }
}
