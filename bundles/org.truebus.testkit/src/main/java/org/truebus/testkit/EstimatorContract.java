package org.truebus.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Observability;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Angles;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.testkit.internal.Expect;
import org.truebus.testkit.internal.Sample;
import org.truebus.testkit.internal.SampleGrids;
import org.truebus.testkit.internal.Series;
import org.truebus.testkit.internal.Shuffle;

/** The rules that every {@link Estimator} keeps, tried on small networks that are built in. */
public final class EstimatorContract {
  /** Voltages that differ by less, in pu and radians, are the same. */
  private static final double SAME = 1e-5;

  /** Five times the sigma of a sample's voltmeter. */
  private static final double WITHIN_NOISE = 0.02;

  private static final int SCANS = 20;
  private static final int SCANS_TO_CATCH_UP = 100;

  private final Estimator estimator;
  private final Settings settings;
  private final Sample mesh;
  private final Sample switched;

  private EstimatorContract(Estimator estimator, Settings settings) {
    this.estimator = estimator;
    this.settings = settings;
    mesh = withPhasors(SampleGrids.mesh());
    switched = withPhasors(SampleGrids.switched());
  }

  /** The checks of an estimator with its default options. */
  public static List<Check> checks(Estimator estimator) {
    return checks(estimator, Settings.DEFAULTS);
  }

  /** The checks of an estimator with the given options. */
  public static List<Check> checks(Estimator estimator, Settings settings) {
    EstimatorContract it = new EstimatorContract(estimator, settings);
    return List.of(
        new Check("it declares its options and meter types", it::declares),
        new Check("noise-free readings lead to the true state", () -> it.findsTruth(it.mesh)),
        new Check("so they do with switches and islands", () -> it.findsTruth(it.switched)),
        new Check("noisy readings lead near the true state", it::withstandsNoise),
        new Check("it follows a state that changes", it::follows),
        new Check("meters may come and go", it::outlastsMeters),
        new Check("too few readings give what they determine", it::makesDo),
        new Check("the constraints that it uses are met, or refused", it::meetsConstraints),
        new Check("a meter that is set aside has no say", it::ignoresMetersSetAside),
        new Check("the order of elements does not matter", it::ignoresOrder),
        new Check("its inputs are not changed", it::leavesInputs),
        new Check("only an accepted estimate is remembered", it::forgetsTrials),
        new Check("cancelling stops it, and does no harm", it::cancels));
  }

  /** Every type of meter is present, so that any estimator finds enough of its own. */
  private Sample withPhasors(Grid grid) {
    List<Meter> meters = new ArrayList<>(Sample.fullMetering(grid));
    for (int bus = 0; bus < grid.busCount(); bus++) {
      meters.add(Sample.meter(grid, MeterType.VA, bus, Meter.AT_BUS));
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      meters.add(Sample.meter(grid, MeterType.I, grid.branch(k).from(), k));
      meters.add(Sample.meter(grid, MeterType.IA, grid.branch(k).from(), k));
    }
    return Sample.of(underItsModel(Sample.of(grid).truth()), meters);
  }

  /** A DC network has the angles of the load flow, at 1 pu. */
  private State underItsModel(State ac) {
    FlowModel model = estimator.flowModel(settings);
    return model.isDc() ? State.of(ac.topology().under(model), bus -> 1, ac::va) : ac;
  }

  private Series series() {
    return new Series(estimator, settings);
  }

  private void declares() {
    Expect.that(!estimator.meterTypes().isEmpty(), "it declares no meter type");
    Set<String> keys = new HashSet<>();
    for (Option<?> option : estimator.options()) {
      Expect.that(keys.add(option.key()), "it declares option " + option.key() + " twice");
      Expect.that(!option.description().isBlank(), "option " + option.key() + " is not described");
      Settings.DEFAULTS.get(option);
    }
  }

  private void findsTruth(Sample sample) {
    Estimate estimate = series().next(sample);
    Expect.that(estimate.problem().observability().isComplete(), "it selected too few meters");
    expectNear(sample.truth(), estimate, SAME);
    expectNear(sample.truth(), series().next(sample.losing(m -> m.type().isAngle())), SAME);
  }

  private void withstandsNoise() {
    Series series = series();
    for (int scan = 0; scan < SCANS; scan++) {
      expectNear(switched.truth(), series.next(switched.noisy(scan)), WITHIN_NOISE);
    }
  }

  private void follows() {
    Series series = series();
    Estimate estimate = series.next(mesh);
    Sample later = withPhasors(SampleGrids.loaded(mesh.grid(), 1.3));
    for (int scan = 0; scan < SCANS_TO_CATCH_UP; scan++) {
      estimate = series.next(later);
    }
    // A filter may lag, but it must end nearer to the new state than to the old.
    expectNear(later.truth(), estimate, later.truth().distanceTo(mesh.truth()) / 2);
  }

  private void outlastsMeters() {
    Series series = series();
    Random random = new Random(1);
    for (int scan = 0; scan < SCANS; scan++) {
      List<Meter> present =
          switched.scan().meters().stream().filter(m -> random.nextInt(10) > 0).toList();
      Sample sample = Sample.of(switched.truth(), present).losing(m -> random.nextInt(10) == 0);
      expectNear(switched.truth(), series.next(sample), SAME);
    }
  }

  private void makesDo() {
    int spur = mesh.grid().branchCount() - 1;
    int stem = mesh.grid().branch(spur).farBus(SampleGrids.SPUR_BUS);
    List<Predicate<Meter>> losses =
        List.of(
            m ->
                m.bus() == SampleGrids.SPUR_BUS
                    || m.branch() == spur
                    || m.isInjection() && m.bus() == stem,
            m -> m.type().isAngle() || m.isInjection() || m.branch() == spur,
            m -> m.type() != MeterType.V,
            m -> m.type().isVoltage(),
            m -> m.bus() != stem,
            m -> true,
            m -> false);
    Series series = series();
    for (Predicate<Meter> lost : losses) {
      expectNear(mesh.truth(), series().next(mesh.losing(lost)), SAME);
      expectNear(mesh.truth(), series.next(mesh.losing(lost)), SAME);
    }
  }

  private void meetsConstraints() {
    Predicate<Meter> exact =
        m -> m.type().isPower() && m.bus() == SampleGrids.EMPTY_BUS && m.isInjection();
    Series series = series();
    try {
      for (int scan = 0; scan < SCANS; scan++) {
        Estimate estimate = series.next(mesh.holding(exact).noisy(scan));
        Problem problem = estimate.problem();
        double[] residuals = problem.residualsAt(estimate.state());
        problem
            .metersInUse()
            .filter(problem::isExact)
            .forEach(i -> Expect.atMost(SAME, Math.abs(residuals[i]), "the miss of a constraint"));
      }
    } catch (RefusalException e) {
      Expect.that(!e.getMessage().isBlank(), "it refused a constraint without a reason");
    }
  }

  private void ignoresMetersSetAside() {
    Series series = series();
    Problem clean = series.next(mesh).problem();
    int meter =
        clean.metersInUse().filter(clean::staysObservableWithout).reduce((a, b) -> b).orElse(-1);
    if (meter >= 0) {
      Problem problem = clean.withScan(mesh.withError(meter, 100).scan()).without(meter);
      expectNear(mesh.truth(), series.next(problem), SAME);
      expectNear(mesh.truth(), series().next(problem), SAME);
    }
  }

  private void ignoresOrder() {
    Shuffle shuffle = new Shuffle(switched.grid());
    boolean metersToo = !estimator.dependsOnMeterOrder(settings);
    Series listed = series();
    Series shuffled = series();
    for (int scan = 0; scan < 3; scan++) {
      Sample sample = switched.noisy(scan);
      State expected = shuffle.of(listed.next(sample).state());
      expectNear(expected, shuffled.next(shuffle.of(sample, metersToo)), SAME);
    }
  }

  private void leavesInputs() {
    Series series = series();
    Sample sample = mesh.noisy(1);
    Problem problem = series.problem(sample);
    double[] residuals = problem.residualsAt(mesh.truth());
    double objective = problem.objective(mesh.truth());
    State first = series.next(problem).state();
    double[] vector = first.vector();
    series.next(mesh.noisy(2));
    Expect.that(
        Arrays.equals(residuals, problem.residualsAt(mesh.truth()))
            && objective == problem.objective(mesh.truth()),
        "it changed the readings, their sigmas or the meters in use");
    Expect.that(Arrays.equals(vector, first.vector()), "it changed a state that it had returned");
  }

  private void forgetsTrials() {
    expectNoTrace(
        (series, problem) -> {
          for (int meter : problem.metersInUse().filter(i -> i % 16 == 0).toArray()) {
            Scan wild = problem.scan().withValue(meter, 1000 * problem.value(meter));
            series.trial(problem.withScan(wild), Cancellation.NEVER);
          }
        });
  }

  private void cancels() {
    expectNoTrace(
        (series, problem) -> {
          try {
            series.trial(problem, () -> true);
          } catch (CancellationException e) {
            return;
          }
          throw new AssertionError("it went on, although it was cancelled");
        });
  }

  /** A series that is disturbed before each scan must go as one that is left alone. */
  private void expectNoTrace(BiConsumer<Series, Problem> disturbance) {
    Series calm = series();
    Series disturbed = series();
    for (int scan = 0; scan < 3; scan++) {
      Problem problem = disturbed.problem(mesh.noisy(scan));
      disturbance.accept(disturbed, problem);
      expectNear(calm.next(mesh.noisy(scan)).state(), disturbed.next(problem), SAME);
    }
  }

  /** Compares whatever the meters in use determine. */
  private static void expectNear(State expected, Estimate estimate, double tolerance) {
    Observability seen = estimate.problem().observability();
    Grid grid = estimate.problem().grid();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      String where = " at bus " + grid.bus(bus).id();
      if (seen.knowsMagnitude(bus)) {
        double error = Math.abs(estimate.state().vm(bus) - expected.vm(bus));
        Expect.atMost(tolerance, error, "the error of the magnitude" + where);
      }
      if (seen.knowsAngle(bus)) {
        double error = Math.abs(Angles.wrap(estimate.state().va(bus) - expected.va(bus)));
        Expect.atMost(tolerance, error, "the error of the angle" + where);
      }
    }
  }
}
