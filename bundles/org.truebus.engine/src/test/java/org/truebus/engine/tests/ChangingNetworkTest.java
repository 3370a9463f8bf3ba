package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.ModelError;
import org.truebus.core.estimation.Problem;
import org.truebus.core.estimation.ScanFit;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;

/** Every estimator on a network that changes from one scan to the next. */
class ChangingNetworkTest {
  private static final int QUIET_SCANS = 12;

  /** The coupler is the last branch, and the first transformer's tap is off neutral. */
  private final Grid grid = Networks.withCouplers(Networks.transmission(20, 1), 4);

  private final Random random = new Random(13);

  /** What happens to the network, and how a scan reports it. */
  private record Switching(Grid after, List<Indication> reports) {}

  private static Indication status(int branch, boolean closed) {
    return Indication.ofBranch("s" + branch, Indication.Kind.STATUS, branch, closed ? 1 : 0);
  }

  private Switching opening(int... branches) {
    Grid after = grid;
    for (int k : branches) {
      after = after.withBranch(k, grid.branch(k).withStatus(false, false));
    }
    return new Switching(after, IntStream.of(branches).mapToObj(k -> status(k, false)).toList());
  }

  private Switching tripping(Equipment unit) {
    return new Switching(
        grid.withEquipment(grid.equipment(), other -> !other.equals(unit)),
        List.of(Indication.ofEquipment("unit", Indication.Kind.STATUS, unit.key(), 0)));
  }

  private List<Switching> switchings() {
    int[] all = IntStream.range(0, grid.branchCount()).toArray();
    int transformer =
        IntStream.of(all)
            .filter(k -> grid.branch(k).kind() == Branch.Kind.TRANSFORMER)
            .min()
            .orElseThrow();
    int position = grid.branch(transformer).tapChanger().position() + 1;
    return List.of(
        opening(1),
        opening(grid.branchCount() - 1),
        opening(
            IntStream.of(all)
                .filter(k -> area(grid.branch(k).from()) != area(grid.branch(k).to()))
                .toArray()),
        opening(
            IntStream.of(all)
                .filter(k -> grid.branch(k).from() == 19 || grid.branch(k).to() == 19)
                .toArray()),
        new Switching(
            grid.withBranch(transformer, grid.branch(transformer).withTapPosition(position)),
            List.of(
                Indication.ofBranch("tap", Indication.Kind.TAP_POSITION, transformer, position))),
        tripping(grid.shunts().get(0)),
        tripping(grid.loads().get(2)));
  }

  /** The section behind the coupler is bus 20, in the first area. */
  private static int area(int bus) {
    return bus / 10 % 2;
  }

  private Scan read(Metering metering) {
    return Metering.withNoise(metering.exact(), random);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wls",
        "lav",
        "line-flow",
        "tracking",
        "sequential",
        "kalman",
        "kalman process-noise=fixed",
        "tracking on-divergence=stop"
      })
  void aReportedSwitchingGivesTheResultOfAFreshRun(String choice) {
    String[] words = choice.split("[ =]");
    Settings settings = words.length > 1 ? Settings.of(words[1], words[2]) : Settings.DEFAULTS;
    Metering before = new Metering(grid).full();
    for (Switching switching : switchings()) {
      Pipeline series = Estimates.TRUEBUS.pipeline(grid, words[0]).settings(settings).build();
      IntStream.range(0, QUIET_SCANS).forEach(k -> series.estimate(read(before)));
      Metering after = new Metering(switching.after()).full();
      Scan scan = read(after);

      ScanResult result = series.estimate(scan.withIndications(switching.reports()));

      ScanResult fresh =
          Estimates.TRUEBUS.pipeline(switching.after(), words[0]).build().estimate(scan);
      assertThat(result.status()).as("%s", switching.reports()).isEqualTo(Status.SOLVED);
      assertThat(result.findings()).isEqualTo(fresh.findings());
      assertThat(result.badMeters()).isEmpty();
      for (int bus = 0; bus < grid.busCount(); bus++) {
        assertSame(result.buses().get(bus), fresh.buses().get(bus));
      }
      ScanResult next = series.estimate(read(after));
      assertThat(next.findings()).noneMatch(ScanFit::isRestart);
      assertThat(Estimates.voltageError(next, after.truth())).isLessThan(0.02);
    }
  }

  private static void assertSame(BusResult actual, BusResult expected) {
    assertThat(actual.state()).isEqualTo(expected.state());
    if (expected.state() == BusResult.State.ESTIMATED) {
      assertThat(actual.vm()).isCloseTo(expected.vm(), within(1e-6));
      assertThat(actual.va()).isCloseTo(expected.va(), within(1e-4));
      assertThat(actual.vmSigma()).isCloseTo(expected.vmSigma(), withinPercentage(1));
    }
  }

  private static Estimator.Session open(String estimator) {
    return Estimates.TRUEBUS.plugins().estimator(estimator).create().open(Settings.DEFAULTS);
  }

  private static Estimate next(Estimator.Session session, Problem problem) {
    Estimate estimate = session.estimate(problem, Cancellation.NEVER).withProblem(problem);
    assertThat(estimate.converged()).isTrue();
    session.accept(estimate);
    return estimate;
  }

  private Grid adjusted(double share) {
    return grid.withBranches(
        grid.branches().stream().map(branch -> adjusted(branch, share)).toList());
  }

  private Branch adjusted(Branch branch, double share) {
    PiSection pi = branch.section();
    return branch.withSection(
        pi.withImpedance(pi.r(), pi.x() * (1 + share * random.nextGaussian())));
  }

  /**
   * The last readings are all half a sigma high, which moves a state without memory twice as far.
   */
  @ParameterizedTest
  @ValueSource(strings = {"kalman", "sequential"})
  void aFilterKeepsItsMemoryWhileTheImpedancesAreRefined(String estimator) {
    Scan exact = new Metering(grid).full().exact();
    Estimator.Session filter = open(estimator);
    for (int scan = 0; scan < QUIET_SCANS; scan++) {
      assertThat(next(filter, Problem.of(adjusted(0.02), exact)).findings()).isEmpty();
    }
    Grid last = adjusted(0.02);
    Scan high = Metering.scaled(exact, meter -> meter.type() == MeterType.V, 1.001);

    double filtered = next(filter, Problem.of(last, high)).state().vm(0);

    double before = next(open("wls"), Problem.of(last, exact)).state().vm(0);
    double alone = next(open("wls"), Problem.of(last, high)).state().vm(0);
    assertThat(Math.abs(filtered - before)).isLessThan((alone - before) / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tracking", "sequential", "kalman"})
  void trialNetworksLeaveNoTrace(String estimator) {
    Metering metering = new Metering(grid).full();
    Estimator.Session calm = open(estimator);
    Estimator.Session tried = open(estimator);
    for (int scan = 0; scan < 5; scan++) {
      Scan readings = read(metering);
      tried.estimate(Problem.of(adjusted(0.02), readings), Cancellation.NEVER);
      for (Switching switching : switchings()) {
        tried.estimate(Problem.of(switching.after(), readings), Cancellation.NEVER);
      }

      Estimate estimate = next(tried, Problem.of(grid, readings));

      Estimate expected = next(calm, Problem.of(grid, readings));
      assertThat(estimate.state().distanceTo(expected.state())).isLessThan(1e-6);
      assertThat(estimate.variance(3)).isCloseTo(expected.variance(3), withinPercentage(0.1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lav", "tracking", "sequential", "kalman"})
  void anUncertainModelWidensTheSigmasAndLeavesTheState(String estimator) {
    Metering metering = new Metering(grid).full();
    Estimator.Session sure = open(estimator);
    Estimator.Session unsure = open(estimator);
    for (int scan = 0; scan < 3; scan++) {
      Problem problem = Problem.of(grid, read(metering));

      Estimate wide = next(unsure, problem.withModelError(new ModelError(0.05, grid.branches())));

      Estimate narrow = next(sure, problem);
      int angle = problem.topology().angleIndex(19);
      assertThat(wide.state().distanceTo(narrow.state())).isLessThan(1e-7);
      assertThat(wide.variance(angle)).isGreaterThan(1.5 * narrow.variance(angle));
    }
  }
}
