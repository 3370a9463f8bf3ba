package org.truebus.engine.internal.assess;

import static java.lang.Double.NaN;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Angles;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.engine.internal.explain.FreeAmounts;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.internal.solve.WeakSpots;
import org.truebus.engine.result.MeterResult;

/** The meter table of a solution. It keeps three numbers a meter, and none of the factors. */
final class MeterTable {

  private static final double UNCHECKED = 1e-6;

  private final Scan given;
  private final Problem problem;
  private final boolean solved;
  private final BitSet bad;
  private final BitSet critical = new BitSet();
  private final double[] residuals;
  private final double[] estimates;
  private final double[] normalized;

  MeterTable(Prepared prepared, Solution solution, Optional<FreeAmounts> freed) {
    given = prepared.given().scan();
    problem = solution.problem();
    solved = solution.isSolved();
    bad = solution.bad().get(0, prepared.firstPseudoMeter());
    estimates = problem.equations().readings(solution.estimate().state());
    residuals = new double[estimates.length];
    Arrays.setAll(residuals, i -> problem.equations().residual(i, problem.value(i), estimates[i]));
    normalized = new double[estimates.length];
    Arrays.fill(normalized, NaN);
    if (solved) {
      normalize(solution.estimate().residuals(), freed, solution.threshold());
    }
  }

  private void normalize(Residuals statistics, Optional<FreeAmounts> freed, double threshold) {
    BitSet barely = new BitSet();
    for (int i = 0; i < normalized.length; i++) {
      if (problem.isInUse(i) && !problem.isExact(i)) {
        double whole = statistics.redundancy(i);
        double left = freed.isPresent() ? whole - freed.get().lostRedundancy(i) : whole;
        if (left > UNCHECKED) {
          normalized[i] = statistics.normalized(i) * (left == whole ? 1 : Math.sqrt(whole / left));
          barely.set(i, left < WeakSpots.BARELY_CHECKED && Math.abs(normalized[i]) < threshold);
        } else {
          critical.set(i);
        }
      } else if (bad.get(i) && problem.observability().knows(i)) {
        normalized[i] = statistics.normalized(i);
      }
    }
    if (!barely.isEmpty()) {
      barely.and(problem.criticalMeters());
      critical.or(barely);
    }
  }

  /** The sum of the squared weighted residuals of the meters in use. */
  double objective() {
    double sum = 0;
    for (int i = 0; i < residuals.length; i++) {
      if (problem.isInUse(i) && !problem.isExact(i)) {
        sum += Math.pow(residuals[i] / problem.sigma(i), 2);
      }
    }
    return solved ? sum : NaN;
  }

  List<MeterResult> rows() {
    return new Rows<>(given.size(), this::row);
  }

  private MeterResult row(int i) {
    Meter meter = problem.meter(i);
    double scale = meter.scale(problem.grid());
    boolean known = solved && (problem.isInUse(i) || problem.observability().knows(i));
    double estimate = meter.type().isAngle() ? Angles.wrap(estimates[i]) : estimates[i];
    return new MeterResult(
        meter.id(),
        scale * given.asRead(i),
        known ? scale * estimate : NaN,
        known ? scale * problem.equations().residual(i, given.asRead(i), estimates[i]) : NaN,
        normalized[i],
        status(i));
  }

  private MeterResult.State status(int meter) {
    if (bad.get(meter)) {
      return MeterResult.State.BAD;
    }
    if (!solved || !problem.isInUse(meter)) {
      return MeterResult.State.UNUSED;
    }
    return critical.get(meter) ? MeterResult.State.CRITICAL : MeterResult.State.GOOD;
  }
}
