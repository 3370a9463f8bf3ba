package org.truebus.estimator.fastdecoupled.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.sparse.NormalEquations;
import org.truebus.sparse.SparseMatrix;

/**
 * The two constant matrices of a problem, in the BX form: P against the angles by each branch's
 * susceptance, and Q against the logarithms of the magnitudes by its reactance alone. Unknown k of
 * a half is number 2k of the state vector, or 2k + 1.
 */
final class Gains {
  /** An exact reading outweighs the best meter by this, and is met to about 1e-10 pu. */
  private static final double EXACT = 1e8;

  /** One of the two linear models, with its gain factorized. */
  record Half(SparseMatrix h, double[] weights, NormalEquations gain) {}

  private final Problem problem;
  private final List<Half> halves;

  Gains(Problem problem, Optional<Gains> earlier) {
    this.problem = problem;
    State flat = problem.flatStart();
    List<Meter> twins = problem.scan().meters().stream().map(Gains::activeTwin).toList();
    MeterEquations lossless = MeterEquations.of(problem.topology().under(FlowModel.DC), twins);
    halves =
        List.of(
            half(0, problem.equations().jacobian(flat), earlier),
            half(1, lossless.jacobian(flat), earlier));
  }

  /** By reactance alone, Q follows the magnitudes just as P follows the angles. */
  private static Meter activeTwin(Meter meter) {
    MeterType type = meter.type().isVoltage() ? MeterType.VA : MeterType.P;
    Meter twin = Meter.of(meter.id(), type, meter.bus(), meter.branch());
    return meter.equipment().map(twin::on).orElse(twin);
  }

  /** 0 for a meter of the active half, and 1 for one of the reactive. */
  static int partOf(Meter meter) {
    return meter.type() == MeterType.P || meter.type() == MeterType.VA ? 0 : 1;
  }

  private Half half(int part, Jacobian byAngle, Optional<Gains> earlier) {
    int unknowns = problem.stateCount() / 2;
    SparseMatrix.Builder rows = SparseMatrix.builder(problem.meterCount(), unknowns);
    double[] weights = problem.weights();
    double exact = EXACT * Arrays.stream(weights).filter(Double::isFinite).reduce(1, Math::max);
    for (int i = 0; i < weights.length; i++) {
      boolean isOwn = partOf(problem.meter(i)) == part;
      weights[i] = isOwn ? Math.min(weights[i], exact) : 0;
      for (int k = 0; isOwn && k < byAngle.length(i); k += 2) {
        rows.add(i, byAngle.column(i, k) / 2, byAngle.derivative(i, k));
      }
    }
    BitSet held = new BitSet();
    problem.fixedStates().stream().filter(k -> k % 2 == part).forEach(k -> held.set(k / 2));
    SparseMatrix h = rows.build();
    NormalEquations.Builder gain = NormalEquations.of(h, weights).holding(held);
    earlier.ifPresent(other -> gain.reusing(other.half(part).gain()));
    return new Half(h, weights, gain.factorize());
  }

  Half half(int part) {
    return halves.get(part);
  }

  boolean isSingular() {
    return halves.stream().anyMatch(half -> half.gain().isSingular());
  }

  /** Whether another problem differs only in its readings. */
  boolean serve(Problem other) {
    return problem.observability() == other.observability()
        && Arrays.equals(problem.weights(), other.weights());
  }
}
