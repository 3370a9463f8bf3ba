package org.truebus.sparse;

import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.sparse.internal.NormalSystem;

/**
 * The gain matrix G = HᵀWH + P of a weighted least-squares problem, factorized. H has a row for
 * each measurement, W is diagonal, and P is an optional prior. It is immutable: any number of
 * threads may solve with it.
 *
 * <pre>{@code
 * NormalEquations gain = NormalEquations.of(h, weights).holding(reference).factorize();
 * double[] angles = gain.fit(readings);
 * }</pre>
 */
public final class NormalEquations {
  private final NormalSystem system;
  private final int rows;
  private final int columns;

  private NormalEquations(NormalSystem system, SparseMatrix h) {
    this.system = system;
    rows = h.rows();
    columns = h.columns();
  }

  /**
   * Starts the equations of a problem.
   *
   * @param weights 1/σ² for each row. Zero leaves a row out, and infinity holds it exactly. Weights
   *     may differ by any factor: very heavy rows are kept out of the sum, at no loss of digits
   */
  public static Builder of(SparseMatrix h, double[] weights) {
    return new Builder(h, weights);
  }

  /** Starts from a symmetric, positive semidefinite gain that is formed already. */
  public static Builder of(SparseMatrix gain) {
    return of(SparseMatrix.builder(0, gain.columns()).build(), new double[0]).withPrior(gain);
  }

  /** The x that minimizes (z − Hx)ᵀW(z − Hx) + xᵀPx. Rows without weight are not read. */
  public double[] fit(double[] z) {
    SparseMatrix.requireLength(z, rows);
    return system.solve(new double[columns], z);
  }

  /** G⁻¹g: the covariance of each unknown with the sum gᵀx. Exact rows stay at zero. */
  public double[] solve(double[] g) {
    SparseMatrix.requireLength(g, columns);
    return system.solve(g, new double[rows]);
  }

  /** The diagonal of G⁻¹: the variance of each unknown. It costs about two factorizations. */
  public double[] variances() {
    return system.variances();
  }

  /**
   * The diagonal of HG⁻¹Hᵀ: the variance of each row's fitted value, also of a row without weight.
   * A residual's variance is σ² less this.
   */
  public double[] fittedVariances() {
    return system.fittedVariances();
  }

  /** Whether some unknown is left undetermined. Such unknowns are held at zero. */
  public boolean isSingular() {
    return system.factor().lostUnknowns() > 0;
  }

  /** How many exact rows follow from the others, and are ignored. */
  public int dependentRows() {
    return system.factor().dependentConstraints();
  }

  /** What is to be factorized. */
  public static final class Builder {
    private final SparseMatrix h;
    private final double[] weights;
    private SparseMatrix prior;
    private BitSet held = new BitSet();
    private int width = 1;
    private Optional<NormalSystem> earlier = Optional.empty();

    private Builder(SparseMatrix h, double[] weights) {
      SparseMatrix.requireLength(weights, h.rows());
      int wrong =
          IntStream.range(0, h.rows()).filter(row -> !(weights[row] >= 0)).findFirst().orElse(-1);
      if (wrong >= 0) {
        throw new IllegalArgumentException("row " + wrong + " has the weight " + weights[wrong]);
      }
      this.h = h;
      this.weights = weights.clone();
      prior = SparseMatrix.builder(h.columns(), h.columns()).build();
    }

    /**
     * Sets P, the inverse of the covariance that the unknowns have about zero before any
     * measurement. It is symmetric, and only its diagonal and what is below that are read.
     */
    public Builder withPrior(SparseMatrix information) {
      if (information.rows() != h.columns() || information.columns() != h.columns()) {
        throw new IllegalArgumentException(
            "the prior is %d by %d, but there are %d unknowns"
                .formatted(information.rows(), information.columns(), h.columns()));
      }
      prior = information;
      return this;
    }

    /** Holds some unknowns at zero, such as the reference angles. */
    public Builder holding(BitSet unknowns) {
      if (unknowns.length() > h.columns()) {
        throw new IllegalArgumentException("there is no unknown " + (unknowns.length() - 1));
      }
      held = unknowns.get(0, h.columns());
      return this;
    }

    /**
     * Says that unknowns 2k and 2k + 1 mostly appear together, as a bus's angle and magnitude do,
     * and likewise the rows. The answers are the same, and come several times sooner.
     */
    public Builder inPairs() {
      width = 2;
      return this;
    }

    /** Takes the ordering of earlier equations, if their entries were added at the same places. */
    public Builder reusing(NormalEquations other) {
      earlier = Optional.of(other.system);
      return this;
    }

    /** Forms and factorizes the gain. */
    public NormalEquations factorize() {
      NormalSystem.Terms terms =
          new NormalSystem.Terms(h.pattern, h.values, weights, prior.pattern, prior.values);
      return new NormalEquations(new NormalSystem(terms, held, width, earlier), h);
    }
  }
}
