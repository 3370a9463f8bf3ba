package org.truebus.core.estimation;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.NoLoad;
import org.truebus.core.internal.equations.Targets;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * What an estimator is asked to solve: readings, which of them are <em>in use</em>, and which
 * states are <em>fixed</em>. The meters in use determine every state that is not fixed. Fixed
 * states are the reference angles, and whatever is unobservable; a step must leave them alone.
 *
 * <p>Meters keep their index in the scan, whether they are in use or not. Immutable.
 */
public final class Problem {
  private final Observability observability;
  private final Scan scan;
  private final BitSet inUse;
  private final ModelError modelError;
  private volatile Targets targets;

  Problem(Observability observability, Scan scan, BitSet inUse, ModelError modelError) {
    this.modelError = modelError;
    this.observability = observability;
    this.scan = scan;
    this.inUse = inUse;
  }

  /** The problem of all that a scan can determine on a grid. */
  public static Problem of(Grid grid, Scan scan) {
    return Observability.of(MeterEquations.of(grid, scan.meters()), scan).problem(scan);
  }

  /** What the meters could see before any was set aside with {@link #without}. */
  public Observability observability() {
    return observability;
  }

  public MeterEquations equations() {
    return observability.equations();
  }

  public Topology topology() {
    return equations().topology();
  }

  public Grid grid() {
    return topology().grid();
  }

  public Scan scan() {
    return scan;
  }

  public Meter meter(int index) {
    return scan.meter(index);
  }

  /** The number of meters, in use or not. */
  public int meterCount() {
    return scan.size();
  }

  public int stateCount() {
    return topology().stateCount();
  }

  public double value(int meter) {
    return scan.value(meter);
  }

  public double sigma(int meter) {
    return scan.sigma(meter);
  }

  public boolean isInUse(int meter) {
    return inUse.get(meter);
  }

  /** Whether a reading is a constraint, to be met exactly and never doubted. */
  public boolean isExact(int meter) {
    return scan.sigma(meter) == 0;
  }

  /** The indices of the meters in use, ascending. */
  public IntStream metersInUse() {
    return inUse.stream();
  }

  /** The exact ones among them. */
  public IntStream exactMeters() {
    return targets().exactCount() == 0 ? IntStream.empty() : metersInUse().filter(this::isExact);
  }

  /** The indices of all other meters, ascending. */
  public IntStream metersNotInUse() {
    BitSet others = (BitSet) inUse.clone();
    others.flip(0, meterCount());
    return others.stream();
  }

  public int inUseCount() {
    return inUse.cardinality();
  }

  public boolean isFixed(int stateIndex) {
    return observability.fixed.get(stateIndex);
  }

  /** The indices of the fixed states. */
  public BitSet fixedStates() {
    return (BitSet) observability.fixed.clone();
  }

  /** 1/σ² for each meter in use, which is infinite for an exact one; 0 for the others. */
  public double[] weights() {
    double[] weights = new double[meterCount()];
    metersInUse().forEach(i -> weights[i] = 1 / (sigma(i) * sigma(i)));
    return weights;
  }

  /** The number of states that are not fixed. */
  public int freeStateCount() {
    return stateCount() - observability.fixed.cardinality();
  }

  /** This problem with some meters set aside. See {@link #staysObservableWithout}. */
  public Problem without(int... meters) {
    BitSet rest = (BitSet) inUse.clone();
    for (int meter : meters) {
      rest.clear(meter);
    }
    return new Problem(observability, scan, rest, modelError);
  }

  /**
   * This problem with some meters taken back, or with lost ones that {@link #withScan} has given a
   * value.
   *
   * @throws IllegalArgumentException if one has no reading, or looks at something unobservable
   */
  public Problem with(int... meters) {
    BitSet more = (BitSet) inUse.clone();
    for (int meter : meters) {
      if (scan.isLost(meter) || !equations().isEnergized(meter) || !observability.knows(meter)) {
        throw new IllegalArgumentException("meter " + meter(meter).id() + " cannot be used");
      }
      more.set(meter);
    }
    return new Problem(observability, scan, more, modelError);
  }

  /** This problem with other values or sigmas for the same meters. A lost one is set aside. */
  public Problem withScan(Scan other) {
    BitSet rest = (BitSet) inUse.clone();
    for (int meter = 0; meter < other.size(); meter++) {
      if (other.isLost(meter)) {
        rest.clear(meter);
      }
    }
    return new Problem(observability, other, rest, modelError);
  }

  /**
   * How far the grid's branches may be off. An estimator takes them as they are; {@link Residuals}
   * allow for it.
   */
  public ModelError modelError() {
    return modelError;
  }

  /** This problem as an estimator solves it: with the branches as they are. */
  public Problem withExactModel() {
    return modelError.isNone() ? this : withModelError(ModelError.NONE);
  }

  /** This problem on a model that is uncertain. */
  public Problem withModelError(ModelError error) {
    return new Problem(observability, scan, inUse, error);
  }

  /** This problem with each sigma widened by the meter's bias, as one scan alone must see it. */
  public Problem withBiasAsNoise() {
    if (!equations().hasBiasedMeters()) {
      return this;
    }
    double[] sigmas = scan.sigmas();
    for (int i = 0; i < sigmas.length; i++) {
      sigmas[i] = isExact(i) ? 0 : Math.hypot(sigmas[i], meter(i).biasSigma());
    }
    return withScan(scan.withSigmas(sigmas));
  }

  /** Whether the other meters in use still determine all that is not fixed. */
  public boolean staysObservableWithout(int... meters) {
    return observability.isKeptBy(without(meters).inUse);
  }

  /**
   * The meters in use that no others can replace, from their places alone. Active and reactive
   * power do not count as checks on each other here, as they do in {@link Residuals#isCritical}.
   */
  public BitSet criticalMeters() {
    return observability.criticalAmong(inUse);
  }

  /** Whether another problem has the same readings, and the same meters in use. */
  public boolean isSameAs(Problem other) {
    return observability == other.observability
        && scan == other.scan
        && inUse.equals(other.inUse)
        && modelError == other.modelError;
  }

  /** Whether no meter has been set aside. */
  boolean usesAllMeters() {
    return metersNotInUse().noneMatch(observability::isUsable);
  }

  /** 1 pu everywhere, with the reference angles carried through any phase shifters. */
  public State flatStart() {
    return State.of(topology(), NoLoad.state(topology()));
  }

  /** The flat start, with each island turned to the mean of its voltage-angle readings. */
  public State alignedStart() {
    State flat = flatStart();
    Topology topology = topology();
    double[] cos = new double[topology.islandCount()];
    double[] sin = new double[cos.length];
    for (int i : metersInUse().filter(i -> meter(i).type() == MeterType.VA).toArray()) {
      int island = topology.island(topology.node(meter(i).bus()));
      cos[island] += Math.cos(value(i) - flat.va(meter(i).bus()));
      sin[island] += Math.sin(value(i) - flat.va(meter(i).bus()));
    }
    double[] turn = new double[stateCount()];
    for (int node = 0; node < topology.nodeCount(); node++) {
      turn[2 * node] = Math.atan2(sin[topology.island(node)], cos[topology.island(node)]);
    }
    return flat.plus(turn);
  }

  /** Whether a solution of another problem, such as the scan before, is a valid start here. */
  public boolean canStartFrom(Problem other) {
    return topology().hasSameStates(other.topology())
        && observability.fixed.equals(other.observability.fixed);
  }

  /** Each reading minus what its meter would read at a state; NaN where it is lost. */
  public double[] residualsAt(State state) {
    double[] residuals = equations().readings(state);
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] = equations().residual(i, value(i), residuals[i]);
    }
    return residuals;
  }

  /** The sum of the squared weighted residuals of the meters in use. */
  public double objective(State state) {
    return sumOfSquares(residualsAt(state));
  }

  double sumOfSquares(double[] residuals) {
    double sum = 0;
    for (int i = 0; i < meterCount(); i++) {
      double weighted = isExact(i) || !inUse.get(i) ? 0 : residuals[i] / sigma(i);
      sum += weighted * weighted;
    }
    return sum;
  }

  Targets targets() {
    Targets known = targets;
    if (known == null) {
      known = new Targets(equations().layout, scan, inUse);
      targets = known;
    }
    return known;
  }

  /** For each channel, the weighted mean of one number for each meter in use. */
  double[] channelMeans(double[] byMeter) {
    return targets().means(scan, inUse, byMeter);
  }

  BitSet fixed() {
    return observability.fixed;
  }
}
