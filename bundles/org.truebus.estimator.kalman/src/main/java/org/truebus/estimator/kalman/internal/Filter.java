package org.truebus.estimator.kalman.internal;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.estimation.Significance;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;

/** Runs the filter over a series. What it remembers changes only when a scan is accepted. */
final class Filter implements Estimator.Session {
  /** The flow through a tie follows the loads, not the voltages: it may move this far, in pu. */
  private static final double TIE_SIGMA = 1;

  /**
   * A constraint is curved, so the state needs some room across what the last scan held exactly.
   */
  private static final double LEAST_CONSTRAINED_SIGMA = 1e-5;

  /** In chi-square limits; half of what makes the filter start afresh. */
  private static final double LAG = 2;

  private static final Finding LAGGING =
      Finding.general(
          Finding.Kind.PLAUSIBILITY,
          "The filter lags behind the readings, so its errors are larger than its sigmas say."
              + " Raise process-sigma.");

  private final ScanFit alone = new ScanFit();
  private final double processSigma;
  private final boolean allowsBias;
  private final boolean restarts;
  private Optional<Belief> accepted = Optional.empty();
  private Optional<Pending> latest = Optional.empty();

  /** An estimate whose covariances are worked out only if it is accepted. */
  private record Pending(State state, Supplier<Belief> belief) {}

  Filter(Settings settings) {
    processSigma = settings.get(Kalman.PROCESS_SIGMA);
    allowsBias = settings.get(Kalman.BIAS).equals("allow");
    restarts = settings.get(Kalman.RESTART);
  }

  @Override
  public BitSet select(MeterEquations equations, Scan scan, BitSet available) {
    Kalman.requireSmall(equations.topology().stateCount(), available.cardinality());
    return available;
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    Kalman.requireSmall(problem.stateCount(), problem.inUseCount());
    latest = Optional.empty();
    Estimate fit = alone.solve(allowsBias ? problem.withBiasAsNoise() : problem, cancellation);
    if (!fit.converged()) {
      return fit.withProblem(problem);
    }
    Readings readings = new Readings(problem, fit.state(), allowsBias);
    Optional<Belief> prior = accepted.flatMap(last -> last.carriedTo(problem, fit.state()));
    if (prior.isEmpty()) {
      return start(fit, readings);
    }
    Update update = new Update(predict(prior.get(), problem), readings, cancellation);
    Estimate filtered = update.estimate();
    if (restarts && (!filtered.converged() || ScanFit.rulesOut(fit, filtered.state()))) {
      return start(fit, readings).withFinding(ScanFit.restart());
    }
    if (filtered.converged()) {
      latest = Optional.of(new Pending(filtered.state(), () -> update.belief(filtered.state())));
    }
    Estimate counted = filtered.withFactorizations(fit.factorizations() + 1);
    return lags(fit, filtered.state()) ? counted.withFinding(LAGGING) : counted;
  }

  /** Whether the readings pull further from the filtered state than their noise can. */
  private static boolean lags(Estimate fit, State filtered) {
    Problem problem = fit.problem();
    return problem.objective(filtered) - problem.objective(fit.state())
        > LAG * Significance.chiSquareLimit(Math.max(1, problem.freeStateCount()));
  }

  /** With nothing known beforehand, the filter's estimate is that of the scan alone. */
  private Estimate start(Estimate fit, Readings readings) {
    Belief belief = Belief.first(Gain.of(fit.problem(), fit.state()), readings);
    latest = Optional.of(new Pending(fit.state(), () -> belief));
    return fit.withProblem(readings.problem())
        .withVariances(belief.variances())
        .withFactorizations(fit.factorizations() + 1);
  }

  private Belief predict(Belief last, Problem problem) {
    boolean constrained = problem.metersInUse().anyMatch(problem::isExact);
    double voltageSigma = Math.max(processSigma, constrained ? LEAST_CONSTRAINED_SIGMA : 0);
    double[] noise = new double[problem.stateCount()];
    for (int k = 0; k < noise.length; k++) {
      double sigma = k < 2 * problem.topology().nodeCount() ? voltageSigma : TIE_SIGMA;
      noise[k] = problem.isFixed(k) ? 0 : sigma * sigma;
    }
    return last.widened(noise);
  }

  @Override
  public void accept(Estimate estimate) {
    if (latest.filter(last -> last.state() == estimate.state()).isEmpty()) {
      estimate(estimate.problem(), Cancellation.NEVER);
    }
    latest
        .filter(last -> last.state().isRealistic())
        .ifPresent(last -> accepted = Optional.of(last.belief().get()));
    latest = Optional.empty();
  }
}
