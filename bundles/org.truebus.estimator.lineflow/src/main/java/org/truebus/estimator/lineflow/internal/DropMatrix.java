package org.truebus.estimator.lineflow.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.sparse.NormalEquations;
import org.truebus.sparse.SparseMatrix;

/**
 * The constant matrix BᵀDB, factorized. A row of B gives the voltage across the impedance of a
 * branch, E<sub>from</sub>/t − E<sub>to</sub> for a complex ratio t, and D is the weight of its two
 * terminals over |Z|². The rows are kept divided by Z, which makes them currents. The flow through
 * a tie is an unknown of its own.
 */
final class DropMatrix {
  private final Topology topology;
  private final List<Row> rows;
  private final BitSet held;
  private final NormalEquations equations;
  private final double[] variances;

  /** Forms and factorizes it, for steps that leave the held numbers of the state alone. */
  DropMatrix(Topology topology, List<Row> rows, BitSet held) {
    this.topology = topology;
    this.rows = rows;
    this.held = held;
    SparseMatrix.Builder matrix = SparseMatrix.builder(2 * rows.size(), topology.stateCount());
    IntStream.range(0, rows.size()).forEach(row -> fill(matrix, row));
    double[] weights = new double[2 * rows.size()];
    Arrays.setAll(weights, part -> rows.get(part / 2).weight(part % 2));
    equations = NormalEquations.of(matrix.build(), weights).inPairs().holding(held).factorize();
    variances = equations.variances();
  }

  private void fill(SparseMatrix.Builder matrix, int index) {
    Row row = rows.get(index);
    if (topology.isSeries(row.branch())) {
      Branch branch = topology.grid().branch(row.branch());
      Complex y =
          new Complex(TwoPort.seriesG(branch), TwoPort.seriesB(branch)).multiply(row.turn());
      Complex ratio = ComplexUtils.polar2Complex(branch.ratio(), branch.shift());
      add(matrix, index, topology.node(branch.from()), y.divide(ratio));
      add(matrix, index, topology.node(branch.to()), y.negate());
    } else {
      add(matrix, index, topology.flowIndex(row.branch()) / 2, row.turn());
    }
  }

  private static void add(SparseMatrix.Builder matrix, int row, int column, Complex z) {
    matrix.add(2 * row, 2 * column, z.getReal());
    matrix.add(2 * row, 2 * column + 1, -z.getImaginary());
    matrix.add(2 * row + 1, 2 * column, z.getImaginary());
    matrix.add(2 * row + 1, 2 * column + 1, z.getReal());
  }

  /** Whether it is the matrix that these arguments would give. */
  boolean isFor(Topology other, List<Row> otherRows, BitSet otherHeld) {
    return other == topology && otherRows.equals(rows) && otherHeld.equals(held);
  }

  /** The changes of the voltages and tie flows, real part first, that best fit one of each row. */
  double[] fit(List<Complex> changeOfRows) {
    double[] parts = new double[2 * rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      parts[2 * row] = changeOfRows.get(row).getReal();
      parts[2 * row + 1] = changeOfRows.get(row).getImaginary();
    }
    return equations.fit(parts);
  }

  /** The variance of one unknown, against what is held. */
  double variance(int unknown) {
    return variances[unknown];
  }

  /** The covariance of each unknown with a weighted sum of them. */
  double[] covariances(double[] factors) {
    return equations.solve(factors);
  }
}
