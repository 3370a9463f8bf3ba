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
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.NormalFactor;
import org.truebus.sparse.internal.NormalInverse;
import org.truebus.sparse.internal.NormalPattern;
import org.truebus.sparse.internal.RowPattern;

/**
 * The constant matrix BᵀDB, factorized. A row of B gives the voltage across the impedance of a
 * branch, E<sub>from</sub>/t − E<sub>to</sub> for a complex ratio t, and D is the weight of its two
 * terminals over |Z|². The rows are kept divided by Z, which makes them currents. The flow through
 * a tie is an unknown of its own.
 */
final class DropMatrix {
  /** A row this much heavier than the median would drown its neighbours, so it is bordered. */
  private static final double HEAVY = 1e6;

  private final Topology topology;
  private final List<Row> rows;
  private final BitSet held;
  private final BlockMatrix blocks;
  private final double[] weights;
  private final NormalFactor factor;
  private final double[] variances;

  /** Forms and factorizes it, for steps that leave the held numbers of the state alone. */
  DropMatrix(Topology topology, List<Row> rows, BitSet held) {
    this.topology = topology;
    this.rows = rows;
    this.held = held;
    blocks = new BlockMatrix(pattern());
    IntStream.range(0, rows.size()).forEach(this::fill);
    weights = new double[2 * rows.size()];
    double[] slacks = new double[weights.length];
    double typical = medianStiffness();
    BitSet bordered = new BitSet();
    for (int part = 0; part < weights.length; part++) {
      weights[part] = weight(part);
      slacks[part] = Double.POSITIVE_INFINITY;
      if (stiffness(part) > HEAVY * typical) {
        bordered.set(part / 2);
        weights[part] = typical / blocks.squaredNorm(part);
        slacks[part] = 1 / (weight(part) - weights[part]);
      }
    }
    factor = new NormalFactor(new NormalPattern(blocks.pattern(), bordered));
    factor.factorize(blocks, weights, slacks, held);
    NormalInverse inverse = new NormalInverse(factor);
    variances = IntStream.range(0, topology.stateCount()).mapToDouble(inverse::variance).toArray();
  }

  private RowPattern pattern() {
    RowPattern.Builder pattern = new RowPattern.Builder(topology.stateCount() / 2);
    for (Row row : rows) {
      Branch branch = topology.grid().branch(row.branch());
      if (topology.isSeries(row.branch())) {
        pattern.add(topology.node(branch.from()));
        pattern.add(topology.node(branch.to()));
      } else {
        pattern.add(topology.flowIndex(row.branch()) / 2);
      }
      pattern.endRow();
    }
    return pattern.build();
  }

  private void fill(int index) {
    Row row = rows.get(index);
    if (topology.isSeries(row.branch())) {
      Branch branch = topology.grid().branch(row.branch());
      Complex y =
          new Complex(TwoPort.seriesG(branch), TwoPort.seriesB(branch)).multiply(row.turn());
      Complex ratio = ComplexUtils.polar2Complex(branch.ratio(), branch.shift());
      add(blocks.pattern().start(index), y.divide(ratio));
      add(blocks.pattern().end(index) - 1, y.negate());
    } else {
      add(blocks.pattern().start(index), row.turn());
    }
  }

  private void add(int entry, Complex z) {
    blocks.add(entry, z.getReal(), -z.getImaginary(), z.getImaginary(), z.getReal());
  }

  private double weight(int part) {
    return rows.get(part / 2).weight(part % 2);
  }

  private double stiffness(int part) {
    return weight(part) * blocks.squaredNorm(part);
  }

  private double medianStiffness() {
    double[] sorted =
        IntStream.range(0, weights.length)
            .mapToDouble(this::stiffness)
            .filter(stiffness -> stiffness > 0 && Double.isFinite(stiffness))
            .sorted()
            .toArray();
    return sorted.length == 0 ? 1 : sorted[(sorted.length - 1) / 2];
  }

  /** Whether it is the matrix that these arguments would give. */
  boolean isFor(Topology other, List<Row> otherRows, BitSet otherHeld) {
    return other == topology && otherRows.equals(rows) && otherHeld.equals(held);
  }

  /** The changes of the voltages and tie flows, real part first, that best fit one of each row. */
  double[] fit(List<Complex> changeOfRows) {
    double[] parts = new double[weights.length];
    for (int row = 0; row < rows.size(); row++) {
      parts[2 * row] = changeOfRows.get(row).getReal();
      parts[2 * row + 1] = changeOfRows.get(row).getImaginary();
    }
    double[] weighted = new double[weights.length];
    Arrays.setAll(weighted, part -> weights[part] * parts[part]);
    double[] change = new double[topology.stateCount()];
    blocks.multiplyTransposed(weighted, change);
    factor.solve(change, parts);
    return change;
  }

  /** The variance of one unknown, against what is held. */
  double variance(int unknown) {
    return variances[unknown];
  }

  /** The covariance of each unknown with a weighted sum of them. */
  double[] covariances(double[] factors) {
    double[] covariances = factors.clone();
    factor.solve(covariances, new double[weights.length]);
    return covariances;
  }
}
