package org.truebus.audit.internal.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.plugin.Cancellation;

/** Fits scan after scan. Each starts from the state of the last, and without its bad readings. */
final class RobustFitter {
  private static final double TOLERANCE = 1e-4;
  private static final int ITERATIONS = 15;
  private static final int MOST_REFITS = 6;
  private static final int MOST_SUSPECTS = 300;

  /** A reading that is set aside gets this many times its sigma. */
  private static final double WIDENING = 100;

  /** In sigmas: a reading so far from the start may be what keeps a fit from converging. */
  private static final double WILD = 30;

  private static final double UNCHECKED = 1e-5;
  private static final double MEDIAN_OF_NORMAL = 0.6745;

  private final LeastSquares solver = new LeastSquares(TOLERANCE, ITERATIONS);
  private final Cancellation cancellation;
  private Optional<Observability> seen = Optional.empty();
  private BitSet available = new BitSet();
  private Optional<RobustFit> last = Optional.empty();

  RobustFitter(Cancellation cancellation) {
    this.cancellation = cancellation;
  }

  /** Makes the next fit start from this one, and not from the last. */
  void resumeFrom(RobustFit fit) {
    last = Optional.of(fit);
  }

  /** The fit of a case without some readings; empty if there is none to be had. */
  Optional<RobustFit> fit(Case given, BitSet barred) {
    Problem problem = observability(given).problem(given.scan());
    if (problem.inUseCount() == 0) {
      return Optional.empty();
    }
    Optional<RobustFit> earlier =
        last.filter(fit -> fit.problem().meterCount() == problem.meterCount());
    BitSet aside = (BitSet) barred.clone();
    earlier.ifPresent(fit -> aside.or(fit.aside()));
    double[] misfits = earlier.map(RobustFit::misfits).orElse(new double[problem.meterCount()]);
    Optional<State> start =
        last.filter(fit -> problem.canStartFrom(fit.problem())).map(RobustFit::state);
    Optional<RobustFit> fit =
        refine(problem, start, aside, misfits, barred).or(() -> rescue(problem, barred));
    last = fit.isPresent() ? fit : last;
    return fit;
  }

  private Observability observability(Case given) {
    MeterEquations equations =
        seen.map(Observability::equations)
            .filter(old -> old.meters().equals(given.scan().meters()))
            .map(
                old ->
                    old.topology().grid() == given.grid() ? old : old.on(Topology.of(given.grid())))
            .orElseGet(() -> MeterEquations.of(given.grid(), given.scan().meters()));
    BitSet now = Observability.available(equations, given.scan());
    seen =
        seen.filter(old -> old.equations() == equations && now.equals(available))
            .or(() -> Optional.of(Observability.of(equations, now)));
    available = now;
    return seen.orElseThrow();
  }

  /** Starts without all that is far from the last state, and takes back what then fits. */
  private Optional<RobustFit> rescue(Problem problem, BitSet barred) {
    State start = last.map(fit -> fit.state().on(problem.topology())).orElseGet(problem::flatStart);
    double[] misfits = problem.residualsAt(start);
    BitSet aside = (BitSet) barred.clone();
    problem
        .metersInUse()
        .filter(i -> Math.abs(misfits[i]) > WILD * problem.sigma(i))
        .forEach(aside::set);
    return refine(problem, Optional.of(start), aside, misfits, barred);
  }

  private Optional<RobustFit> refine(
      Problem problem, Optional<State> start, BitSet aside, double[] misfits, BitSet barred) {
    Optional<State> from = start;
    BitSet out = aside;
    double[] sizes = misfits;
    for (int refits = 0; ; refits++) {
      Problem weighted = widened(problem, out, sizes);
      Estimate estimate =
          from.map(state -> solver.solve(weighted, state, cancellation))
              .filter(Estimate::isRealistic)
              .orElseGet(() -> solver.solve(weighted, cancellation));
      if (!estimate.isRealistic()) {
        return Optional.empty();
      }
      Residuals statistics = Residuals.of(weighted, estimate.state());
      RobustFit fit = describe(problem, estimate.state(), statistics, out);
      out = contradicted(fit, statistics);
      out.or(barred);
      if (refits == MOST_REFITS || out.equals(fit.aside())) {
        return Optional.of(fit);
      }
      from = Optional.of(fit.state());
      sizes = fit.misfits();
    }
  }

  private static Problem widened(Problem problem, BitSet aside, double[] misfits) {
    double[] sigmas = problem.scan().sigmas();
    aside.stream()
        .filter(i -> sigmas[i] > 0)
        .forEach(
            i ->
                sigmas[i] =
                    WIDENING * sigmas[i] + Math.abs(Double.isNaN(misfits[i]) ? 0 : misfits[i]));
    return problem.withScan(problem.scan().withSigmas(sigmas));
  }

  private static RobustFit describe(
      Problem problem, State state, Residuals statistics, BitSet aside) {
    double[] residuals = new double[problem.meterCount()];
    double[] misfits = new double[residuals.length];
    double[] blurs = new double[residuals.length];
    for (int i = 0; i < residuals.length; i++) {
      double redundancy = problem.isInUse(i) && !problem.isExact(i) ? statistics.redundancy(i) : 0;
      residuals[i] = statistics.residual(i);
      misfits[i] = redundancy > UNCHECKED ? residuals[i] / redundancy : 0;
      blurs[i] =
          redundancy > UNCHECKED
              ? statistics.estimateVariance(i) / redundancy
              : Double.POSITIVE_INFINITY;
    }
    return new RobustFit(problem, state, residuals, misfits, blurs, aside);
  }

  /**
   * The readings to leave out next: those left out that still misfit, and from the worst down each
   * one whose misfit is not the shadow of a worse one.
   */
  private static BitSet contradicted(RobustFit fit, Residuals statistics) {
    int[] checked =
        fit.problem().metersInUse().filter(i -> Double.isFinite(fit.blurs()[i])).toArray();
    double[] sizes =
        Arrays.stream(checked).mapToDouble(i -> Math.abs(fit.normalized(i))).sorted().toArray();
    double limit =
        RobustFit.GROSS
            * Math.max(1, sizes.length < 20 ? 1 : sizes[sizes.length / 2] / MEDIAN_OF_NORMAL);
    BitSet out = new BitSet();
    Arrays.stream(checked).filter(i -> Math.abs(fit.normalized(i)) > limit).forEach(out::set);
    List<Integer> suspects =
        out.stream()
            .filter(i -> !fit.aside().get(i))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(fit.normalized(i))))
            .limit(MOST_SUSPECTS)
            .toList();
    out.and(fit.aside());
    List<Integer> picked = new ArrayList<>();
    for (int suspect : suspects) {
      double shadow =
          picked.stream()
              .mapToDouble(
                  worse -> Math.abs(statistics.correlation(suspect, worse) * fit.normalized(worse)))
              .sum();
      if (Math.abs(fit.normalized(suspect)) > limit + 2 * shadow) {
        picked.add(suspect);
        out.set(suspect);
      }
    }
    return out;
  }
}
