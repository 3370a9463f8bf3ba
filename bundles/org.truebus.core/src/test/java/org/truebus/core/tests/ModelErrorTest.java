package org.truebus.core.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Fitted;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.ModelError;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;

/**
 * The sparse statistics of an uncertain model, against dense ones with the covariance R + DΣDᵀ from
 * finite differences.
 */
class ModelErrorTest {
  private static final double SIGMA = 0.03;
  private static final double NUDGE = 1e-6;

  private final Grid grid =
      Sketch.of("AB BC CD DA")
          .line("AC", 0.02, 0.1, 0.3)
          .transformer("BD", 1.03, 0.05)
          .load('B', 1.2, 0.4)
          .load('C', 0.9, 0.3)
          .load('D', 0.7, 0.2)
          .grid();
  private final Scan scan =
      Metering.withNoise(
          new Metering(grid).full().add("pq:C/AC pq:D/BD i:A/AC").exact(), new Random(1));
  private final Problem exact = Problem.of(grid, scan);
  private final State state = new LeastSquares().solve(exact, Cancellation.NEVER).state();
  private final Residuals sparse =
      Residuals.of(exact.withModelError(new ModelError(SIGMA, grid.branches())), state);

  private RealMatrix covariance() {
    RealMatrix sum = new Array2DRowRealMatrix(scan.size(), scan.size());
    IntStream.range(0, scan.size()).forEach(i -> sum.setEntry(i, i, Math.pow(scan.sigma(i), 2)));
    RealMatrix total = sum;
    double up = 1 + NUDGE;
    double end = 1 + Math.sqrt(2) * NUDGE;
    for (int k = 0; k < grid.branchCount(); k++) {
      PiSection pi = grid.branch(k).section();
      for (PiSection nudged :
          List.of(
              pi.withImpedance(up * pi.r(), pi.x()),
              pi.withImpedance(pi.r(), up * pi.x()),
              new PiSection(pi.r(), pi.x(), 0, end * pi.bFrom(), 0, pi.bTo()),
              new PiSection(pi.r(), pi.x(), 0, pi.bFrom(), 0, end * pi.bTo()))) {
        double[] readings =
            MeterEquations.of(grid.withBranch(k, grid.branch(k).withSection(nudged)), scan.meters())
                .readings(state);
        RealVector effect =
            new ArrayRealVector(readings)
                .subtract(new ArrayRealVector(exact.equations().readings(state)))
                .mapMultiply(SIGMA / NUDGE);
        total = total.add(effect.outerProduct(effect));
      }
    }
    return total;
  }

  /** Without the reference angle, which is the first number of the state. */
  private RealMatrix jacobian() {
    Jacobian rows = exact.equations().jacobian(state);
    RealMatrix h = new Array2DRowRealMatrix(scan.size(), exact.stateCount());
    for (int i = 0; i < scan.size(); i++) {
      for (int k = 0; k < rows.length(i); k++) {
        h.addToEntry(i, rows.column(i, k), rows.derivative(i, k));
      }
    }
    return h.getSubMatrix(0, scan.size() - 1, 1, exact.stateCount() - 1);
  }

  private static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix, 0).getSolver().getInverse();
  }

  @Test
  void variancesObjectiveAndLikelihoodAreThoseOfTheDenseCovariance() {
    RealMatrix covariance = covariance();
    RealMatrix weights = inverse(covariance);
    RealMatrix h = jacobian();
    RealMatrix gain = h.transpose().multiply(weights).multiply(h);
    RealMatrix ofState = inverse(gain);
    RealMatrix left =
        weights.subtract(
            weights.multiply(h).multiply(ofState).multiply(h.transpose()).multiply(weights));
    RealVector residuals = new ArrayRealVector(exact.residualsAt(state));

    // The floor under each voltage drop adds a little.
    for (int k = 1; k < exact.stateCount(); k++) {
      assertThat(sparse.stateVariance(k))
          .isCloseTo(ofState.getEntry(k - 1, k - 1), withinPercentage(2));
    }
    assertThat(sparse.objective())
        .isCloseTo(residuals.dotProduct(left.operate(residuals)), withinPercentage(1));
    for (int i = 0; i < scan.size(); i++) {
      assertThat(sparse.normalized(i))
          .isCloseTo(
              left.operate(residuals).getEntry(i) / Math.sqrt(left.getEntry(i, i)), within(0.03));
    }
    double ofNoise = Arrays.stream(scan.sigmas()).map(sigma -> 2 * Math.log(sigma)).sum();
    double dense =
        Math.log(
                new LUDecomposition(covariance, 0).getDeterminant()
                    * new LUDecomposition(gain, 0).getDeterminant())
            - ofNoise;
    assertThat(sparse.logDeterminant()).isCloseTo(dense, within(0.2));
  }

  @Test
  void aFittedFlowIsThatOfItsMeter() {
    int meter = Metering.index(scan, "q:C/AC");
    Fitted flow = sparse.fittedFlow(scan.meter(meter).branch(), scan.meter(meter).bus(), 0, 1);
    assertThat(flow.value()).isCloseTo(sparse.fitted(meter).value(), within(1e-10));
    assertThat(flow.covariance(flow))
        .isCloseTo(sparse.estimateVariance(meter), withinPercentage(1e-6));
  }

  @Test
  void leastSquaresOnTheAdjustedGridIsTheJointOptimum() {
    Problem adjusted =
        Problem.of(sparse.modelFit().grid(), scan).withModelError(sparse.problem().modelError());
    Estimate again = new LeastSquares().solve(adjusted, Cancellation.NEVER);
    assertThat(again.residuals().objective()).isCloseTo(sparse.objective(), withinPercentage(1));
    assertThat(adjusted.objective(again.state()))
        .isCloseTo(sparse.objective() - sparse.modelFit().objective(), withinPercentage(2));
  }
}
