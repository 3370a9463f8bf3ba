package org.truebus.testkit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.testkit.internal.Expect;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.SchemeRun;

/**
 * The rules that every bad-data scheme keeps, tried on small made-up networks. Errors are planted
 * only on meters that the scheme says it {@linkplain BadDataScheme#canName can name}.
 */
public final class SchemeContract {
  private static final double GROSS = 30;
  private static final int CLEAN_SCANS = 20;
  private static final int MOST_ESTIMATES = 20_000;

  /** A meter counts as redundant if this share of its error shows in its own residual. */
  private static final double REDUNDANT = 0.25;

  /** The correlation of two residuals above which no scheme is asked to choose. */
  private static final double TWINS = 0.9;

  private final BadDataScheme scheme;
  private final Settings settings;
  private final Sample mesh = Sample.of(SampleGrids.mesh());

  private SchemeContract(BadDataScheme scheme, Settings settings) {
    this.scheme = scheme;
    this.settings = settings;
  }

  /** The checks of a scheme with its default options. */
  public static List<Check> checks(BadDataScheme scheme) {
    return checks(scheme, Settings.DEFAULTS);
  }

  /** The checks of a scheme with the given options. */
  public static List<Check> checks(BadDataScheme scheme, Settings settings) {
    return new SchemeContract(scheme, settings).all();
  }

  private List<Check> all() {
    return List.of(
        new Check("its options are described, and have valid defaults", this::declaresOptions),
        new Check("clean readings are left alone", this::leavesCleanReadings),
        new Check(
            "a 30-sigma error is named, and is gone from the estimate", () -> namesEachError(mesh)),
        new Check(
            "so it is among switches and islands",
            () -> namesEachError(Sample.of(SampleGrids.switched()))),
        new Check("so it is among ammeters and phasors", () -> namesEachError(withPhasors())),
        new Check("so it is among exact and lost readings", () -> namesEachError(withGaps())),
        new Check("a critical meter is kept", this::keepsCriticalMeter),
        new Check("of two meters that only check each other, one stays", this::keepsOneOfPair),
        new Check("it ends, with the state observable, when half is wrong", this::survivesChaos),
        new Check("an estimator that diverges does not spoil it", this::survivesDivergence),
        new Check("the same scan gets the same verdict", this::repeatsItself));
  }

  private void declaresOptions() {
    Set<String> keys = new HashSet<>();
    for (Option<?> option : scheme.options()) {
      Expect.that(keys.add(option.key()), "option " + option.key() + " is declared twice");
      Expect.that(!option.description().isBlank(), "option " + option.key() + " is not described");
      option.parse(option.defaultText());
    }
  }

  private void leavesCleanReadings() {
    BadDataScheme.Session session = scheme.open(settings);
    SchemeRun.of(session, mesh).expectUntouched();
    cleanScans(mesh)
        .limit(CLEAN_SCANS)
        .forEach(sample -> SchemeRun.of(session, sample).expectUntouched());
  }

  /** The rare scans in which noise passes for bad data are skipped. */
  private static Stream<Sample> cleanScans(Sample exact) {
    return LongStream.iterate(1, seed -> seed + 1)
        .mapToObj(exact::noisy)
        .filter(SchemeRun::looksClean);
  }

  private void namesEachError(Sample exact) {
    Sample clean = cleanScans(exact).findFirst().orElseThrow();
    BadDataScheme.Session session = scheme.open(settings);
    if (!scheme.doubtsReadings()) {
      SchemeRun.of(session, clean.withError(0, GROSS)).expectUntouched();
      return;
    }
    for (int meter : nameable(clean)) {
      double error = meter % 2 == 0 ? GROSS : -GROSS;
      // A magnitude cannot be negative.
      boolean isAmmeter = clean.scan().meter(meter).type() == MeterType.I;
      SchemeRun.of(session, clean.withError(meter, isAmmeter ? GROSS : error))
          .expectCleanedOf(meter);
    }
  }

  private int[] nameable(Sample sample) {
    Problem problem = Problem.of(sample.grid(), sample.scan());
    Residuals residuals = Residuals.of(problem, sample.truth());
    return problem
        .metersInUse()
        .filter(i -> scheme.canName(problem.meter(i)) && !problem.isExact(i))
        .filter(i -> residuals.redundancy(i) > REDUNDANT && !hasTwin(residuals, i))
        .toArray();
  }

  /** Whether another meter's residual follows this one's too closely to tell their errors apart. */
  private static boolean hasTwin(Residuals residuals, int meter) {
    double own = residuals.variance(meter);
    return residuals
        .problem()
        .metersInUse()
        .filter(i -> i != meter && !Double.isNaN(residuals.normalized(i)))
        .anyMatch(
            i ->
                Math.abs(residuals.estimateCovariance(meter, i))
                    > TWINS * Math.sqrt(own * residuals.variance(i)));
  }

  private Sample withPhasors() {
    Grid grid = mesh.grid();
    List<Meter> meters = new ArrayList<>(mesh.scan().meters());
    for (int branch : new int[] {0, 2, 5, 9}) {
      int bus = grid.branch(branch).from();
      meters.add(Sample.meter(grid, MeterType.VA, bus, Meter.AT_BUS));
      meters.add(Sample.meter(grid, MeterType.I, bus, branch));
      meters.add(Sample.meter(grid, MeterType.IA, bus, branch));
    }
    return Sample.of(mesh.truth(), meters);
  }

  private Sample withGaps() {
    return mesh.holding(meter -> meter.isInjection() && meter.bus() == SampleGrids.EMPTY_BUS)
        .losing(meter -> meter.branch() == 0 || meter.bus() == 1 && !meter.isFlow());
  }

  private void keepsCriticalMeter() {
    Sample sample = spurSeenBy(Meter::isInjection);
    int meter = spurInjection(sample);
    SchemeRun.of(scheme.open(settings), sample.withError(meter, GROSS)).expectUntouched();
  }

  private void keepsOneOfPair() {
    Sample sample = spurSeenBy(meter -> meter.type().isPower());
    int meter = spurInjection(sample);
    SchemeRun.of(scheme.open(settings), sample.withError(meter, GROSS)).expectSound();
  }

  /** The mesh, with nothing to tell of the spur's bus but some of the meters at that bus. */
  private Sample spurSeenBy(Predicate<Meter> kept) {
    int spur = SampleGrids.SPUR_BUS;
    int line = mesh.truth().topology().branchAt(spur, 0);
    int root = mesh.grid().branch(line).farBus(spur);
    return mesh.losing(
        meter ->
            meter.bus() == spur
                ? !kept.test(meter)
                : meter.bus() == root && (meter.isInjection() || meter.branch() == line));
  }

  private static int spurInjection(Sample sample) {
    Meter meter = Sample.meter(sample.grid(), MeterType.P, SampleGrids.SPUR_BUS, Meter.AT_BUS);
    return sample.scan().meters().indexOf(meter);
  }

  private void survivesChaos() {
    LeastSquares solver = new LeastSquares();
    AtomicInteger estimates = new AtomicInteger();
    Estimator.Session counted =
        (problem, cancellation) -> {
          Expect.atMost(MOST_ESTIMATES, estimates.incrementAndGet(), "the number of estimates");
          return solver.solve(problem, cancellation);
        };
    SchemeRun.of(scheme.open(settings), corrupted(2), counted).expectSound();
  }

  private void survivesDivergence() {
    Estimator.Session failing =
        (problem, cancellation) -> Estimate.diverged(problem, problem.flatStart(), 1, "it failed");
    SchemeRun.of(scheme.open(settings), corrupted(15), failing).expectSound();
  }

  private void repeatsItself() {
    Sample sample = corrupted(15);
    List<BadMeter> once = SchemeRun.of(scheme.open(settings), sample).verdict().badMeters();
    List<BadMeter> again = SchemeRun.of(scheme.open(settings), sample).verdict().badMeters();
    Expect.that(once.equals(again), "it found " + once + ", and then " + again);
  }

  /** The mesh with a gross error on one meter in so many. */
  private Sample corrupted(int spacing) {
    Random random = new Random(spacing);
    Sample sample = mesh.noisy(spacing);
    for (int meter = 1; meter < sample.scan().size(); meter += spacing) {
      sample = sample.withError(meter, random.nextBoolean() ? GROSS : -GROSS);
    }
    return sample;
  }
}
