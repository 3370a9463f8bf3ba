package org.truebus.engine.internal.assess;

import static java.lang.Double.NaN;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Jacobian;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Angles;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.engine.internal.explain.FreeAmounts;
import org.truebus.engine.internal.solve.WeakSpots;
import org.truebus.engine.result.MeterResult;

/** The meter table of a solution. It keeps two numbers a meter, and none of the factors. */
final class MeterTable {

  private static final double UNCHECKED = 1e-6;

  private final Scan given;
  private final Problem problem;
  private final boolean solved;
  private final BitSet bad;
  private final BitSet critical = new BitSet();

  /** Those that are critical if they are so by their places, which takes long to find. */
  private final BitSet barely = new BitSet();

  private final double[] estimates;
  private final double[] normalized;

  MeterTable(Scan given, Estimate estimate, BitSet bad, boolean solved) {
    this.given = given;
    this.bad = bad;
    this.solved = solved;
    problem = estimate.problem();
    Jacobian at =
        solved ? estimate.residuals().jacobian() : problem.equations().jacobian(estimate.state());
    estimates = new double[problem.meterCount()];
    Arrays.setAll(estimates, at::reading);
    normalized = new double[estimates.length];
    Arrays.fill(normalized, NaN);
  }

  void normalize(Residuals statistics, Optional<FreeAmounts> freed, double threshold) {

    for (int i = 0; i < normalized.length; i++) {
      if (problem.isInUse(i) && !problem.isExact(i)) {
        double whole = statistics.redundancy(i);
        double left = freed.isPresent() ? whole - freed.get().lostRedundancy(i) : whole;
        if (left > UNCHECKED) {
          normalized[i] = statistics.normalized(i) * (left == whole ? 1 : Math.sqrt(whole / left));
          if (left < WeakSpots.BARELY_CHECKED && Math.abs(normalized[i]) < threshold) {
            barely.set(i);
          }
        } else {
          critical.set(i);
        }
      } else if (bad.get(i) && problem.observability().knows(i)) {
        normalized[i] = statistics.normalized(i);
      }
    }
  }

  synchronized List<MeterResult> rows() {
    if (!barely.isEmpty()) {
      barely.and(problem.criticalMeters());
      critical.or(barely);
      barely.clear();
    }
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
