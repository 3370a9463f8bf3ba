package org.truebus.estimator.wls.internal;

import java.util.List;
import java.util.Optional;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.IgnoredBias;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Memory;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/** Weighted least squares on each scan alone. An earlier scan serves only as a start. */
public final class WeightedLeastSquares implements Estimator {
  private static final Option<Double> TOLERANCE =
      Option.number(
          "tolerance",
          1e-8,
          1e-15,
          1,
          "Stop when no angle (rad) or magnitude (pu) moves this much");
  private static final Option<Integer> ITERATIONS =
      Option.integer("max-iterations", 50, 1, 10_000, "Give up after this many iterations");
  private static final Option<String> START =
      Option.choice(
          "start",
          List.of("warm", "cold"),
          "Start each scan from the last good state, or from its own readings alone");
  private static final Option<String> BIAS =
      Option.choice(
          "bias",
          List.of("ignore", "as-noise"),
          "Weight each meter by its sigma alone, or by its sigma and bias_sigma together");

  @Override
  public List<Option<?>> options() {
    return List.of(TOLERANCE, ITERATIONS, START, BIAS);
  }

  @Override
  public Session open(Settings settings) {
    return new Series(settings);
  }

  private static final class Series implements Session {
    private final LeastSquares solver;
    private final boolean warm;
    private final boolean biasAsNoise;
    private Optional<Estimate> start = Optional.empty();

    /** Stands in for the start until the restored series has one of its own. */
    private Memory restored = new Memory();

    Series(Settings settings) {
      solver = new LeastSquares(settings.get(TOLERANCE), settings.get(ITERATIONS));
      warm = settings.get(START).equals("warm");
      biasAsNoise = settings.get(BIAS).equals("as-noise");
    }

    @Override
    public Estimate estimate(Problem problem, Cancellation cancellation) {
      Problem weighted = biasAsNoise ? problem.withBiasAsNoise() : problem;
      Estimate estimate =
          start
              .filter(earlier -> isStartFor(problem, earlier.problem()))
              .map(Estimate::state)
              .or(() -> SavedStart.of(restored, problem))
              .map(state -> solver.solve(weighted, state, cancellation))
              .filter(Estimate::isRealistic)
              .orElseGet(() -> solver.solve(weighted, cancellation));
      // A state that a wild reading has dragged far off could lead the next run to a false optimum.
      if (estimate.isRealistic()) {
        // A copy, so that the statistics which a scheme asks of the estimate are not kept.
        start = Optional.of(Estimate.converged(problem, estimate.state(), 0));
        restored = new Memory();
      }
      return biasAsNoise || !problem.equations().hasBiasedMeters()
          ? estimate.withProblem(problem)
          : estimate.withVariancesFrom(() -> IgnoredBias.variances(problem, estimate.state()));
    }

    /** Even a cold series re-estimates a scan from that scan's own first state. */
    private boolean isStartFor(Problem problem, Problem earlier) {
      return (warm || problem.scan() == earlier.scan()) && problem.canStartFrom(earlier);
    }

    @Override
    public void accept(Estimate estimate) {
      if (!warm) {
        start = Optional.empty();
      }
    }

    @Override
    public void save(Memory memory) {
      if (warm) {
        start.ifPresentOrElse(
            last -> SavedStart.put(memory, last), () -> SavedStart.copy(restored, memory));
      }
    }

    @Override
    public void restore(Memory memory) {
      start = Optional.empty();
      restored = memory;
    }
  }
}
