package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.NormalFactor;
import org.truebus.sparse.internal.NormalInverse;
import org.truebus.sparse.internal.WeightedRows;

/**
 * The factorized gain matrix, and the Gauss-Newton step that it gives.
 *
 * <p>An exact channel is a constraint with a Lagrange multiplier. So is the greater part of the
 * weight of a channel that is so stiff or so precise that it would drown the others in the gain.
 */
public final class GainFactor {
  /** With a smaller pivot, too few digits are left for a step or a variance. */
  private static final double LEAST_PIVOT = 1e-11;

  /** The most by which a weight may have changed for an old factor to be worth trying. */
  private static final double WEIGHT_DRIFT = 0.1;

  private final PortEquations equations;
  private final Analyses analyses;
  private final double[] weight;
  private final double[] slack;
  private final double[] multiplier;
  private final double[] residual;
  private final double[] rowValues;
  private NormalFactor factor;
  private Targets targets;
  private BitSet fixed;
  private int[] bordered = {};
  private boolean illConditioned;

  /** Factorizes the gain of a Jacobian. */
  public GainFactor(Linearization at, Targets targets, BitSet fixed) {
    this(at, targets, fixed, false);
  }

  GainFactor(Linearization at, Targets targets, BitSet fixed, boolean curved) {
    equations = at.equations;
    analyses = at.analyses;
    int channels = at.values.length;
    weight = new double[channels];
    slack = new double[channels];
    multiplier = new double[channels];
    residual = new double[channels];
    rowValues = new double[channels];
    refactorize(at, targets, fixed, curved);
  }

  /**
   * Factorizes again, in the same memory.
   *
   * @param curved whether to add the curvature of current magnitudes, which speeds up an iteration
   *     near an idle ammeter, but is no part of a covariance
   */
  public void refactorize(Linearization at, Targets newTargets, BitSet newFixed, boolean curved) {
    targets = newTargets;
    fixed = newFixed;
    if (!illConditioned) {
      resetWeights(at, curved);
      factorize(at.jacobian);
      illConditioned = factor.leastPivot() < LEAST_PIVOT;
    }
    if (illConditioned) {
      resetWeights(at, curved);
      splitHeavyChannels(at.jacobian);
      factorize(at.jacobian);
    }
  }

  private void resetWeights(Linearization at, boolean curved) {
    System.arraycopy(targets.weight, 0, weight, 0, weight.length);
    Arrays.fill(slack, Double.POSITIVE_INFINITY);
    targets.exact.stream().forEach(channel -> slack[channel] = 0);
    if (curved) {
      for (int port : equations.currentPorts()) {
        double current = at.values[2 * port + 1];
        double excess = current - Math.max(0, targets.value[2 * port + 1]);
        weight[2 * port] += weight[2 * port + 1] * Math.max(0, excess) * current;
      }
    }
  }

  /** Caps each channel's part in the gain midway, on a log scale, between least and greatest. */
  private void splitHeavyChannels(BlockMatrix jacobian) {
    double[] stiffness = new double[weight.length];
    Arrays.setAll(stiffness, channel -> weight[channel] * jacobian.squaredNorm(channel));
    double greatest = Arrays.stream(stiffness).max().orElse(0);
    double least = Arrays.stream(stiffness).filter(k -> k > 0).min().orElse(0);
    double cap = Math.max(Math.sqrt(greatest * least), greatest * LEAST_PIVOT);
    for (int channel = 0; channel < weight.length; channel++) {
      if (stiffness[channel] > 2 * cap && targets.weight[channel] > 0) {
        double kept = targets.weight[channel] * cap / stiffness[channel];
        slack[channel] = slack[channel] == 0 ? 0 : 1 / (targets.weight[channel] - kept);
        weight[channel] = kept;
      }
    }
  }

  private void factorize(BlockMatrix jacobian) {
    BitSet channels = new BitSet();

    for (int channel = 0; channel < slack.length; channel++) {
      if (slack[channel] == Double.POSITIVE_INFINITY) {
        multiplier[channel] = 0;
      } else {
        channels.set(channel);
      }
    }
    bordered = channels.stream().toArray();
    factor =
        analyses.factorize(
            new WeightedRows(jacobian, weight, slack, fixed), Optional.ofNullable(factor));
  }

  /** Whether this factor can give steps towards other targets. */
  public boolean suits(Targets other, BitSet otherFixed) {

    if (other.layout != targets.layout
        || !other.exact.equals(targets.exact)
        || !otherFixed.equals(fixed)) {
      return false;
    }
    if (Arrays.equals(other.weight, targets.weight)) {
      return true;
    }
    double drift = illConditioned ? 0 : WEIGHT_DRIFT;
    for (int channel = 0; channel < weight.length; channel++) {
      if (Math.abs(other.weight[channel] - targets.weight[channel])
          > drift * targets.weight[channel]) {
        return false;
      }
    }
    return true;
  }

  /** Whether round-off left some state without a pivot. */
  public boolean isSingular() {
    return factor.lostUnknowns() > 0;
  }

  /**
   * The logarithm of the determinant of the gain, on the states that the exact channels leave free.
   */
  public double logDeterminant() {
    double ofSlacks =
        Arrays.stream(bordered).mapToDouble(c -> slack[c]).filter(s -> s > 0).map(Math::log).sum();
    return factor.logDeterminant() - ofSlacks;
  }

  public boolean hasMultipliers() {
    return bordered.length > 0;
  }

  public NormalFactor factor() {
    return factor;
  }

  /** The variance of each channel's estimate, given the Jacobian that was factorized. */
  public double[] channelVariances(NormalInverse inverse, Linearization at) {
    return inverse.rowVariances(at.jacobian, slack);
  }

  /** The weighted sum of squared residuals, with bordered channels at their weight in the gain. */
  double misfit(Linearization at, Targets goal) {
    goal.residuals(at, residual);
    double sum = 0;
    for (int channel = 0; channel < residual.length; channel++) {
      double w =
          slack[channel] == Double.POSITIVE_INFINITY ? goal.weight[channel] : weight[channel];
      sum += w * residual[channel] * residual[channel];
    }
    return sum;
  }

  /**
   * Sets the step towards the targets. The gradient is that of the given linearization, so the
   * steps end at the exact optimum however old the factor is.
   */
  public void step(Linearization at, Targets goal, double[] into) {
    goal.residuals(at, residual);
    for (int channel = 0; channel < residual.length; channel++) {
      rowValues[channel] = goal.weight[channel] * residual[channel];
    }
    for (int channel : bordered) {
      rowValues[channel] = weight[channel] * residual[channel] + multiplier[channel];
    }
    at.jacobian.multiplyTransposed(rowValues, into);
    for (int channel : bordered) {
      rowValues[channel] = residual[channel] - slack[channel] * multiplier[channel];
    }
    factor.solve(into, rowValues);
    for (int channel : bordered) {
      multiplier[channel] -= rowValues[channel];
    }
  }

  /** Sets the weighted residuals that the last step would leave, and returns its energy, dᵀGd. */
  double multipliersAfter(Linearization at, double[] step, double[] into) {
    at.jacobian.multiply(step, into);
    double energy = 0;
    for (int channel = 0; channel < into.length; channel++) {
      energy += weight[channel] * into[channel] * into[channel];
      // The weight that stands for an ammeter's curvature has no reading behind it.
      double own = Math.min(weight[channel], targets.weight[channel]);
      into[channel] = own * (residual[channel] - into[channel]) + multiplier[channel];
    }
    return energy;
  }

  /** Sets the linear fit to a change of each channel's target. */
  public void respond(Linearization at, double[] change, double[] into) {
    Arrays.setAll(rowValues, channel -> weight[channel] * change[channel]);
    at.jacobian.multiplyTransposed(rowValues, into);
    for (int channel : bordered) {
      rowValues[channel] = change[channel];
    }
    factor.solve(into, rowValues);
  }

  /** Overwrites a vector with its product with the covariance of the state. */
  public void solve(double[] vector) {
    for (int channel : bordered) {
      rowValues[channel] = 0;
    }
    factor.solve(vector, rowValues);
  }
}
