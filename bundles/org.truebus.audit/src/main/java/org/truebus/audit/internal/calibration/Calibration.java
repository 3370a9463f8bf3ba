package org.truebus.audit.internal.calibration;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.audit.internal.series.Periods;
import org.truebus.audit.internal.series.Recording;
import org.truebus.audit.internal.series.SpotChecks;
import org.truebus.audit.internal.series.Survey;
import org.truebus.core.diagnosis.Case;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.engine.run.Pipeline;
import org.truebus.study.Progress;

/**
 * Calibrates the meters and branches on all scans together. Each round fits every scan with the
 * tuning so far, and then takes a step in the sigmas, the faults and the ordinary errors.
 */
public final class Calibration {
  private static final int FEWEST_ROUNDS = 6;
  private static final int MOST_ROUNDS = 9;
  private static final int POLARITY_SCANS = 3;

  /** In standard deviations. */
  private static final double BEYOND_DOUBT = 5;

  /** By this round a true correction has taken effect. */
  private static final int SETTLED_ROUND = 4;

  /** A correction has failed if its meter is still grossly wrong in this share of the scans. */
  private static final double UNMENDED = 0.4;

  /** An ordinary error is mended if the readings remove this share of its variance. */
  private static final double DETERMINED = 0.2;

  /** No step takes an impedance below this share of its record. */
  private static final double LEAST_IMPEDANCE = 0.05;

  /** In the ordinary spread of its quantity: the prior of an error that is to stay as it is. */
  private static final double PINNED = 1e-4;

  private final Series series;
  private final Tuning tuning;
  private final Priors priors;
  private final Sigmas sigmas;
  private final BitSet dead = new BitSet();
  private final BitSet erratic = new BitSet();
  private final BitSet candidates = new BitSet();
  private final Map<Integer, Fault> faults = new TreeMap<>();
  private final Likelihood[] likelihoods;
  private final double[] deviations;
  private List<Conduct> conducts = List.of();
  private boolean settled = true;

  /**
   * A series, and all that is known of it beforehand.
   *
   * @param preparers each applies the statuses, taps and zero injections to the scans of one pass
   */
  public record Series(
      Recording recording, SpotChecks checks, Survey survey, Function<Grid, Pipeline> preparers) {}

  private Calibration(Series series, Grid grid) {
    this.series = series;
    tuning = new Tuning(grid, series.recording().meters(), series.survey()::sigma);
    IntStream.range(0, tuning.size()).filter(tuning::exists).forEach(candidates::set);
    priors = new Priors(tuning);
    sigmas = new Sigmas(tuning);
    likelihoods = new Likelihood[tuning.size()];
    Arrays.fill(likelihoods, new Likelihood(0, 0));
    deviations = new double[tuning.size()];
    Arrays.fill(deviations, Double.NaN);
  }

  public static Calibration of(Series series, Grid grid, Progress progress) throws IOException {
    Calibration calibration = new Calibration(series, grid);
    calibration.turnReversedGroups(progress);
    int round = 1;
    while (calibration.round(round, progress)) {
      round++;
    }
    Pass last = calibration.pass("Checking the calibration", progress);
    calibration.sigmas.step(last::scatter);
    calibration.sigmas.settle();
    calibration.conducts = last.conducts;
    return calibration;
  }

  /** Returns whether another round is needed. */
  private boolean round(int round, Progress progress) throws IOException {
    Pass pass = pass("Calibrating, round " + round, progress);
    progress.report(Double.NaN, "Searching for faults, round " + round);
    sigmas.step(pass::scatter);
    if (round >= SETTLED_ROUND && round < MOST_ROUNDS && retractUnmended(pass)) {
      return true;
    }
    Optional<JointFit> equations = pass.equations();
    if (equations.isEmpty()) {
      return false;
    }
    Optional<double[]> determined = search(equations.get(), round);
    determined.ifPresent(variances -> settle(equations.get(), variances));
    return determined.isEmpty();
  }

  /**
   * Takes back the corrections that are no cure: of a meter that is still often wrong, and whose
   * fault must come and go; and of one that reads nothing at all.
   */
  private boolean retractUnmended(Pass pass) {
    BitSet before = (BitSet) priors.faults.clone();
    for (int i = 0; i < pass.conducts.size(); i++) {
      Conduct conduct = pass.conducts.get(i);
      int gain = tuning.index(Quantity.GAIN, i);
      boolean corrected = priors.faults.get(gain) || priors.faults.get(gain + 1);
      boolean unmended = corrected && conduct.upsets() > UNMENDED * conduct.checked();
      dead.set(i, conduct.readsNothing() && (unmended || !priors.faults.get(gain)));
      // A multiplier of zero fits any reading of a quantity that is zero.
      boolean vanishes =
          priors.faults.get(gain)
              && Math.abs(tuning.multiplier(i)) < BEYOND_DOUBT * likelihoods[gain].sigma();
      if (unmended || vanishes) {
        erratic.set(i, unmended);
        candidates.clear(gain, gain + (unmended ? 2 : 1));
      }
      if (unmended || vanishes || dead.get(i)) {
        forget(i);
      }
    }
    return !before.equals(priors.faults);
  }

  private void forget(int meter) {
    int gain = tuning.index(Quantity.GAIN, meter);
    priors.faults.clear(gain, gain + 2);
    Arrays.fill(tuning.errors, gain, gain + 2, 0);
  }

  private void turnReversedGroups(Progress progress) throws IOException {
    Periods periods = series.survey().periods();
    Set<Integer> sampled =
        IntStream.range(0, periods.count())
            .map(periods::centre)
            .limit(POLARITY_SCANS)
            .boxed()
            .collect(Collectors.toSet());
    Polarities polarities = new Polarities(progress);
    replay(
        "Trying polarities",
        progress,
        sampled::contains,
        (number, scan, tuned, held) -> polarities.add(tuned, held));
    polarities.reversed().stream()
        .map(meter -> tuning.index(Quantity.GAIN, meter))
        .forEach(
            gain -> {
              tuning.errors[gain] = Priors.REVERSED;
              priors.faults.set(gain);
            });
  }

  private Pass pass(String label, Progress progress) throws IOException {
    Pass pass = new Pass(tuning, series.survey(), erratic);
    RobustFitter fitter = new RobustFitter(progress);
    replay(
        label,
        progress,
        number -> !series.survey().isCopy(number),
        (number, scan, tuned, held) ->
            fitter.fit(tuned, held).ifPresent(fit -> pass.add(number, scan, fit, held)));
    return pass;
  }

  /** Takes a scan as given and as tuned, and the meters that stand still in it. */
  @FunctionalInterface
  private interface Visitor {
    void visit(int number, Scan scan, Case tuned, BitSet held);
  }

  private void replay(String label, Progress progress, IntPredicate wanted, Visitor visitor)
      throws IOException {
    Pipeline preparer = series.preparers().apply(tuning.grid());
    series
        .recording()
        .replay(
            label,
            progress,
            (number, scan) -> {
              Case prepared = preparer.prepare(tuning.apply(scan));
              if (wanted.test(number)) {
                BitSet held = series.survey().holds().at(number);
                held.or(dead);
                visitor.visit(
                    number,
                    scan,
                    prepared.with(series.checks().withoutDoubted(number, prepared.scan())),
                    held);
              }
            });
  }

  /** Takes a step. After the last one, returns priors that pin all that is not determined. */
  private Optional<double[]> search(JointFit equations, int round) {
    Posterior posterior = equations.solve(new double[tuning.size()], priors.variances());
    FaultSearch search = new FaultSearch(priors, posterior, candidates);
    boolean changed = search.run();
    settled = !changed;
    Arrays.setAll(likelihoods, posterior::likelihood);
    if (round < FEWEST_ROUNDS || changed && round < MOST_ROUNDS) {
      priors.learn(posterior);
      adopt(posterior);
      return Optional.empty();
    }
    priors.faults.stream().forEach(j -> faults.put(j, search.describe(j)));
    priors.learn(posterior);
    Arrays.setAll(deviations, j -> Math.sqrt(posterior.variance(j)));
    return Optional.of(
        IntStream.range(0, tuning.size())
            .mapToDouble(j -> isDetermined(j, posterior) ? posterior.prior(j) : 0)
            .toArray());
  }

  private boolean isDetermined(int j, Posterior posterior) {
    if (faults.containsKey(j)) {
      return !isPlainReversal(j);
    }
    return priors.spread(tuning.quantity(j)) > 0
        && posterior.variance(j) < (1 - DETERMINED) * posterior.prior(j)
        && Math.abs(posterior.mean(j)) > deviations[j];
  }

  private boolean isPlainReversal(int j) {
    return tuning.quantity(j) == Quantity.GAIN
        && faults.containsKey(j)
        && faults.get(j).isReversal();
  }

  /** Fits what is determined once more, so that it suits the rest as that is on record. */
  private void settle(JointFit equations, double[] variances) {
    double[] means =
        IntStream.range(0, variances.length)
            .mapToDouble(j -> isPlainReversal(j) ? Priors.REVERSED : 0)
            .toArray();
    int[] pinned = IntStream.range(0, variances.length).filter(j -> variances[j] == 0).toArray();
    Arrays.stream(pinned)
        .forEach(j -> variances[j] = Math.pow(PINNED * tuning.quantity(j).usualSpread, 2));
    Posterior posterior = equations.solve(means, variances);
    Arrays.setAll(tuning.errors, j -> bounded(j, posterior.mean(j)));
    Arrays.stream(pinned).forEach(j -> tuning.errors[j] = means[j]);
  }

  private void adopt(Posterior posterior) {
    Arrays.setAll(tuning.errors, j -> tuning.exists(j) ? bounded(j, posterior.mean(j)) : 0);
  }

  private double bounded(int j, double error) {
    return switch (tuning.quantity(j)) {
      case GAIN, OFFSET -> error;
      case TAP -> Math.max(-0.3, Math.min(0.3, error));
      case RESISTANCE, REACTANCE, CHARGING -> Math.max(LEAST_IMPEDANCE - 1, error);
    };
  }

  /** Whether the last round left the faults as they were. */
  public boolean isSettled() {
    return settled;
  }

  /** All that the readings determine. */
  public Tuning tuning() {
    return tuning;
  }

  public Collection<Fault> faults() {
    return Collections.unmodifiableCollection(faults.values());
  }

  public Optional<Fault> fault(Quantity quantity, int element) {
    return Optional.ofNullable(faults.get(tuning.index(quantity, element)));
  }

  /** What the readings alone say of an error. */
  public Likelihood likelihood(Quantity quantity, int element) {
    return likelihoods[tuning.index(quantity, element)];
  }

  /** The standard deviation of an error, given the readings and its prior. */
  public double deviation(Quantity quantity, int element) {
    return deviations[tuning.index(quantity, element)];
  }

  /** The spread of a quantity's ordinary errors; 0 if the readings show none. */
  public double spread(Quantity quantity) {
    return priors.spread(quantity);
  }

  public Conduct conduct(int meter) {
    return conducts.get(meter);
  }

  /** Whether a meter's readings bear no relation to its quantity. */
  public boolean isDead(int meter) {
    return dead.get(meter);
  }

  /** How many times as noisy a meter is as its sigma says, beyond what is typical of all. */
  public double noise(int meter) {
    return tuning.sigmaFactor(meter) / Math.max(1, sigmas.typical());
  }

  /** The standard deviation of the logarithm of that. */
  public double noiseUncertainty(int meter) {
    return sigmas.uncertainty(meter);
  }
}
