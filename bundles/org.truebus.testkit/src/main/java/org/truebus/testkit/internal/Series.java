package org.truebus.testkit.internal;

import java.util.BitSet;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;

/** One session of an estimator, driven as the engine drives it. */
public final class Series {
  private final Estimator estimator;
  private final FlowModel model;
  private final Estimator.Session session;

  public Series(Estimator estimator, Settings settings) {
    this.estimator = estimator;
    model = estimator.flowModel(settings);
    session = estimator.open(settings);
  }

  /** The problem of the meters that the estimator chooses from a scan. */
  public Problem problem(Sample sample) {
    Scan scan = sample.scan();
    MeterEquations equations =
        MeterEquations.of(sample.truth().topology().under(model), scan.meters());
    BitSet offered = new BitSet();
    Observability.available(equations, scan).stream()
        .filter(i -> estimator.meterTypes().contains(scan.meter(i).type()))
        .filter(i -> scan.meter(i).type().isIn(model))
        .forEach(offered::set);
    BitSet chosen = session.select(equations, scan, (BitSet) offered.clone());
    Expect.that(chosen.stream().allMatch(offered::get), "it selected a meter that was not offered");
    return Observability.of(equations, chosen).problem(scan);
  }

  /** An estimate that does not end the scan, and that may have diverged. */
  public Estimate trial(Problem problem, Cancellation cancellation) {
    if (problem.inUseCount() == 0) {
      return Estimate.converged(problem, problem.flatStart(), 0);
    }
    return Expect.wellShaped(session.estimate(problem, cancellation), problem).withProblem(problem);
  }

  /** Estimates a scan, which must converge, and ends it. */
  public Estimate next(Problem problem) {
    Estimate estimate = trial(problem, Cancellation.NEVER);
    Expect.that(estimate.converged(), "it diverged: " + estimate.failure().orElse(""));
    if (problem.inUseCount() > 0) {
      session.accept(estimate);
    }
    return estimate;
  }

  public Estimate next(Sample sample) {
    return next(problem(sample));
  }
}
