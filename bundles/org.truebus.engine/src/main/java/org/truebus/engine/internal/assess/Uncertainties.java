package org.truebus.engine.internal.assess;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.truebus.core.estimation.Estimate;
import org.truebus.engine.internal.explain.FreeAmounts;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.solve.Solution;
import org.truebus.engine.result.Violation;

/**
 * The parts of a result that need the covariance of its estimate. Where a scan was found clean
 * without that, they are worked out when they are first read, on the reader's thread. Thread-safe.
 */
final class Uncertainties {
  private final Prepared prepared;
  private final double noise;
  private final double threshold;
  private final BitSet bad;
  private final boolean solved;

  /** Both are dropped once every part is there, and the factors with them. */
  private Optional<Supplier<Estimate>> source;

  private Optional<FreeAmounts> freed;

  /** From one part to the next. A result that is kept, but only partly read, must stay small. */
  private Reference<Estimate> current = new SoftReference<>(null);

  private StateTables tables;
  private List<Violation> violations = List.of();
  private MeterTable meters;

  Uncertainties(Prepared prepared, Solution solution, Optional<FreeAmounts> freed) {
    this.prepared = prepared;
    this.freed = freed;
    noise = solution.tolerance().widening();
    threshold = solution.threshold();
    bad = solution.bad().get(0, prepared.firstPseudoMeter());
    solved = solution.isSolved();
    Optional<Supplier<Estimate>> later = solution.estimate().deferred().filter(any -> solved);
    source = later.or(() -> Optional.of(solution::estimate));
    if (later.isEmpty()) {
      tables();
      meters();
    }
  }

  private Estimate estimate() {
    Estimate estimate = current.get();
    if (estimate == null) {
      estimate = source.orElseThrow().get();
      current = new SoftReference<>(estimate);
    }
    return estimate;
  }

  private void releaseIfDone() {
    if (tables != null && meters != null) {
      source = Optional.empty();
      freed = Optional.empty();
      current.clear();
    }
  }

  synchronized StateTables tables() {
    if (tables == null) {
      Estimate estimate = estimate();
      if (solved) {
        double[] variances = new double[estimate.problem().stateCount()];
        Arrays.setAll(variances, k -> noise * noise * variance(estimate, k));
        violations = OperatingLimits.of(estimate, variances, noise);
        tables =
            StateTables.of(
                prepared.recorded(),
                estimate.state(),
                estimate.problem().observability(),
                variances);
      } else {
        tables = StateTables.failed(prepared.recorded(), estimate.state());
      }
      releaseIfDone();
    }
    return tables;
  }

  /**
   * An estimator's own variance leaves the model's error out, which no averaging over scans can
   * lessen.
   */
  private double variance(Estimate estimate, int stateIndex) {
    double own = estimate.variance(stateIndex);
    if (!estimate.problem().modelError().isNone()) {
      own = Math.max(own, estimate.residuals().stateVariance(stateIndex));
    }
    return own + (freed.isPresent() ? freed.get().addedVariance(stateIndex) : 0);
  }

  synchronized List<Violation> violations() {
    tables();
    return violations;
  }

  synchronized MeterTable meters() {
    if (meters == null) {
      Estimate estimate = estimate();
      meters = new MeterTable(prepared.given().scan(), estimate, bad, solved);
      if (solved) {
        meters.normalize(estimate.residuals(), freed, threshold);
      }
      releaseIfDone();
    }
    return meters;
  }
}
