package org.truebus.audit.internal.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.sparse.NormalEquations;
import org.truebus.sparse.SparseMatrix;

/**
 * The least-squares fit of all the errors of a tuning, and of one state for each period, to the
 * periods' mean residuals. It is one sparse system, in which only the errors join the periods.
 */
final class JointFit {
  /** Keeps a state that no meter sees where it is. It is nothing beside a meter's weight. */
  private static final double STATE_WEIGHT = 10;

  /** An exact reading counts as this share of the smallest sigma of a power meter. */
  private static final double EXACT = 0.1;

  private final Tuning tuning;
  private final SparseMatrix matrix;
  private final double[] weights;
  private final double[] values;
  private final int firstPrior;

  /**
   * Sets up the equations of a pass.
   *
   * @param correlation by how much the likeness of successive scans' noise widens a mean's variance
   */
  JointFit(Tuning tuning, List<PeriodMeans> periods, double correlation) {
    this.tuning = tuning;
    List<Problem> problems =
        periods.stream().map(period -> period.typical().orElseThrow().problem()).toList();
    int states = problems.stream().mapToInt(Problem::stateCount).sum();
    // The rows are factorized in pairs. Two unrelated meters in one pair would only cause fill.
    firstPrior = problems.stream().mapToInt(problem -> 2 * problem.meterCount()).sum();
    weights = new double[firstPrior + tuning.size() + states];
    values = new double[weights.length];
    SparseMatrix.Builder entries = SparseMatrix.builder(weights.length, tuning.size() + states);
    double[] unsteadiness =
        IntStream.range(0, tuning.meters().size())
            .mapToDouble(i -> unsteadiness(periods, i))
            .toArray();
    int row = 0;
    int column = tuning.size();
    for (int p = 0; p < periods.size(); p++) {
      weigh(periods.get(p), row, correlation, unsteadiness);
      enter(periods.get(p), entries, row, column);
      row += 2 * problems.get(p).meterCount();
      column += problems.get(p).stateCount();
    }
    for (int k = 0; k < column; k++) {
      entries.add(firstPrior + k, k, 1);
      weights[firstPrior + k] = STATE_WEIGHT;
    }
    matrix = entries.build();
  }

  /**
   * The variance of a troubled meter's mean residuals about the best gain and offset. It is large
   * for a fault that comes and goes, which no calibration mends and which must not be spread over
   * the neighbours.
   */
  private static double unsteadiness(List<PeriodMeans> periods, int meter) {
    List<PeriodMeans> read = periods.stream().filter(period -> period.count(meter) > 0).toList();
    if (read.size() < 3 || read.stream().noneMatch(period -> period.isChronic(meter))) {
      return 0;
    }
    SimpleRegression line = new SimpleRegression();
    read.forEach(period -> line.addData(period.reading(meter), period.residual(meter)));
    return Double.isNaN(line.getMeanSquareError()) ? 0 : line.getMeanSquareError();
  }

  private void weigh(PeriodMeans period, int firstRow, double correlation, double[] unsteadiness) {
    Problem problem = period.typical().orElseThrow().problem();
    double exact =
        EXACT
            * problem
                .metersInUse()
                .filter(i -> !problem.isExact(i) && !problem.meter(i).type().isVoltage())
                .mapToDouble(problem::sigma)
                .min()
                .orElse(0.01);
    problem
        .metersInUse()
        .forEach(
            i -> {
              if (problem.isExact(i)) {
                weights[firstRow + 2 * i] = period.scans() / (exact * exact);
              } else if (period.count(i) > 0) {
                weights[firstRow + 2 * i] =
                    1 / (correlation * period.variance(i) + unsteadiness[i]);
                values[firstRow + 2 * i] = period.residual(i);
              }
            });
  }

  private void enter(
      PeriodMeans period, SparseMatrix.Builder entries, int firstRow, int firstColumn) {
    RobustFit typical = period.typical().orElseThrow();
    Problem problem = typical.problem();
    Jacobian jacobian = problem.equations().jacobian(typical.state());
    for (int i = 0; i < problem.meterCount(); i++) {
      if (weights[firstRow + 2 * i] == 0) {
        continue;
      }
      for (int k = 0; k < jacobian.length(i); k++) {
        entries.add(
            firstRow + 2 * i, firstColumn + jacobian.column(i, k), jacobian.derivative(i, k));
      }
      if (!problem.isExact(i)) {
        int gain = tuning.index(Quantity.GAIN, i);
        entries.add(firstRow + 2 * i, gain, tuning.exists(gain) ? -period.reading(i) : 0);
        entries.add(firstRow + 2 * i, gain + 1, -tuning.givenSigma(i));
      }
    }
    for (int j = 2 * tuning.meters().size(); j < tuning.size(); j++) {
      int column = j;
      if (tuning.exists(j)) {
        period
            .slope(tuning.quantity(j), tuning.element(j))
            .readings(problem.equations(), jacobian)
            .forEach(
                (i, slope) -> {
                  if (weights[firstRow + 2 * i] > 0) {
                    entries.add(firstRow + 2 * i, column, slope);
                  }
                });
      }
    }
  }

  /** The errors that fit best, each with a normal prior of the given mean and variance. */
  Posterior solve(double[] means, double[] variances) {
    for (int j = 0; j < variances.length; j++) {
      weights[firstPrior + j] = 1 / variances[j];
      values[firstPrior + j] = means[j] - tuning.errors[j];
    }
    NormalEquations gain = NormalEquations.of(matrix, weights).inPairs().factorize();
    double[] step = gain.fit(values);
    double[] errors = new double[variances.length];
    Arrays.setAll(errors, j -> tuning.errors[j] + step[j]);
    return new Posterior(gain, matrix.columns(), errors, variances.clone());
  }
}
