package org.truebus.baddata.support.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * The load flow of an area, with P and Q given at every inner bus, and its sensitivities. Input 2k
 * is the active injection of the k-th inner bus, and input 2k + 1 the reactive one.
 */
final class AreaFlow {
  private static final int ITERATIONS = 30;
  private static final double TOLERANCE = 1e-8;

  private final MeterEquations equations;
  private final State start;
  private final int inputs;
  private final double[] atStart;
  private final int[] free;
  private final RealMatrix inverseJacobian;
  private final RealMatrix byInput;
  private final RealMatrix byRim;

  /**
   * Linearizes at a state of the whole grid.
   *
   * @param outputs the meters whose readings are wanted, at least one
   */
  AreaFlow(Area area, List<Meter> outputs, State state) {
    List<Meter> meters = new ArrayList<>();
    for (int bus = 0; bus < area.innerBuses().size(); bus++) {
      meters.add(Meter.of("", MeterType.P, bus, Meter.AT_BUS));
      meters.add(Meter.of("", MeterType.Q, bus, Meter.AT_BUS));
    }
    inputs = meters.size();
    outputs.forEach(meter -> meters.add(area.localize(meter)));
    equations = MeterEquations.of(area.topology(), meters);
    start = area.localize(state);
    atStart = equations.readings(start);

    BitSet rim = area.rimStates();
    int size = area.topology().stateCount();
    free = IntStream.range(0, size).filter(k -> !rim.get(k)).toArray();
    Jacobian jacobian = equations.jacobian(start);
    double[][] ofInputs = new double[inputs][];
    Arrays.setAll(ofInputs, row -> denseRow(jacobian, row, size));
    inverseJacobian =
        rightInverse(Arrays.stream(ofInputs).map(row -> at(free, row)).toArray(double[][]::new));

    // How the state follows each input and each voltage of the rim, while the others stay.
    int[] held = rim.stream().toArray();
    double[][] stateByInput = new double[size][inputs];
    double[][] stateByRim = new double[size][held.length];
    double[][] inputsByRim =
        Arrays.stream(ofInputs).map(row -> at(held, row)).toArray(double[][]::new);
    for (int k = 0; k < free.length; k++) {
      stateByInput[free[k]] = inverseJacobian.getRow(k);
      for (int input = 0; input < inputs; input++) {
        Vectors.add(-stateByInput[free[k]][input], inputsByRim[input], stateByRim[free[k]]);
      }
    }
    for (int k = 0; k < held.length; k++) {
      stateByRim[held[k]][k] = 1;
    }
    byInput = outputsBy(jacobian, stateByInput);
    byRim = outputsBy(jacobian, stateByRim);
  }

  private static double[] denseRow(Jacobian jacobian, int row, int size) {
    double[] dense = new double[size];
    for (int k = 0; k < jacobian.length(row); k++) {
      dense[jacobian.column(row, k)] += jacobian.derivative(row, k);
    }
    return dense;
  }

  private static double[] at(int[] indices, double[] vector) {
    return IntStream.of(indices).mapToDouble(k -> vector[k]).toArray();
  }

  /** The outputs' rows of the Jacobian, which are sparse, times a matrix. */
  private RealMatrix outputsBy(Jacobian jacobian, double[][] matrix) {
    double[][] product = new double[atStart.length - inputs][matrix[0].length];
    for (int row = inputs; row < atStart.length; row++) {
      for (int k = 0; k < jacobian.length(row); k++) {
        Vectors.add(
            jacobian.derivative(row, k), matrix[jacobian.column(row, k)], product[row - inputs]);
      }
    }
    return new Array2DRowRealMatrix(product, false);
  }

  /** A loop of closed switches gives more unknowns than equations; its circulation is left be. */
  private static RealMatrix rightInverse(double[][] rows) {
    RealMatrix jacobian = new Array2DRowRealMatrix(rows, false);
    return new QRDecomposition(jacobian.transpose()).getSolver().getInverse().transpose();
  }

  /** The inputs that give the state of the linearization. */
  double[] startingInputs() {
    return Arrays.copyOf(atStart, inputs);
  }

  /** How each output changes with each input: the flows' Jacobian times the inverse Jacobian. */
  RealMatrix byInput() {
    return byInput;
  }

  /** How each output changes with each angle and magnitude of the rim. */
  RealMatrix byRim() {
    return byRim;
  }

  /** The outputs for some inputs, to first order. */
  RealVector predict(double[] injections) {
    return outputs(atStart).add(byInput.operate(shortfall(injections, atStart)));
  }

  /** The outputs for some inputs, by Newton steps on one Jacobian; empty if they do not settle. */
  Optional<RealVector> solve(double[] injections) {
    State state = start;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[] readings = equations.readings(state);
      RealVector shortfall = shortfall(injections, readings);
      if (shortfall.getL1Norm() < TOLERANCE) {
        return Optional.of(outputs(readings));
      }
      RealVector change = inverseJacobian.operate(shortfall);
      double[] step = new double[state.topology().stateCount()];
      for (int k = 0; k < free.length; k++) {
        step[free[k]] = change.getEntry(k);
      }
      state = state.plus(step);
    }
    return Optional.empty();
  }

  private RealVector shortfall(double[] injections, double[] readings) {
    return new ArrayRealVector(injections).subtract(new ArrayRealVector(readings, 0, inputs));
  }

  private RealVector outputs(double[] readings) {
    return new ArrayRealVector(readings, inputs, readings.length - inputs);
  }
}
