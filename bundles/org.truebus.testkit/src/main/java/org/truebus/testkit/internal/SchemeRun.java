package org.truebus.testkit.internal;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Significance;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.State;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Inquiry;

/** One scan put to a bad-data scheme, with least squares as the estimator, and the verdict. */
public record SchemeRun(Sample sample, Estimate first, Identification verdict) {
  /** Runs a scheme on a sample. */
  public static SchemeRun of(BadDataScheme.Session scheme, Sample sample) {
    return of(scheme, sample, new LeastSquares()::solve);
  }

  /** The same, with another estimator for all but the first estimate. */
  public static SchemeRun of(BadDataScheme.Session scheme, Sample sample, Estimator.Session later) {
    Estimate first = fit(Problem.of(sample.grid(), sample.scan()));
    Inquiry inquiry = new Inquiry("wls", later, first, threshold(first), Cancellation.NEVER);
    return new SchemeRun(sample, first, scheme.identify(inquiry));
  }

  /** Whether noise alone has raised no alarm, by the objective or by any normalized residual. */
  public static boolean looksClean(Sample sample) {
    Estimate estimate = fit(Problem.of(sample.grid(), sample.scan()));
    Residuals residuals = estimate.residuals();
    return residuals.objective() < Significance.chiSquareLimit(residuals.degreesOfFreedom())
        && !Suspects.above(residuals, threshold(estimate), 1).hasNext();
  }

  private static double threshold(Estimate estimate) {
    return Significance.residualThreshold(estimate.problem().inUseCount());
  }

  private static Estimate fit(Problem problem) {
    Estimate estimate = new LeastSquares().solve(problem, Cancellation.NEVER);
    Expect.that(estimate.converged(), "least squares does not converge on the sample");
    return estimate;
  }

  /** The ids of the named meters. */
  public List<String> named() {
    return IntStream.of(indices()).mapToObj(i -> sample.scan().meter(i).id()).toList();
  }

  private int[] indices() {
    return verdict.badMeters().stream().mapToInt(BadMeter::meter).toArray();
  }

  /** Fails unless the verdict is one that the engine can report. */
  public void expectSound() {
    Problem problem = first.problem();
    Expect.wellShaped(verdict.estimate(), problem);
    Expect.that(verdict.estimate().converged(), "the verdict's estimate has not converged");
    Expect.that(
        IntStream.of(indices()).allMatch(i -> i >= 0 && i < problem.meterCount()),
        "it names a meter that is not in the scan");
    Expect.that(Set.copyOf(named()).size() == named().size(), "a meter is twice in " + named());
    for (BadMeter bad : verdict.badMeters()) {
      String id = problem.meter(bad.meter()).id();
      Expect.that(problem.isInUse(bad.meter()), id + " is named, but was not in use");
      Expect.that(!problem.isExact(bad.meter()), id + " is named, but is exact");
      Expect.that(!bad.evidence().isBlank(), id + " is named without evidence");
      Expect.that(!Double.isNaN(bad.statistic()), id + " is named without a statistic");
    }
    Expect.that(
        problem.staysObservableWithout(indices()), "the state is unobservable without " + named());
  }

  /** Fails unless no meter is named, and the state is that of the first estimate. */
  public void expectUntouched() {
    Expect.that(named().isEmpty(), "it names " + named() + ", and should name none");
    Expect.atMost(1e-6, distance(verdict.estimate().state(), first.state()), "the state's change");
  }

  /** Fails unless this meter alone is named, and its error is gone from the estimate. */
  public void expectCleanedOf(int meter) {
    expectSound();
    Problem problem = first.problem();
    String id = problem.meter(meter).id();
    Expect.that(named().equals(List.of(id)), "it names " + named() + " for an error on " + id);

    Estimate without = fit(problem.without(meter));
    double shouldRead = verdict.badMeters().get(0).shouldRead();
    double trueReading = problem.equations().readings(sample.truth())[meter];
    Expect.atMost(
        4 * Math.sqrt(without.residuals().variance(meter)),
        Math.abs(problem.equations().residual(meter, shouldRead, trueReading)),
        "the error of what " + id + " should have read");
    Expect.atMost(
        1.05 * distance(without.state(), sample.truth()),
        distance(verdict.estimate().state(), sample.truth()),
        "with an error on " + id + ", the cleaned estimate's distance from the truth");
  }

  private static double distance(State one, State other) {
    double sum = 0;
    for (int bus = 0; bus < one.topology().grid().busCount(); bus++) {
      sum += Math.pow(one.vm(bus) - other.vm(bus), 2);
      sum += Math.pow(Angles.wrap(one.va(bus) - other.va(bus)), 2);
    }
    return Math.sqrt(sum);
  }
}
