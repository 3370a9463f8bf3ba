package org.truebus.acceptance.contingency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.contingency.Advice;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Violation.Kind;

/** Seeded trials, in which the true network's outages are solved beside the estimate's. */
class ProbabilityTest {
  private static final TrueBus TRUEBUS = new TrueBus();
  private static final int TRIALS = 300;

  private final Grid grid = Networks.transmission(20, 5);
  private final Random random = new Random(17);

  /** A value that an outage moves far: the loading of a branch, or the voltage of a bus. */
  private record Watched(List<String> actions, Outage outage, Kind kind, String element) {
    Breach in(Security security) {
      Security after = actions.isEmpty() ? security : security.after(actions).orElseThrow();
      Contingency result = after.check(outage);
      return Stream.concat(result.violations().stream(), result.possible().stream())
          .filter(each -> each.limit().kind() == kind && each.limit().element().equals(element))
          .findFirst()
          .orElseThrow();
    }
  }

  /** With limits that everything breaks, so that each value is reported. */
  private static Grid tight(Grid grid, Predicate<String> branches, Predicate<String> buses) {
    return grid.withBranches(
            grid.branches().stream().map(b -> rated(b, branches.test(b.id()) ? 0.01 : 0)).toList())
        .withBuses(
            grid.buses().stream().map(b -> limited(b, buses.test(b.id()) ? 1.5 : 0)).toList());
  }

  private static Branch rated(Branch b, double rating) {
    return new Branch(
        b.id(),
        "",
        "",
        b.kind(),
        b.from(),
        b.to(),
        b.section(),
        b.ratio(),
        b.shift(),
        true,
        true,
        rating);
  }

  private static Bus limited(Bus b, double least) {
    return new Bus(b.id(), "", b.baseKv(), b.role(), true, b.vm(), b.va(), least, 2, "");
  }

  private static Security solved(Grid grid) {
    return Security.of(Snapshot.of(grid), Rules.DEFAULTS);
  }

  private static ScanResult estimate(Grid grid, Scan scan, double modelError) {
    return TRUEBUS
        .pipeline(grid, "wls", "none")
        .modelErrors(false)
        .modelError(modelError)
        .build()
        .estimate(scan);
  }

  private static Security estimated(Grid grid, Scan scan, double modelError) {
    return Security.of(Snapshot.of(estimate(grid, scan, modelError)), Rules.DEFAULTS);
  }

  private Watched mostMoved(List<String> actions, Kind kind, String... elements) {
    Security now = solved(tight(grid, id -> true, id -> true));
    Outage outage = Outage.of(elements);
    Breach worst =
        now.check(outage).violations().stream()
            .filter(each -> each.limit().kind() == kind)
            .max((a, b) -> Double.compare(a.severity(), b.severity()))
            .orElseThrow();
    return new Watched(actions, outage, kind, worst.limit().element());
  }

  private List<Watched> watched() {
    String[] aroundBus11 =
        grid.branches().stream()
            .filter(b -> b.from() == 10 || b.to() == 10)
            .map(b -> "branch:" + b.id())
            .toArray(String[]::new);
    return List.of(
        mostMoved(List.of(), Kind.OVERLOAD, "branch:4"),
        mostMoved(List.of(), Kind.VOLTAGE, "branch:3", "shunt:1"),
        mostMoved(List.of(), Kind.OVERLOAD, "generator:8"),
        mostMoved(List.of(), Kind.OVERLOAD, "generator:4"),
        mostMoved(List.of(), Kind.OVERLOAD, aroundBus11),
        mostMoved(List.of("scale load 1.3"), Kind.OVERLOAD, "branch:6"));
  }

  private Grid perturbed(Grid model, double percent) {
    List<Branch> branches = new ArrayList<>();
    for (Branch branch : model.branches()) {
      PiSection pi = branch.section();
      double[] factors =
          random.doubles(3).map(any -> 1 + percent / 100 * random.nextGaussian()).toArray();
      branches.add(
          branch.withSection(
              PiSection.of(pi.r() * factors[0], pi.x() * factors[1], 2 * pi.bTo() * factors[2])));
    }
    return model.withBranches(branches);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3})
  void violationsAreTrueAsOftenAsTheirProbabilitiesSay(double modelError) {
    List<Watched> all = watched();
    Grid model = tight(grid, id -> has(all, Kind.OVERLOAD, id), id -> has(all, Kind.VOLTAGE, id));
    double[] squares = new double[all.size()];
    double[][] bins = new double[5][3];
    for (int trial = 0; trial < TRIALS; trial++) {
      Grid real = perturbed(model, modelError);
      Security truth = solved(real);
      Security found =
          estimated(
              model, Metering.withNoise(new Metering(real).full().exact(), random), modelError);
      for (int k = 0; k < all.size(); k++) {
        Breach value = all.get(k).in(found);
        double error = value.value() - all.get(k).in(truth).value();
        squares[k] += Math.pow(error / value.sigma(), 2);
        count(value, error, bins);
      }
    }

    // The mean of 300 such squares has a sigma of 0.08, and its root one of 0.04.
    for (int k = 0; k < all.size(); k++) {
      assertThat(Math.sqrt(squares[k] / TRIALS)).as("%s", all.get(k)).isCloseTo(1, within(0.13));
    }
    for (double[] bin : bins) {
      assertThat(bin[2] / bin[0]).isCloseTo(bin[1] / bin[0], within(0.06));
    }
  }

  private static boolean has(List<Watched> all, Kind kind, String id) {
    return all.stream().anyMatch(each -> each.kind() == kind && each.element().equals(id));
  }

  /** Moves the estimate to near its limit, with the truth in step, and tallies by probability. */
  private void count(Breach found, double error, double[][] bins) {
    double value = found.limit().bound() + found.sigma() * (3 * random.nextDouble() - 1.5);
    double probability =
        new Breach(found.limit(), value, value, found.sigma(), found.advice()).probability();
    double[] bin = bins[(int) (probability * bins.length)];
    bin[0]++;
    bin[1] += probability;
    bin[2] += found.limit().excess(value - error) > 0 ? 1 : 0;
  }

  /** With a rating that the outage takes to a share of itself. */
  private Grid ratedAt(Watched watched, double share) {
    Grid model = tight(grid, watched.element()::equals, id -> false);
    int k = Integer.parseInt(watched.element()) - 1;
    double flow = watched.in(solved(model)).value() / 100 * 0.01;
    return model.withBranch(k, rated(model.branch(k), flow / share));
  }

  @Test
  void theAdvisedMeterNarrowsTheValueAsPromisedAndNoOtherDoesMore() {
    Watched watched = watched().get(0);
    Grid model = ratedAt(watched, 0.999);
    Snapshot now = Snapshot.of(estimate(model, new Metering(model).full().exact(), 0));
    Breach doubtful = watched.in(Security.of(now, Rules.DEFAULTS));
    Advice advice = doubtful.advice().orElseThrow();
    assertThat(doubtful.isViolation()).isFalse();
    assertThat(doubtful.probability()).isBetween(0.05, 0.5);

    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < model.branchCount(); k++) {
      for (int bus : new int[] {model.branch(k).from(), model.branch(k).to()}) {
        List<Snapshot.Reading> more = new ArrayList<>(now.readings());
        more.add(
            new Snapshot.Reading(
                Meter.of("new", MeterType.P, bus, k), advice.meterSigma() / 100, true));
        double sigma =
            watched
                .in(
                    Security.of(
                        new Snapshot(now.grid(), more, 0, now.strayLoads()), Rules.DEFAULTS))
                .sigma();
        least = Math.min(least, sigma);
        if (model.branch(k).id().equals(advice.branch())
            && model.bus(bus).id().equals(advice.bus())) {
          assertThat(sigma).isCloseTo(advice.sigmaAfter(), withinPercentage(1e-4));
        }
      }
    }
    assertThat(advice.type()).isEqualTo(MeterType.P);
    assertThat(advice.sigmaAfter()).isCloseTo(least, withinPercentage(1e-4));
  }

  @Test
  void withNoOutageTheProbabilityIsTheEstimatesOwn() {
    Scan scan = Metering.withNoise(new Metering(grid).full().exact(), random);
    double flow = estimate(grid, scan, 2).branches().get(3).pFrom() / 100;
    Grid model = grid.withBranch(3, rated(grid.branch(3), Math.abs(flow)));
    Grid near =
        model.withBranch(
            3,
            rated(
                model.branch(3),
                Math.abs(flow) * estimate(model, scan, 2).violations().get(0).value() / 100.5));
    ScanResult result = estimate(near, scan, 2);

    Breach ours = Security.of(Snapshot.of(result), Rules.DEFAULTS).violations().get(0);
    assertThat(ours.probability()).isBetween(0.55, 0.95);
    assertThat(ours.probability())
        .isCloseTo(result.violations().get(0).probability(), within(0.005));
  }

  @Test
  void whatTheScheduleFilledInIsFarLessSure() {
    Watched watched = watched().get(0);
    Grid model = tight(grid, watched.element()::equals, id -> false);
    Scan whole = new Metering(model).full().exact();
    // Nothing reads the first area, where the outage is.
    Scan half = Metering.scaled(whole, meter -> meter.bus() < 10, Double.NaN);
    assertThat(estimate(model, half, 0).status()).isEqualTo(Status.PARTIAL);

    Breach seen = watched.in(estimated(model, whole, 0));
    Breach filled = watched.in(estimated(model, half, 0));
    assertThat(filled.sigma()).isBetween(5 * seen.sigma(), seen.value());
    assertThat(filled.value()).isCloseTo(seen.value(), within(2 * filled.sigma()));
  }

  @Test
  void noiseAtAnEmptyBusIsNoLoadToBeLost() {
    List<Bus> buses = new ArrayList<>(grid.buses());
    buses.add(Bus.of("spare", Bus.Role.PQ));
    List<Branch> branches = new ArrayList<>(grid.branches());
    branches.add(Branch.line("spur", 3, grid.busCount(), 0.01, 0.05, 0));
    Grid model = grid.withBuses(buses).withBranches(branches);
    Scan exact = new Metering(model).full().exact();
    Scan scan = Metering.withError(exact, Metering.index(exact, "p:spare"), -1);

    Contingency cut = estimated(model, scan, 0).check(Outage.of("branch:spur"));
    assertThat(cut.status()).isEqualTo(Contingency.Status.ISLANDED);
    assertThat(cut.isSecure()).isTrue();
  }
}
