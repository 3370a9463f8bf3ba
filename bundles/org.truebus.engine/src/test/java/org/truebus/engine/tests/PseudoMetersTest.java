package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;

/** Pseudo-meters, against the truth of a day on which the loads are not the case's. */
class PseudoMetersTest {
  private static final int TRIALS = 40;
  private static final String HEAD = "v:1 pq:1/1";

  private static ScanResult filled(Grid grid, Scan scan) {
    return Estimates.byDefault(grid).pseudoMeters(true).build().estimate(scan);
  }

  /** The grid with each bus's load and generation at a level, and scattered about it. */
  private static Grid day(Grid grid, IntToDoubleFunction level, double scatter, Random random) {
    List<Load> loads = new ArrayList<>();
    for (Load load : grid.loads()) {
      double factor = level.applyAsDouble(load.bus()) * (1 + scatter * random.nextGaussian());
      loads.add(load.withPower(factor * load.p(), factor * load.q()));
    }
    List<Generator> units = new ArrayList<>();
    for (Generator unit : grid.generators()) {
      double factor = level.applyAsDouble(unit.bus()) * (1 + scatter / 2 * random.nextGaussian());
      units.add(unit.withOutput(factor * unit.p(), unit.q()));
    }
    return grid.withSchedule(loads, units);
  }

  /** Three feeders of 20 buses from bus 1. Their heads are branches 1, 2 and 3. */
  private static Grid substation(long seed) {
    Grid grid = Networks.feeder(61, seed);
    List<Branch> branches = new ArrayList<>();
    for (int bus = 1; bus <= 60; bus++) {
      Branch line = grid.branch(bus - 1);
      branches.add(line.withEnds(Math.max(0, bus - 3), bus));
    }
    return grid.withBranches(branches);
  }

  /** Every meter in the first 30 buses of a grid, and none beyond. */
  private static Metering ownArea(Grid truth) {
    List<Meter> all = new Metering(truth).full().exact().meters();
    return new Metering(truth).add(all.stream().filter(meter -> meter.bus() < 30).toList());
  }

  /**
   * Holds seeded days to a largest voltage error, with honest sigmas and no blame for the model.
   *
   * @param level that of each bus, given the day's own
   */
  private static void trials(
      LongFunction<Grid> network,
      Function<Random, IntToDoubleFunction> level,
      Function<Grid, Metering> placement,
      double limit) {
    double worst = 0;
    long buses = 0;
    long covered = 0;
    long blamed = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(7919L * seed + 1);
      Grid grid = network.apply(seed);
      Metering meters = placement.apply(day(grid, level.apply(random), 0.25, random));
      ScanResult result = filled(grid, Metering.withNoise(meters.exact(), random));
      assertThat(result.status()).as("seed " + seed).isEqualTo(Status.SOLVED);
      assertThat(result.changes()).as("seed " + seed).isEmpty();
      blamed += result.badMeters().size();
      for (int bus = 0; bus < grid.busCount(); bus++) {
        BusResult row = result.buses().get(bus);
        double error = Math.abs(row.vm() - meters.truth().vm(bus));
        double angle = Math.abs(row.va() - Math.toDegrees(meters.truth().va(bus)));
        worst = Math.max(worst, error);
        covered += (error <= 2 * row.vmSigma() ? 1 : 0) + (angle <= 2 * row.vaSigma() ? 1 : 0);
        buses++;
      }
    }
    assertThat(worst).isLessThan(limit);
    assertThat(covered / 2.0 / buses).isGreaterThan(0.9);
    assertThat(blamed).isLessThanOrEqualTo(1);
  }

  private static IntToDoubleFunction oneLevel(Random random) {
    double level = 0.3 + 0.9 * random.nextDouble();
    return bus -> level;
  }

  @Test
  void aFeederIsMeteredOnlyAtItsHead() {
    trials(
        seed -> Networks.feeder(40, seed),
        PseudoMetersTest::oneLevel,
        truth -> new Metering(truth).add(HEAD),
        0.02);
  }

  @Test
  void anAmmeterAtTheHeadGivesTheLevel() {
    trials(
        seed -> Networks.feeder(40, seed),
        PseudoMetersTest::oneLevel,
        truth -> new Metering(truth).add("v:1 i:1/1"),
        0.02);
  }

  @Test
  void eachFeederHasItsOwnLevel() {
    trials(
        PseudoMetersTest::substation,
        random -> {
          double[] levels = random.doubles(3, 0.3, 1.5).toArray();
          return bus -> levels[bus % 3];
        },
        truth -> new Metering(truth).add(HEAD + " pq:1/2 pq:1/3 v:61"),
        0.02);
  }

  @Test
  void anExternalAreaFollowsTheMeteredOne() {
    trials(
        seed -> Networks.transmission(60, seed),
        PseudoMetersTest::oneLevel,
        PseudoMetersTest::ownArea,
        0.05);
  }

  @Test
  void aGeneratorGivesItsSetPointAndNotItsReactivePower() {
    Grid grid = Networks.transmission(60, 1);
    ScanResult result = filled(grid, ownArea(grid).exact());

    assertThat(grid.bus(50).role()).isEqualTo(Bus.Role.PV);
    assertThat(result.pseudoMeters())
        .contains("pseudo-P-51", "pseudo-V-51", "pseudo-Q-52")
        .doesNotContain("pseudo-Q-51", "pseudo-P-2");
    assertThat(Estimates.voltageError(result, new Metering(grid).truth())).isLessThan(1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0.05, 0.6, 1.5})
  void loadsThatMoveTogetherAreFound(double level) {
    Grid grid = Networks.feeder(40, 3);
    Metering meters = new Metering(day(grid, bus -> level, 0, new Random(1))).add(HEAD);
    ScanResult result = filled(grid, meters.exact());

    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(0.001);
    assertThat(result.badMeters()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"largest-residual", "none"})
  void aForecastThatIsFarOffBlamesNoMeter(String scheme) {
    Grid grid = Networks.transmission(60, 2);
    for (Load load : grid.loads().stream().filter(each -> each.bus() >= 30).toList()) {
      Grid stale = day(grid, bus -> bus == load.bus() ? 0.1 : 1, 0, new Random(1));
      ScanResult result =
          Estimates.TRUEBUS
              .pipeline(stale, "wls", scheme)
              .pseudoMeters(true)
              .build()
              .estimate(ownArea(grid).exact());

      assertThat(result.badMeters()).as(load.id()).isEmpty();
      assertThat(result.findings())
          .as(load.id())
          .extracting(Finding::kind)
          .containsOnly(Finding.Kind.OBSERVABILITY);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, -100, 5000})
  void aBadMeterAtTheBoundaryIsNamedAndLeavesTheLevel(double sigmas) {
    Grid grid = Networks.feeder(40, 3);
    Metering meters =
        new Metering(day(grid, bus -> 0.6, 0, new Random(1))).add(HEAD + " pq:1 pq:2/1");
    Scan scan = meters.exact();
    ScanResult result =
        filled(grid, Metering.withError(scan, Metering.index(scan, "p:1/1"), sigmas));

    assertThat(Estimates.badMeters(result)).containsExactly("p:1/1");
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(0.001);
  }

  @Test
  void anObservableNetworkGetsThemOnlyIfTheyAreWantedEverywhere() {
    Grid grid = Sketch.of("AB BC CD").loads("BCD").grid();
    Metering meters =
        new Metering(day(grid, bus -> 0.5, 0, new Random(1)))
            .add("v:A pq:A/AB pq:B/BC pq:C/CD pq:B");
    ScanResult result =
        Estimates.byDefault(grid).pseudoMetersEverywhere(true).build().estimate(meters.exact());

    assertThat(filled(grid, meters.exact()).pseudoMeters()).isEmpty();
    assertThat(result.pseudoMeters())
        .containsExactly("pseudo-P-C", "pseudo-Q-C", "pseudo-P-D", "pseudo-Q-D");
    assertThat(Estimates.meter(result, "pseudo-P-D").value())
        .isCloseTo(grid.baseMva() * meters.truth().p(3), within(0.2));
  }

  @Test
  void aMeteredUnitLeavesOnlyItsNeighboursToBeForecast() {
    Grid feeder = Networks.feeder(20, 1);
    Generator plant = new Generator(9, 0.02, 0, 1, 0, 1, -1, 1, 0, 0, "plant");
    Grid grid = feeder.withSchedule(feeder.loads(), List.of(feeder.generators().get(0), plant));
    Grid truth =
        grid.withSchedule(
            grid.loads(), List.of(grid.generators().get(0), plant.withOutput(0.2, 0)));
    State state = new Metering(truth).truth();
    Scan head = new Metering(truth).add(HEAD).exact();
    List<Meter> meters = new ArrayList<>(head.meters());
    meters.add(Meter.of("plant-p", MeterType.P, 9, Meter.AT_BUS).on(plant.key()));
    ScanResult result =
        filled(grid, head.extendedTo(meters, new double[] {0.2}, new double[] {0.002}));

    assertThat(result.pseudoMeters())
        .contains("pseudo-P-load:9", "pseudo-Q-generator:plant")
        .doesNotContain("pseudo-P-10", "pseudo-P-generator:plant");
    assertThat(result.badMeters()).isEmpty();
    assertThat(Estimates.voltageError(result, state)).isLessThan(0.001);
  }

  @Test
  void theListOfMetersOutlastsSwitching() {
    Grid grid = Networks.feeder(20, 1);
    int last = grid.branchCount() - 1;
    Pipeline pipeline = Estimates.byDefault(grid).pseudoMeters(true).build();
    List<ScanResult> results = new ArrayList<>();
    for (boolean closed : new boolean[] {true, false, true}) {
      Grid switched = grid.withBranch(last, grid.branch(last).withStatus(closed, closed));
      Metering meters = new Metering(day(switched, bus -> 0.7, 0, new Random(1))).add(HEAD);
      Indication status =
          Indication.ofBranch("breaker", Indication.Kind.STATUS, last, closed ? 1 : 0);
      ScanResult result = pipeline.estimate(meters.exact().withIndications(List.of(status)));
      assertThat(result.pseudoMeters().contains("pseudo-P-20")).isEqualTo(closed);
      assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(0.001);
      results.add(result);
    }

    assertThat(results)
        .allSatisfy(
            each -> assertThat(each.scan().meters()).isSameAs(results.get(0).scan().meters()));
  }
}
