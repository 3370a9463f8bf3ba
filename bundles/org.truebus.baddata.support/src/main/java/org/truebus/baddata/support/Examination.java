package org.truebus.baddata.support;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Gain;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.estimation.Suspects;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.Option;

/** One look at the meters that are still in use, with the means to fit them in other ways. */
public final class Examination {
  /** The low threshold of the methods that first collect suspects, and then try them. */
  public static final Option<Double> SUSPECT_THRESHOLD =
      Option.number(
          "suspect-threshold", 2, 0.1, 1e6, "Normalized residual above which a meter is examined");

  /** Keeps dense work small. Further suspects wait for the next pass. */
  static final int MOST_SUSPECTS = 300;

  /** A lighter meter that nothing else replaces would leave the gain singular. */
  private static final double LEAST_WEIGHT = 1e-6;

  private final Inquiry inquiry;
  private final Estimate estimate;

  Examination(Inquiry inquiry, Estimate estimate) {
    this.inquiry = inquiry;
    this.estimate = estimate;
  }

  public Problem problem() {
    return estimate.problem();
  }

  public State state() {
    return estimate.state();
  }

  public Residuals residuals() {
    return estimate.residuals();
  }

  public double threshold() {
    return inquiry.threshold();
  }

  public Cancellation cancellation() {
    return inquiry.cancellation();
  }

  /** The standard deviation of a reading, with its bias. */
  public double sigma(int meter) {
    return residuals().problem().sigma(meter);
  }

  /** The size of a normalized residual; 0 where there is none. */
  public double size(int meter) {
    double normalized = residuals().normalized(meter);
    return Double.isNaN(normalized) ? 0 : Math.abs(normalized);
  }

  /** The meters in use that others check: neither exact nor critical. */
  public IntStream checkedMeters() {
    return problem().metersInUse().filter(i -> !Double.isNaN(residuals().normalized(i)));
  }

  /** The meters whose normalized residual exceeds a low threshold, worst first. */
  public int[] suspects(double lowThreshold) {
    double bar = Math.min(lowThreshold, threshold());
    return worstFirst(checkedMeters().filter(i -> size(i) > bar)).limit(MOST_SUSPECTS).toArray();
  }

  /**
   * The {@link #suspects} that can be corrected together. One whose residual those before it would
   * all but fix is left as a witness, or the error would be spread over them all.
   */
  public Separable separableSuspects(double lowThreshold) {
    return Separable.among(residuals(), suspects(lowThreshold), Separable.WELL);
  }

  /** The meters in use that elimination would take, one after another. */
  List<Integer> remainingErrors() {
    Suspects suspects = Suspects.above(residuals(), threshold(), MOST_SUSPECTS);
    List<Integer> left = new ArrayList<>();
    while (suspects.hasNext()) {
      left.add(suspects.removeWorst());
    }
    return left;
  }

  /** Meters by falling normalized residual. */
  public IntStream worstFirst(IntStream meters) {
    return meters
        .boxed()
        .sorted(Comparator.<Integer>comparingDouble(this::size).reversed())
        .mapToInt(Integer::intValue);
  }

  /** The estimate without some meters; empty if the rest cannot be solved. */
  public Optional<Estimate> estimateWithout(int... meters) {
    return problem().staysObservableWithout(meters)
        ? solve(problem().without(meters))
        : Optional.empty();
  }

  /** Each meter's residual, in its sigmas; 0 if it is exact or not in use. */
  public double[] misfits() {
    return inSigmas(residuals()::residual);
  }

  /** The {@link #misfits} of an estimate from other readings; empty if it diverges. */
  public Optional<double[]> misfitsWithValues(double[] values) {
    Scan scan = problem().scan().withValues(values);
    return solve(problem().withScan(scan)).map(this::misfitsOnThisGain);
  }

  /** The {@link #misfits} when each meter keeps only a share of its weight; empty on divergence. */
  public Optional<double[]> misfitsWithWeights(double[] shares) {
    double[] sigmas = problem().scan().sigmas();
    checkedMeters()
        .forEach(
            i -> {
              double added = 1 / Math.max(LEAST_WEIGHT, shares[i]) - 1;
              sigmas[i] = Math.hypot(sigmas[i], sigma(i) * Math.sqrt(added));
            });
    return solve(problem().withScan(problem().scan().withSigmas(sigmas)))
        .map(fit -> inSigmas(fit.residuals()::residual));
  }

  private Optional<Estimate> solve(Problem changed) {
    return Optional.of(inquiry.estimate(changed)).filter(Estimate::converged);
  }

  /** One linear step makes the residuals those of least squares, whatever the estimator. */
  private double[] misfitsOnThisGain(Estimate fit) {
    if (!problem().modelError().isNone()) {
      // The step moves the branches too.
      return inSigmas(fit.residuals()::residual);
    }
    Gain gain = residuals().gain();
    Problem problem = fit.problem().withBiasAsNoise();
    double[] atState = problem.residualsAt(fit.state());
    double[] explained = gain.jacobian().times(gain.step(problem, fit.state()));
    return inSigmas(i -> atState[i] - explained[i]);
  }

  private double[] inSigmas(IntToDoubleFunction residual) {
    double[] misfits = new double[problem().meterCount()];
    problem()
        .metersInUse()
        .filter(i -> !problem().isExact(i))
        .forEach(i -> misfits[i] = residual.applyAsDouble(i) / sigma(i));
    return misfits;
  }

  /** The evidence of a method that corrects: the change to a reading, and its significance. */
  public Accusation correction(int meter, double change, double deviations) {
    String evidence =
        "corrected by "
            + amount(meter, change)
            + ", which is "
            + rounded(deviations, 3)
            + " standard deviations, above "
            + rounded(threshold(), 3);
    return new Accusation(meter, deviations, evidence);
  }

  /** A value in per unit or radians, as text in a meter's own unit. */
  public String amount(int meter, double value) {
    Meter at = problem().meter(meter);
    return rounded(value * at.scale(problem().grid()), 4) + " " + at.unit().symbol();
  }
}
