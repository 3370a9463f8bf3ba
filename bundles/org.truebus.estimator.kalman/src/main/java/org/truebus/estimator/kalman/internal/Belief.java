package org.truebus.estimator.kalman.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Continuity;
import org.truebus.core.estimation.Drift;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;

/**
 * What the filter knows after a scan. Its arrays are never changed.
 *
 * @param covariance P, the covariance of the state's error
 * @param biasCovariances the columns of D: for each biased meter that has been read, the covariance
 *     of the state's error with its bias. The meter that was read longest ago comes first.
 * @param drift the fits of the recent scans; none if the process noise is fixed
 */
record Belief(
    Problem problem,
    State state,
    double[][] covariance,
    Map<Meter, double[]> biasCovariances,
    Drift drift) {

  /** The variance of a voltage that comes into view: vast beside what one scan tells of it. */
  private static final double UNKNOWN = 1e-2;

  /** The limit of the filter's equations for an endless P: P is the gain's inverse, and D = −KQ. */
  static Belief first(Gain gain, Readings readings, Drift drift) {
    int n = readings.problem().stateCount();
    double[][] covariance = Dense.inverse(gain, n);
    Map<Meter, double[]> columns = new LinkedHashMap<>();
    for (int row = 0; row < readings.count(); row++) {
      if (readings.bias(row) > 0) {
        double[] column = new double[n];
        double share = readings.bias(row) / (readings.bias(row) + readings.noise(row));
        Dense.add(-share, readings.times(row, covariance), column);
        columns.put(readings.meter(row), column);
      }
    }
    return new Belief(readings.problem(), gain.state(), covariance, columns, drift);
  }

  /**
   * What of this holds for a later scan, whose meters may see more or less of the network. Nothing
   * does after a switching.
   *
   * @param fit the state of that scan alone, which stands in wherever memory does not hold
   */
  Optional<Belief> carriedTo(Problem next, State fit) {
    return switch (Continuity.between(problem.topology(), next.topology())) {
      case SAME -> Optional.of(seenBy(next, fit));
      case ADJUSTED -> Optional.of(seenBy(next, fit).shifted(problem.topology(), next));
      case SWITCHED -> Optional.empty();
    };
  }

  private Belief shifted(Topology before, Problem next) {
    double[] step = Continuity.shift(state, before, next);
    return new Belief(next, state.plus(step), covariance, biasCovariances, drift.plus(step));
  }

  private Belief seenBy(Problem next, State fit) {
    if (next.canStartFrom(problem)) {
      return this;
    }
    double[] kept = new double[next.stateCount()];
    Arrays.setAll(kept, k -> keepsMeaning(k, next) ? 1 : 0);
    double[] towardsMemory = masked(state.minus(fit), kept);
    double[][] carried = new double[kept.length][];
    for (int k = 0; k < kept.length; k++) {
      carried[k] = kept[k] > 0 ? masked(covariance[k], kept) : new double[kept.length];
      carried[k][k] += kept[k] > 0 || next.isFixed(k) ? 0 : UNKNOWN;
    }
    Map<Meter, double[]> columns = new LinkedHashMap<>(biasCovariances);
    columns.replaceAll((meter, column) -> masked(column, kept));
    return new Belief(
        next, fit.plus(towardsMemory), carried, columns, drift.keeping(k -> kept[k] > 0));
  }

  /** Whether a voltage's number is determined in both scans; an angle, against one reference. */
  private boolean keepsMeaning(int k, Problem next) {
    Topology topology = next.topology();
    if (k >= 2 * topology.nodeCount()) {
      return false;
    }
    int bus = topology.bus(k / 2);
    if (k % 2 == 1) {
      return problem.observability().knowsMagnitude(bus)
          && next.observability().knowsMagnitude(bus);
    }
    int reference = topology.angleIndex(topology.referenceBus(topology.island(k / 2)));
    return problem.isFixed(reference) == next.isFixed(reference)
        && problem.observability().knowsAngle(bus)
        && next.observability().knowsAngle(bus);
  }

  private static double[] masked(double[] vector, double[] mask) {
    return IntStream.range(0, mask.length).mapToDouble(k -> mask[k] * vector[k]).toArray();
  }

  /** P⁺ = P + S. */
  Belief widened(double[][] processNoise, Drift since) {
    double[][] wider = new double[covariance.length][];
    for (int k = 0; k < wider.length; k++) {
      wider[k] = covariance[k].clone();
      Dense.add(1, processNoise[k], wider[k]);
    }
    return new Belief(problem, state, wider, biasCovariances, since);
  }

  double[] variances() {
    return IntStream.range(0, covariance.length)
        .mapToDouble(k -> Math.max(0, covariance[k][k]))
        .toArray();
  }
}
