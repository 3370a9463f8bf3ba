package org.truebus.estimator.lineflow.internal;

import java.util.Arrays;
import java.util.BitSet;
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
 * The constant matrix BᵀDB, factorized. Row k of B gives the voltage across the impedance of branch
 * k, E<sub>from</sub>/t − E<sub>to</sub> for a complex ratio t, and D is the weight of its two
 * terminals over |Z|². The rows are kept divided by Z, which makes them currents. The flow through
 * a tie is an unknown of its own.
 */
final class DropMatrix {
  /** A row this much heavier than the median would drown its neighbours, so it is bordered. */
  private static final double HEAVY = 1e6;

  private final Topology topology;
  private final double[] branchWeights;
  private final BitSet held;
  private final BlockMatrix rows;
  private final double[] weights;
  private final NormalFactor factor;
  private final double[] variances;

  /**
   * Forms and factorizes it.
   *
   * @param branchWeights 0 for a branch without readings, and infinite for an exact one
   * @param held both state indices of every voltage and tie flow that a step leaves alone
   */
  DropMatrix(Topology topology, double[] branchWeights, BitSet held) {
    this.topology = topology;
    this.branchWeights = branchWeights;
    this.held = held;
    rows = new BlockMatrix(pattern());
    IntStream.range(0, branchWeights.length).filter(k -> branchWeights[k] > 0).forEach(this::fill);
    weights = new double[2 * branchWeights.length];
    double[] slacks = new double[weights.length];
    double typical = medianStiffness();
    BitSet bordered = new BitSet();
    for (int row = 0; row < weights.length; row++) {
      double weight = branchWeights[row / 2];
      boolean heavy = stiffness(row / 2) > HEAVY * typical;
      bordered.set(row / 2, heavy);
      weights[row] = heavy ? typical / rows.squaredNorm(row) : weight;
      slacks[row] = heavy ? 1 / (weight - weights[row]) : Double.POSITIVE_INFINITY;
    }
    factor = new NormalFactor(new NormalPattern(rows.pattern(), bordered));
    factor.factorize(rows, weights, slacks, held);
    NormalInverse inverse = new NormalInverse(factor);
    variances = IntStream.range(0, topology.stateCount()).mapToDouble(inverse::variance).toArray();
  }

  private RowPattern pattern() {
    RowPattern.Builder pattern = new RowPattern.Builder(topology.stateCount() / 2);
    for (int k = 0; k < branchWeights.length; k++) {
      if (branchWeights[k] > 0 && topology.isSeries(k)) {
        pattern.add(topology.node(topology.grid().branch(k).from()));
        pattern.add(topology.node(topology.grid().branch(k).to()));
      } else if (branchWeights[k] > 0) {
        pattern.add(topology.flowIndex(k) / 2);
      }
      pattern.endRow();
    }
    return pattern.build();
  }

  private void fill(int k) {
    if (topology.isSeries(k)) {
      Branch branch = topology.grid().branch(k);
      Complex admittance = new Complex(TwoPort.seriesG(branch), TwoPort.seriesB(branch));
      Complex ratio = ComplexUtils.polar2Complex(branch.ratio(), branch.shift());
      add(rows.pattern().start(k), admittance.divide(ratio));
      add(rows.pattern().end(k) - 1, admittance.negate());
    } else {
      add(rows.pattern().start(k), Complex.ONE);
    }
  }

  private void add(int entry, Complex z) {
    rows.add(entry, z.getReal(), -z.getImaginary(), z.getImaginary(), z.getReal());
  }

  private double stiffness(int branch) {
    return branchWeights[branch] * rows.squaredNorm(2 * branch);
  }

  private double medianStiffness() {
    double[] sorted =
        IntStream.range(0, branchWeights.length)
            .mapToDouble(this::stiffness)
            .filter(stiffness -> stiffness > 0 && Double.isFinite(stiffness))
            .sorted()
            .toArray();
    return sorted.length == 0 ? 1 : sorted[(sorted.length - 1) / 2];
  }

  /** Whether it is the matrix that these arguments would give. */
  boolean isFor(Topology other, double[] otherWeights, BitSet otherHeld) {
    return other == topology
        && Arrays.equals(otherWeights, branchWeights)
        && otherHeld.equals(held);
  }

  /**
   * The changes of the voltages and tie flows that best fit a change of each row. All are complex,
   * with the real part first. The argument is overwritten.
   */
  double[] fit(double[] changeOfRows) {
    double[] weighted = new double[weights.length];
    Arrays.setAll(weighted, row -> weights[row] * changeOfRows[row]);
    double[] change = new double[topology.stateCount()];
    rows.multiplyTransposed(weighted, change);
    factor.solve(change, changeOfRows);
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
