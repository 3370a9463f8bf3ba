package org.truebus.audit.internal.calibration;

import java.util.BitSet;
import java.util.Optional;
import org.truebus.core.diagnosis.BranchEnd;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.State;
import org.truebus.core.grid.TwoPort;

/**
 * One period of a pass, reduced to means. A meter's residuals obey r = Hδ + Dθ + e, where δ is the
 * error of the scan's state and θ those of the tuning, and so do their means.
 */
final class PeriodMeans {
  /** Readings that were set aside count only if they are this share, and so no passing upset. */
  private static final double CHRONIC = 0.25;

  private static final double STEP = 1e-6;

  private final Tuning tuning;
  private final int centre;
  private final BitSet erratic;
  private final Sums kept;
  private final Sums all;
  private final double[] redundancies;
  private final double[] squaredRedundancies;

  /** For each error of a branch, the sums of the changes of P and Q at both ends. */
  private final double[] slopes;

  private Optional<RobustFit> typical = Optional.empty();
  private int typicalNumber;
  private int scans;

  private static final class Sums {
    final int[] count;
    final double[] residual;
    final double[] square;
    final double[] reading;
    final double[] variance;

    Sums(int meters) {
      count = new int[meters];
      residual = new double[meters];
      square = new double[meters];
      reading = new double[meters];
      variance = new double[meters];
    }

    void add(int i, double r, double value, double sigma) {
      count[i]++;
      residual[i] += r;
      square[i] += r * r;
      reading[i] += value;
      variance[i] += sigma * sigma;
    }

    double scatter(int i) {
      return count[i] == 0 ? 0 : Math.max(0, square[i] - residual[i] * residual[i] / count[i]);
    }
  }

  PeriodMeans(Tuning tuning, int centre, BitSet erratic) {
    this.erratic = erratic;
    this.tuning = tuning;
    this.centre = centre;
    int meters = tuning.meters().size();
    kept = new Sums(meters);
    all = new Sums(meters);
    redundancies = new double[meters];
    squaredRedundancies = new double[meters];
    slopes = new double[16 * tuning.recorded().branchCount()];
  }

  void add(int number, RobustFit fit, BitSet barred) {
    if (scans++ == 0 || Math.abs(number - centre) < Math.abs(typicalNumber - centre)) {
      typical = Optional.of(fit);
      typicalNumber = number;
    }
    for (int i = 0; i < redundancies.length; i++) {
      if (fit.has(i) && !barred.get(i)) {
        double read = (fit.problem().value(i) - tuning.correction(i)) / tuning.multiplier(i);
        double given = fit.problem().sigma(i) / tuning.factors[i];
        all.add(i, fit.residuals()[i], read, given);
        if (!fit.aside().get(i)) {
          kept.add(i, fit.residuals()[i], read, given);
          redundancies[i] += fit.redundancy(i) * given * given;
          squaredRedundancies[i] += fit.redundancy(i) * fit.redundancy(i);
        }
      }
    }
    for (int k = 0; k < tuning.recorded().branchCount(); k++) {
      addSlopes(k, fit.problem().grid().branch(k), fit.state());
    }
  }

  private void addSlopes(int k, Branch branch, State state) {
    BranchFlow before = flow(branch, state);
    for (int q = 0; q < 4; q++) {
      Quantity quantity = Quantity.OF_BRANCH.get(q);
      if (quantity.isOn(branch)) {
        double step = quantity == Quantity.TAP ? STEP : STEP / (1 + tuning.error(quantity, k));
        BranchFlow after = flow(quantity.change(branch, step), state);
        int at = 16 * k + 4 * q;
        slopes[at] += (after.pFrom() - before.pFrom()) / STEP;
        slopes[at + 1] += (after.qFrom() - before.qFrom()) / STEP;
        slopes[at + 2] += (after.pTo() - before.pTo()) / STEP;
        slopes[at + 3] += (after.qTo() - before.qTo()) / STEP;
      }
    }
  }

  private static BranchFlow flow(Branch branch, State state) {
    return TwoPort.of(branch)
        .flow(
            state.vm(branch.from()),
            state.vm(branch.to()),
            state.va(branch.from()) - state.va(branch.to()));
  }

  /** The scan whose Jacobian stands for the period's; empty if none was solved. */
  Optional<RobustFit> typical() {
    return typical;
  }

  int scans() {
    return scans;
  }

  /** The mean change of a branch's flows with one of its errors. */
  Change slope(Quantity quantity, int k) {
    Branch branch = tuning.recorded().branch(k);
    int at = 16 * k + 4 * Quantity.OF_BRANCH.indexOf(quantity);
    return Change.ofFlow(
            new BranchEnd(k, branch.from()), slopes[at] / scans, slopes[at + 1] / scans)
        .plus(
            Change.ofFlow(
                new BranchEnd(k, branch.to()), slopes[at + 2] / scans, slopes[at + 3] / scans));
  }

  /** Whether a meter was set aside so often that those readings count. */
  boolean isChronic(int meter) {
    return !erratic.get(meter) && kept.count[meter] < (1 - CHRONIC) * all.count[meter];
  }

  private Sums sums(int meter) {
    return isChronic(meter) ? all : kept;
  }

  int count(int meter) {
    return sums(meter).count[meter];
  }

  double residual(int meter) {
    return sums(meter).residual[meter] / count(meter);
  }

  double reading(int meter) {
    return sums(meter).reading[meter] / count(meter);
  }

  /** The variance of the mean residual, if the noise of the scans is independent. */
  double variance(int meter) {
    double noise = Math.pow(tuning.factors[meter], 2) * sums(meter).variance[meter];
    return (noise + (isChronic(meter) ? all.scatter(meter) : 0)) / Math.pow(count(meter), 2);
  }

  /** The scatter of a meter's good readings about the period's mean, which no bias touches. */
  Scatter scatter(int meter) {
    int count = kept.count[meter];
    double free = count == 0 ? 0 : 1 - 1.0 / count;
    double variance = Math.pow(tuning.givenSigma(meter), 2);
    return count == 0
        ? Scatter.NONE
        : new Scatter(
            kept.scatter(meter) / variance,
            free * redundancies[meter] / variance,
            free * squaredRedundancies[meter],
            count - 1);
  }
}
