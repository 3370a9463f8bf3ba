package org.truebus.estimator.fastdecoupled.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.IgnoredBias;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Least squares by alternate steps of the angles and of the magnitudes, on two constant gains. */
public final class FastDecoupled implements Estimator {
  private static final Option<Double> TOLERANCE =
      Option.number(
          "tolerance",
          1e-8,
          1e-15,
          1,
          "Stop when no angle (rad) or magnitude (pu) moves this much");
  private static final Option<Integer> ITERATIONS =
      Option.integer(
          "max-iterations", 200, 1, 10_000, "Give up after this many pairs of half-iterations");

  @Override
  public List<Option<?>> options() {
    return List.of(TOLERANCE, ITERATIONS);
  }

  /** A current belongs to neither half. */
  @Override
  public Set<MeterType> meterTypes() {
    return Set.of(MeterType.P, MeterType.VA, MeterType.Q, MeterType.V);
  }

  @Override
  public Session open(Settings settings) {
    return new Series(settings.get(TOLERANCE), settings.get(ITERATIONS));
  }

  private static final class Series implements Session {
    private final double tolerance;
    private final int iterationLimit;
    private Optional<Gains> gains = Optional.empty();
    private Optional<Estimate> lastGood = Optional.empty();
    private Optional<Observability> seen = Optional.empty();
    private BitSet offered = new BitSet();

    Series(double tolerance, int iterationLimit) {
      this.tolerance = tolerance;
      this.iterationLimit = iterationLimit;
    }

    /** Each half must be observable by itself, without the help of the branches' resistance. */
    @Override
    public BitSet select(MeterEquations equations, Scan scan, BitSet available) {
      Observability decoupled =
          seen.filter(last -> last.equations() == equations && offered.equals(available))
              .orElseGet(() -> Observability.of(equations, available).decoupled());
      seen = Optional.of(decoupled);
      offered = (BitSet) available.clone();
      BitSet chosen = new BitSet();
      available.stream().filter(decoupled::isUsable).forEach(chosen::set);
      return chosen;
    }

    @Override
    public Estimate estimate(Problem problem, Cancellation cancellation) {
      Optional<Gains> known = gains.filter(kept -> kept.serve(problem));
      Gains used = known.orElseGet(() -> new Gains(problem, gains));
      Iteration iteration = new Iteration(problem, used, tolerance, iterationLimit, cancellation);
      Estimate estimate =
          lastGood
              .filter(last -> problem.canStartFrom(last.problem()))
              .map(last -> iteration.from(last.state().on(problem.topology())))
              .filter(Estimate::isRealistic)
              .orElseGet(() -> iteration.from(problem.alignedStart()))
              .withFactorizations(known.isPresent() ? 0 : 2)
              .withMemo(used);
      gains = gains.or(() -> Optional.of(used));
      return problem.equations().hasBiasedMeters()
          ? estimate.withVariancesFrom(() -> IgnoredBias.variances(problem, estimate.state()))
          : estimate;
    }

    /** Of all the gains that a scan has tried, the last ones are likeliest to serve again. */
    @Override
    public void accept(Estimate estimate) {
      gains = estimate.memo(Gains.class).or(() -> gains);
      if (estimate.isRealistic()) {
        lastGood = Optional.of(Estimate.converged(estimate.problem(), estimate.state(), 0));
      }
    }
  }
}
