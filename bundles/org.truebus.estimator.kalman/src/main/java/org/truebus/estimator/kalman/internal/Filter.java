package org.truebus.estimator.kalman.internal;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Drift;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;

/** Runs the filter over a series. What it remembers changes only when a scan is accepted. */
final class Filter implements Estimator.Session {
  private static final Finding LAGGING =
      Finding.general(
          Finding.Kind.PLAUSIBILITY,
          "The filter lags behind the readings, so its errors are larger than its sigmas say."
              + " Raise process-sigma.");

  private final ScanFit alone = new ScanFit();
  private final double processSigma;
  private final boolean adapts;
  private final boolean allowsBias;
  private final boolean restarts;
  private Optional<Belief> accepted = Optional.empty();
  private Lag lag = Lag.NONE;
  private Optional<Pending> latest = Optional.empty();

  /** An estimate whose covariances are worked out only if it is accepted. */
  private record Pending(State state, Supplier<Belief> belief, Lag lag) {}

  Filter(Settings settings) {
    processSigma = settings.get(Kalman.PROCESS_SIGMA);
    String noise = settings.get(Kalman.PROCESS_NOISE);
    adapts = noise.equals("auto") ? !settings.has(Kalman.PROCESS_SIGMA) : noise.equals("adaptive");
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
    return filter(problem.withExactModel(), cancellation).withProblem(problem);
  }

  private Estimate filter(Problem problem, Cancellation cancellation) {
    Kalman.requireSmall(problem.stateCount(), problem.inUseCount());
    latest = Optional.empty();
    Estimate fit = alone.solve(allowsBias ? problem.withBiasAsNoise() : problem, cancellation);
    if (!fit.converged()) {
      return fit.withProblem(problem);
    }
    Readings readings = new Readings(problem, fit.state(), allowsBias);
    Residuals statistics = Residuals.of(fit.problem(), fit.state());
    Optional<Belief> prior = accepted.flatMap(last -> last.carriedTo(problem, fit.state()));
    if (prior.isEmpty()) {
      return start(fit, statistics, readings);
    }
    Update update = new Update(predict(prior.get(), statistics), readings, cancellation);
    Estimate filtered = update.estimate();
    boolean lost = !filtered.converged() || ScanFit.rulesOut(fit, filtered.state());
    Lag now = lag.after(statistics, filtered.state());
    if (restarts && (lost || now.shows() && adapts)) {
      // To forget everything is the last resort of adapting, and leaves nothing to advise.
      return adapts
          ? start(fit, statistics, readings)
          : start(fit, statistics, readings).withFinding(ScanFit.restart());
    }
    if (filtered.converged()) {
      latest =
          Optional.of(new Pending(filtered.state(), () -> update.belief(filtered.state()), now));
    }
    Estimate counted = filtered.withFactorizations(fit.factorizations() + 1);
    return now.shows() ? counted.withFinding(LAGGING) : counted;
  }

  /** With nothing known beforehand, the filter's estimate is that of the scan alone. */
  private Estimate start(Estimate fit, Residuals statistics, Readings readings) {
    Drift drift = adapts ? Drift.NONE.after(statistics) : Drift.NONE;
    Supplier<Belief> belief = () -> Belief.first(statistics.gain(), readings, drift);
    latest = Optional.of(new Pending(fit.state(), belief, Lag.NONE));
    return fit.withProblem(readings.problem())
        .withVariancesFrom(
            () ->
                IntStream.range(0, fit.problem().stateCount())
                    .mapToDouble(statistics::stateVariance)
                    .toArray())
        .withFactorizations(fit.factorizations() + 1);
  }

  private Belief predict(Belief last, Residuals statistics) {
    if (!adapts) {
      return last.widened(ProcessNoise.fixed(statistics.problem(), processSigma), Drift.NONE);
    }
    Drift drift = last.drift().after(statistics);
    return last.widened(ProcessNoise.adapted(statistics, last.state(), drift, processSigma), drift);
  }

  @Override
  public void accept(Estimate estimate) {
    if (latest.filter(last -> last.state() == estimate.state()).isEmpty()) {
      estimate(estimate.problem(), Cancellation.NEVER);
    }
    latest
        .filter(last -> last.state().isRealistic())
        .ifPresent(
            last -> {
              accepted = Optional.of(last.belief().get());
              lag = last.lag();
            });
    latest = Optional.empty();
  }
}
